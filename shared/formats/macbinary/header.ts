import { asciiBytes, hasBytesAt, isAllZero, viewOf } from '../../model/bytes';
import { FINDER_INFO_LENGTH } from '../../model/finder-info';
import { crc16, usbCrc16 } from './crc16';

/** The header's length, and the multiple to which each later part is padded. */
export const BLOCK = 128;
/** Versions I and II allow 63. */
export const MAX_WRITTEN_NAME_BYTES = 31;
export const MAX_COMMENT_BYTES = 0xffff;

const MAX_READ_NAME_BYTES = 63;
const SIGNATURE = asciiBytes('mBIN');
const VERSION_II = 129;
export const VERSION_III = 130;

const AT = {
  nameLength: 1,
  name: 2,
  finderInfo: 65,
  firstZero: 74,
  locked: 81,
  secondZero: 82,
  dataLength: 83,
  resourceLength: 87,
  created: 91,
  modified: 95,
  commentLength: 99,
  flagsLow: 101,
  signature: 102,
  extendedInfo: 106,
  secondaryLength: 120,
  version: 122,
  minimumVersion: 123,
  crc: 124,
};

/** Offsets in the 32 bytes of Finder info. The low flags came with version II, so they lie apart. */
const FINDER = { flagsLow: 9, basicEnd: 16, script: 24, extendedEnd: 26 };

export interface MacBinaryFields {
  name: Uint8Array;
  /** All 32 bytes; what the header has no room for is zero when read. */
  finderInfo: Uint8Array;
  /** The standard calls this bit "protected"; macutils and other readers take it as the lock. */
  locked: boolean;
  /** Seconds from 1904. */
  created: number;
  modified: number;
  dataLength: number;
  resourceLength: number;
  commentLength: number;
}

export interface MacBinaryHeader extends MacBinaryFields {
  version: 1 | 2 | 3;
  minimumVersion: number;
  secondaryLength: number;
  /** Version I has no checksum to fail. */
  checksumFails: boolean;
}

function versionOf(block: Uint8Array, checksumHolds: boolean): MacBinaryHeader['version'] | undefined {
  if (hasBytesAt(block, AT.signature, SIGNATURE)) return 3;
  if (isAllZero(block.subarray(AT.flagsLow, AT.crc + 2))) return 1;
  return checksumHolds || block[AT.minimumVersion] === VERSION_II ? 2 : undefined;
}

/** Undefined for a block that cannot be a header. Version I has no signature, so other blocks can pass. */
export function decodeHeader(block: Uint8Array): MacBinaryHeader | undefined {
  if (block.length < BLOCK || block[0] !== 0) return undefined;
  const view = viewOf(block);
  const nameLength = view.getUint8(AT.nameLength);
  const name = block.subarray(AT.name, AT.name + nameLength);
  if (nameLength > MAX_READ_NAME_BYTES || name.includes(0)) return undefined;
  const [checked, checksum] = [block.subarray(0, AT.crc), view.getUint16(AT.crc)];
  const checksumHolds =
    crc16(checked) === checksum ||
    (view.getUint8(AT.version) >= VERSION_II && usbCrc16(checked) === checksum);
  const version = versionOf(block, checksumHolds);
  if (!version || (version < 3 && (block[AT.firstZero] !== 0 || block[AT.secondZero] !== 0)))
    return undefined;
  // Many files start with two zeros, so a header without a name has to prove itself.
  if (nameLength === 0 && !(checksumHolds && view.getUint8(AT.version) >= VERSION_II)) return undefined;

  const finderInfo = new Uint8Array(FINDER_INFO_LENGTH);
  finderInfo.set(block.subarray(AT.finderInfo, AT.finderInfo + FINDER.basicEnd));
  finderInfo[FINDER.flagsLow] = view.getUint8(AT.flagsLow);
  if (version === 3) finderInfo.set(block.subarray(AT.extendedInfo, AT.extendedInfo + 2), FINDER.script);
  return {
    name,
    finderInfo,
    locked: (view.getUint8(AT.locked) & 1) === 1,
    created: view.getUint32(AT.created),
    modified: view.getUint32(AT.modified),
    dataLength: view.getUint32(AT.dataLength),
    resourceLength: view.getUint32(AT.resourceLength),
    commentLength: view.getUint16(AT.commentLength),
    version,
    minimumVersion: view.getUint8(AT.minimumVersion),
    secondaryLength: view.getUint16(AT.secondaryLength),
    checksumFails: version > 1 && !checksumHolds,
  };
}

/** Version III, which readers of version II accept. */
export function encodeHeader(fields: MacBinaryFields): Uint8Array {
  const { name, finderInfo } = fields;
  const block = new Uint8Array(BLOCK);
  const view = viewOf(block);
  view.setUint8(AT.nameLength, name.length);
  block.set(name, AT.name);
  block.set(finderInfo.subarray(0, FINDER.basicEnd), AT.finderInfo);
  view.setUint8(AT.finderInfo + FINDER.flagsLow, 0);
  view.setUint8(AT.flagsLow, finderInfo[FINDER.flagsLow] ?? 0);
  block.set(finderInfo.subarray(FINDER.script, FINDER.extendedEnd), AT.extendedInfo);
  view.setUint8(AT.locked, fields.locked ? 1 : 0);
  view.setUint32(AT.dataLength, fields.dataLength);
  view.setUint32(AT.resourceLength, fields.resourceLength);
  view.setUint32(AT.created, fields.created);
  view.setUint32(AT.modified, fields.modified);
  view.setUint16(AT.commentLength, fields.commentLength);
  block.set(SIGNATURE, AT.signature);
  view.setUint8(AT.version, VERSION_III);
  view.setUint8(AT.minimumVersion, VERSION_II);
  view.setUint16(AT.crc, crc16(block.subarray(0, AT.crc)));
  return block;
}

/** The Finder info as it reads back from a header. */
export function keptFinderInfo(finderInfo: Uint8Array): Uint8Array {
  return Uint8Array.from(finderInfo, (byte, at) =>
    at < FINDER.basicEnd || (at >= FINDER.script && at < FINDER.extendedEnd) ? byte : 0,
  );
}

export function padded(length: number): number {
  return Math.ceil(length / BLOCK) * BLOCK;
}
