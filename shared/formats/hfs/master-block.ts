// The master directory block, which says where everything else on an HFS volume lies.
import { uint16At, uint32At } from '../../model/bytes';
import { type BlockExtent, type Geometry, trimmed } from '../volume/allocation';
import { allButOne, BLOCK, isWholeBlocks, pascalBytes } from '../volume/volume';

export const SIGNATURE = 0x4244;
/** `H+`, in a wrapper's block and at the start of an HFS+ volume's header. */
export const HFS_PLUS_SIGNATURE = 0x482b;
export const MAX_NAME_BYTES = 27;
export const FIRST_BITMAP_BLOCK = 3;
/** `enc`, which the number of a script follows. Mac OS X writes it. */
export const SCRIPT_MARK = 0x656e63;

export const AT = {
  created: 2,
  modified: 6,
  attributes: 10,
  rootFiles: 12,
  bitmapStart: 14,
  nextAllocation: 16,
  blockCount: 18,
  blockSize: 20,
  clumpSize: 24,
  allocationStart: 28,
  nextId: 30,
  freeBlocks: 34,
  name: 36,
  backedUp: 64,
  extentsClumpSize: 74,
  catalogClumpSize: 78,
  rootFolders: 82,
  fileCount: 84,
  folderCount: 88,
  blessedFolder: 92,
  scriptMark: 108,
  embeddedSignature: 124,
  embeddedExtent: 126,
  extentsLength: 130,
  extentsExtents: 134,
  catalogLength: 146,
  catalogExtents: 150,
  end: 162,
};

export interface MasterBlock extends Geometry {
  name: Uint8Array;
  created: number;
  modified: number;
  backedUp: number;
  script?: number;
  extentsTree: BlockExtent[];
  catalog: BlockExtent[];
  /** The HFS+ volume that this one only wraps. Its own files tell old systems so, and are no part of the disk. */
  embedded?: BlockExtent;
}

export const EXTENT_RECORD_LENGTH = 12;

/** Up to three extents. An empty one ends the record. */
export function extentRecordAt(bytes: Uint8Array, at: number): BlockExtent[] {
  const extents: BlockExtent[] = [];
  for (let next = at; next < at + EXTENT_RECORD_LENGTH && uint16At(bytes, next + 2) > 0; next += 4)
    extents.push({ first: uint16At(bytes, next), count: uint16At(bytes, next + 2) });
  return trimmed(extents);
}

/** Undefined for bytes that are not one. Any one field may still be wrong. */
export function decodeMasterBlock(block: Uint8Array): MasterBlock | undefined {
  if (block.length < AT.end || uint16At(block, 0) !== SIGNATURE) return undefined;
  const blockSize = uint32At(block, AT.blockSize);
  const blockCount = uint16At(block, AT.blockCount);
  const bitmapStart = uint16At(block, AT.bitmapStart);
  const firstBlock = uint16At(block, AT.allocationStart);
  const nameLength = block[AT.name] as number;
  const wrapsHfsPlus = uint16At(block, AT.embeddedSignature) === HFS_PLUS_SIGNATURE;
  const isPlausible = allButOne([
    isWholeBlocks(blockSize),
    isWholeBlocks(uint32At(block, AT.catalogLength)),
    isWholeBlocks(uint32At(block, AT.extentsLength)),
    bitmapStart >= FIRST_BITMAP_BLOCK && bitmapStart < firstBlock,
    blockCount > 0 && uint16At(block, AT.freeBlocks) <= blockCount,
    nameLength > 0 && nameLength <= MAX_NAME_BYTES,
  ]);
  if (!isPlausible && !(wrapsHfsPlus && isWholeBlocks(blockSize))) return undefined;
  return {
    name: pascalBytes(block, AT.name, MAX_NAME_BYTES),
    created: uint32At(block, AT.created),
    modified: uint32At(block, AT.modified),
    backedUp: uint32At(block, AT.backedUp),
    script: uint32At(block, AT.scriptMark) >>> 8 === SCRIPT_MARK ? block[AT.scriptMark + 3] : undefined,
    start: firstBlock * BLOCK,
    blockSize,
    blockCount,
    extentsTree: extentRecordAt(block, AT.extentsExtents),
    catalog: extentRecordAt(block, AT.catalogExtents),
    embedded: wrapsHfsPlus
      ? { first: uint16At(block, AT.embeddedExtent), count: uint16At(block, AT.embeddedExtent + 2) }
      : undefined,
  };
}
