// From a volume's catalog and extents trees to its folders and files. HFS and HFS+ differ only in their layouts.
import type { ByteRange } from '../../model/bytes';
import { type Allocation, type BlockExtent, locate, markOverlaps, setFork } from '../volume/allocation';
import {
  emptyFile,
  FORKS,
  type Run,
  unreadableVolume,
  type Volume,
  type VolumeFile,
  type VolumeFolder,
} from '../volume/volume';
import { readCatalog } from './catalog';
import type { CatalogLayout, FileRecord } from './catalog-records';
import { buildFolders } from './folders';
import { NodeFile, type TreeShape } from './nodes';
import { Overflow, type OverflowLayout } from './overflow';
import { readTree, type Tree } from './tree';

const CATALOG_FILE_ID = 4;
/** Room for more than half a million files. It keeps a wrong extent from making a tree of a whole disk. */
const MAX_NODES = 512 * 1024;

export interface TreeLayouts {
  catalog: CatalogLayout;
  overflow: OverflowLayout;
  /** `start` is where the tree's header node lies in the volume. */
  shapeAt(start: number | undefined): TreeShape;
}

/** Up to its last leaf. A file that overlaps only the unused rest has lost nothing. */
function usedRuns({ file, leaves }: Tree): Run[] {
  const nodes = leaves.reduce((end, { number, doubt }) => (doubt ? end : Math.max(end, number + 1)), 1);
  let left = nodes * file.shape.nodeLength;
  return file.runs.flatMap(({ offset, length }) => {
    const used = Math.min(left, length);
    left -= used;
    return used > 0 ? [{ offset, length: used }] : [];
  });
}

export class VolumeTrees {
  private readonly overflow: Overflow;

  /** `volume` starts at the boot blocks. */
  constructor(
    private readonly volume: ByteRange,
    private readonly allocation: Allocation,
    private readonly layouts: TreeLayouts,
    overflowExtents: BlockExtent[],
  ) {
    this.overflow = new Overflow(this.nodeFile(overflowExtents, overflowExtents[0]), layouts.overflow);
  }

  /** A tree is as long as its extents: the length that the volume states may leave some out. */
  private nodeFile(extents: Iterable<BlockExtent>, first: BlockExtent | undefined): NodeFile {
    const { allocation } = this;
    const shape = this.layouts.shapeAt(first && allocation.start + first.first * allocation.blockSize);
    const { runs } = locate(
      allocation,
      extents,
      Math.min(allocation.imageLength, MAX_NODES * shape.nodeLength),
    );
    return new NodeFile(this.volume, runs, shape);
  }

  /** `label` names it in messages. */
  tree(fileId: number, extents: BlockExtent[], label: string): Tree {
    const all = this.overflow.extentsOf({ fileId, fork: 'dataFork' }, extents);
    return readTree(this.nodeFile(all, extents[0]), label);
  }

  private fileOf(record: FileRecord): VolumeFile {
    const file = emptyFile(record.facts);
    const doubts: string[] = [];
    for (const fork of FORKS) {
      const { extents, length } = record[fork];
      if (length === 0) continue;
      const all = this.overflow.extentsOf({ fileId: record.id, fork }, extents, doubts);
      setFork(file, fork, locate(this.allocation, all, length));
    }
    for (const doubt of doubts) if (!file.damage.includes(doubt)) file.damage.push(doubt);
    return file;
  }

  /** `bareRoot` stands in for a root folder whose record is lost. Throws when nothing of the catalog is left. */
  read(catalogExtents: BlockExtent[], bareRoot: VolumeFolder): Volume {
    const { overflow } = this;
    const tree = this.tree(CATALOG_FILE_ID, catalogExtents, 'the catalog');
    if (tree.file.runs.length === 0) throw unreadableVolume('has its catalog past the end of the image');
    const catalog = readCatalog(tree, this.layouts.catalog);
    if (catalog.items.length === 0)
      throw unreadableVolume(`cannot be listed: ${catalog.fault ?? 'the catalog is empty'}`);

    const trusted: VolumeFile[] = [];
    const { root, notes } = buildFolders(catalog, bareRoot, (record, doubt) => {
      const file = this.fileOf(record);
      if (doubt) file.damage.unshift(`its record is in doubt, since ${doubt}`);
      else trusted.push(file);
      return file;
    });
    markOverlaps(trusted, {
      'the catalog': usedRuns(tree),
      'the extents tree': overflow.isUsed ? usedRuns(overflow.tree) : [],
    });

    const loop = tree.loop ?? (overflow.isUsed ? overflow.tree.loop : undefined);
    if (loop) root.children.push({ kind: 'loss', message: `The volume is damaged: ${loop}.` });
    else if (catalog.fault) notes.push(`The volume is damaged: ${catalog.fault}.`);
    return { root, notes };
  }
}
