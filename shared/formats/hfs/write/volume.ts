// A new HFS volume: everything but its forks.
import { NO_BYTES, put16, put32 } from '../../../model/bytes';
import { BLOCK, FORKS, VOLUME_HEADER_AT } from '../../volume/volume';
import { AT, FIRST_BITMAP_BLOCK, SCRIPT_MARK, SIGNATURE } from '../master-block';
import { NODE_LENGTH } from '../nodes';
import {
  CATALOG_KEY_LENGTH,
  catalogNodesNeeded,
  type CatalogRow,
  encodeCatalogRow,
  FIRST_FREE_ID,
  type NewFolder,
  putExtent,
  putPascal,
} from './catalog';
import type { Contents, NewGeometry } from './geometry';
import { encodeTree, leadingBits } from './tree';

const EXTENTS_KEY_LENGTH = 7;
const CLEANLY_UNMOUNTED = 0x0100;
const BLOCKS_IN_CLUMP = 4;

/** Bytes of an image. Whatever no piece covers is zeros. */
export interface Piece {
  offset: number;
  bytes: Uint8Array;
}

/** What a volume says of itself, besides its files. */
export interface VolumeMarks {
  blessed?: NewFolder;
  /** At most two sectors. */
  bootBlocks?: Uint8Array;
  /** Of its names. Roman, which is 0, needs no mark. */
  script?: number;
}

export function contentsOf(rows: readonly CatalogRow[]): Contents {
  const forkLengths = rows.flatMap(({ item }) =>
    item.kind === 'file' ? FORKS.map((fork) => item[fork].length) : [],
  );
  return { catalogNodes: catalogNodesNeeded(rows), forkLengths };
}

function encodeMasterBlock(
  rows: readonly CatalogRow[],
  geometry: NewGeometry,
  { blessed, script }: VolumeMarks,
): Uint8Array {
  const { blockSize, blockCount, extentsBlocks, catalogBlocks, freeBlocks } = geometry;
  const [root, ...items] = rows.filter(({ isThread }) => !isThread) as [CatalogRow, ...CatalogRow[]];
  const inRoot = items.filter(({ parentId }) => parentId === root.id);
  const filesAmong = (some: CatalogRow[]): number => some.filter(({ item }) => item.kind === 'file').length;
  const { name, created, modified, backedUp } = root.item.facts;
  const treeClump = extentsBlocks * blockSize;

  const block = new Uint8Array(BLOCK);
  put16(block, 0, SIGNATURE);
  put32(block, AT.created, created);
  put32(block, AT.modified, modified);
  put32(block, AT.backedUp, backedUp);
  putPascal(block, AT.name, name);
  put16(block, AT.attributes, CLEANLY_UNMOUNTED);
  put16(block, AT.bitmapStart, FIRST_BITMAP_BLOCK);
  put16(block, AT.allocationStart, geometry.start / BLOCK);
  put16(block, AT.blockCount, blockCount);
  put32(block, AT.blockSize, blockSize);
  put16(block, AT.freeBlocks, freeBlocks);
  put16(block, AT.nextAllocation, (blockCount - freeBlocks) % blockCount);
  put32(block, AT.clumpSize, BLOCKS_IN_CLUMP * blockSize);
  put32(block, AT.extentsClumpSize, treeClump);
  put32(block, AT.catalogClumpSize, treeClump);
  put32(block, AT.nextId, FIRST_FREE_ID + items.length);
  put16(block, AT.rootFiles, filesAmong(inRoot));
  put16(block, AT.rootFolders, inRoot.length - filesAmong(inRoot));
  put32(block, AT.fileCount, filesAmong(items));
  put32(block, AT.folderCount, items.length - filesAmong(items));
  put32(block, AT.blessedFolder, rows.find(({ item }) => item === blessed)?.id ?? 0);
  if (script) put32(block, AT.scriptMark, (SCRIPT_MARK << 8) | script);
  put32(block, AT.extentsLength, extentsBlocks * blockSize);
  putExtent(block, AT.extentsExtents, { first: 0, count: extentsBlocks });
  put32(block, AT.catalogLength, catalogBlocks * blockSize);
  putExtent(block, AT.catalogExtents, { first: extentsBlocks, count: catalogBlocks });
  return block;
}

/** The forks fill the blocks from the catalog's end to `usedBlocks`. None is in pieces, so the extents tree is empty. */
export function encodeVolume(
  rows: readonly CatalogRow[],
  geometry: NewGeometry,
  usedBlocks: number,
  marks: VolumeMarks,
): Piece[] {
  const { length, start, blockSize, blockCount, extentsBlocks, catalogBlocks } = geometry;
  const records = rows.map((row) => encodeCatalogRow(row, blockSize));
  const nodesIn = (blocks: number): number => (blocks * blockSize) / NODE_LENGTH;
  const master = encodeMasterBlock(rows, { ...geometry, freeBlocks: blockCount - usedBlocks }, marks);
  return [
    { offset: 0, bytes: marks.bootBlocks ?? NO_BYTES },
    { offset: VOLUME_HEADER_AT, bytes: master },
    { offset: FIRST_BITMAP_BLOCK * BLOCK, bytes: leadingBits(usedBlocks, Math.ceil(blockCount / 8)) },
    { offset: start, bytes: encodeTree([], EXTENTS_KEY_LENGTH, nodesIn(extentsBlocks)) },
    {
      offset: start + extentsBlocks * blockSize,
      bytes: encodeTree(records, CATALOG_KEY_LENGTH, nodesIn(catalogBlocks)),
    },
    { offset: length - VOLUME_HEADER_AT, bytes: master },
  ];
}
