// The volume header, which says where everything else on an HFS+ or HFSX volume lies.
import { uint16At, uint32At } from '../../model/bytes';
import { uint64At } from '../disk/numbers';
import { HFS_PLUS_SIGNATURE } from '../hfs/master-block';
import { type BlockExtent, type Geometry, trimmed } from '../volume/allocation';
import { isWholeBlocks } from '../volume/volume';

const HFSX_SIGNATURE = 0x4858;
const VERSIONS = [4, 5];
const JOURNALED = 0x2000;
const AT = {
  version: 2,
  attributes: 4,
  journalInfoBlock: 12,
  modified: 20,
  blockSize: 40,
  blockCount: 44,
  extentsTree: 192,
  catalog: 272,
  attributesTree: 352,
  end: 512,
};
const FORK_EXTENTS_AT = 16;
export const EXTENT_RECORD_LENGTH = 64;
export const FORK_LENGTH = FORK_EXTENTS_AT + EXTENT_RECORD_LENGTH;

export interface VolumeHeader extends Geometry {
  isHfsx: boolean;
  modified: number;
  journalInfoBlock?: number;
  extentsTree: BlockExtent[];
  catalog: BlockExtent[];
  attributesTree: BlockExtent[];
}

/** Up to eight extents. An empty one ends the record. */
export function extentRecordAt(bytes: Uint8Array, at: number): BlockExtent[] {
  const extents: BlockExtent[] = [];
  for (let next = at; next < at + EXTENT_RECORD_LENGTH && uint32At(bytes, next + 4) > 0; next += 8)
    extents.push({ first: uint32At(bytes, next), count: uint32At(bytes, next + 4) });
  return trimmed(extents);
}

export function forkAt(bytes: Uint8Array, at: number): { length: number; extents: BlockExtent[] } {
  return { length: uint64At(bytes, at), extents: extentRecordAt(bytes, at + FORK_EXTENTS_AT) };
}

/** Undefined for bytes that are not one. */
export function decodeVolumeHeader(block: Uint8Array): VolumeHeader | undefined {
  const signature = uint16At(block, 0);
  if (signature !== HFS_PLUS_SIGNATURE && signature !== HFSX_SIGNATURE) return undefined;
  const blockSize = uint32At(block, AT.blockSize);
  if (block.length < AT.end || !VERSIONS.includes(uint16At(block, AT.version)) || !isWholeBlocks(blockSize))
    return undefined;
  const isJournaled = (uint32At(block, AT.attributes) & JOURNALED) !== 0;
  return {
    isHfsx: signature === HFSX_SIGNATURE,
    modified: uint32At(block, AT.modified),
    journalInfoBlock: isJournaled ? uint32At(block, AT.journalInfoBlock) : undefined,
    start: 0,
    blockSize,
    blockCount: uint32At(block, AT.blockCount),
    extentsTree: forkAt(block, AT.extentsTree).extents,
    catalog: forkAt(block, AT.catalog).extents,
    attributesTree: forkAt(block, AT.attributesTree).extents,
  };
}
