// A new HFS volume: everything but its forks, and where each of those goes.
import { put16, put32 } from '../../../model/bytes';
import { BLOCK, FORKS, type ForkName, VOLUME_HEADER_AT } from '../../volume/volume';
import { AT, FIRST_BITMAP_BLOCK, SIGNATURE } from '../master-block';
import { NODE_LENGTH } from '../nodes';
import {
  CATALOG_KEY_LENGTH,
  catalogNodesNeeded,
  type CatalogRow,
  encodeCatalogRow,
  FIRST_FREE_ID,
  type NewFile,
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

export interface NewVolume {
  pieces: Piece[];
  /** In the order in which they lie. */
  forks: { file: NewFile; fork: ForkName; offset: number }[];
}

export interface Startup {
  folder: NewFolder;
  /** At most two sectors. */
  bootBlocks: Uint8Array;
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
  startup?: Startup,
): Uint8Array {
  const { blockSize, blockCount, extentsBlocks, catalogBlocks, freeBlocks } = geometry;
  const [root, ...items] = rows.filter(({ isThread }) => !isThread) as [CatalogRow, ...CatalogRow[]];
  const inRoot = items.filter(({ parentId }) => parentId === root.id);
  const filesAmong = (some: CatalogRow[]): number => some.filter(({ item }) => item.kind === 'file').length;
  const { name, created, modified, backedUp } = root.item.facts;
  const treeClump = Math.max(extentsBlocks, 1) * blockSize;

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
  put32(block, AT.blessedFolder, rows.find(({ item }) => item === startup?.folder)?.id ?? 0);
  put32(block, AT.extentsLength, extentsBlocks * blockSize);
  putExtent(block, AT.extentsExtents, { first: 0, count: extentsBlocks });
  put32(block, AT.catalogLength, catalogBlocks * blockSize);
  putExtent(block, AT.catalogExtents, { first: extentsBlocks, count: catalogBlocks });
  return block;
}

/** `geometry` is one that `contentsOf(rows)` fits. Every fork is in one piece, so the extents tree is empty. */
export function encodeVolume(
  rows: readonly CatalogRow[],
  geometry: NewGeometry,
  startup?: Startup,
): NewVolume {
  const { length, start, blockSize, blockCount, extentsBlocks, catalogBlocks } = geometry;
  const forks: NewVolume['forks'] = [];
  let nextBlock = extentsBlocks + catalogBlocks;
  const records = rows.map((row) =>
    encodeCatalogRow(row, blockSize, (file, fork) => {
      const extent = { first: nextBlock, count: Math.ceil(file[fork].length / blockSize) };
      forks.push({ file, fork, offset: start + extent.first * blockSize });
      nextBlock += extent.count;
      return extent;
    }),
  );
  const nodesIn = (blocks: number): number => (blocks * blockSize) / NODE_LENGTH;
  const master = encodeMasterBlock(rows, geometry, startup);
  const pieces = [
    ...(startup ? [{ offset: 0, bytes: startup.bootBlocks }] : []),
    { offset: VOLUME_HEADER_AT, bytes: master },
    { offset: FIRST_BITMAP_BLOCK * BLOCK, bytes: leadingBits(nextBlock, Math.ceil(blockCount / 8)) },
    { offset: start, bytes: encodeTree([], EXTENTS_KEY_LENGTH, nodesIn(extentsBlocks)) },
    {
      offset: start + extentsBlocks * blockSize,
      bytes: encodeTree(records, CATALOG_KEY_LENGTH, nodesIn(catalogBlocks)),
    },
    { offset: length - VOLUME_HEADER_AT, bytes: master },
  ];
  return { pieces, forks };
}
