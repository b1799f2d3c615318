// The volume descriptors of ISO 9660, and the records in its directories.
import { asciiBytes, asciiText, type ByteRange, hasBytesAt } from '../../model/bytes';
import { toMacTime } from '../../model/dates';
import { CD_SECTOR, pageAt } from '../disk/disk';
import { littleAt } from '../disk/numbers';

/** The sectors before the first descriptor are left to other systems. */
const DESCRIPTORS_AT = 16 * CD_SECTOR;
const MAGIC = asciiBytes('CD001');
const HIGH_SIERRA_START = asciiBytes('\x01CDROM\x01');
const KIND = { primary: 1, supplementary: 2, last: 255 };
const MAX_DESCRIPTORS = 32;
const DESCRIPTOR = { name: 40, nameEnd: 72, blockCount: 80, escapes: 88, blockSize: 128, root: 156 };
const JOLIET_ESCAPES = /^%\/[@CE]/;
const BLOCK_SIZES = [512, 1024, CD_SECTOR];

const RECORD = {
  attributeBlocks: 1,
  block: 2,
  length: 10,
  time: 18,
  flags: 25,
  unitSize: 26,
  nameLength: 32,
  name: 33,
};
export const FLAGS = { hidden: 0x01, folder: 0x02, associated: 0x04, continues: 0x80 };

export interface DirectoryRecord {
  /** Where its content starts. */
  block: number;
  length: number;
  time: Uint8Array;
  flags: number;
  isInterleaved: boolean;
  /** A record of extended attributes comes before its content. */
  hasAttributes: boolean;
  name: Uint8Array;
  systemUse: Uint8Array;
}

export interface Descriptor {
  isJoliet: boolean;
  name: Uint8Array;
  blockSize: number;
  blockCount: number;
  root: DirectoryRecord;
}

/** Undefined for bytes that are no record. */
export function decodeRecord(bytes: Uint8Array): DirectoryRecord | undefined {
  const length = bytes[0] ?? 0;
  const nameEnd = RECORD.name + (bytes[RECORD.nameLength] ?? 0);
  if (nameEnd === RECORD.name || nameEnd > length || length > bytes.length) return undefined;
  return {
    block: littleAt(bytes, RECORD.block, 4) + (bytes[RECORD.attributeBlocks] as number),
    length: littleAt(bytes, RECORD.length, 4),
    time: bytes.subarray(RECORD.time, RECORD.flags),
    flags: bytes[RECORD.flags] as number,
    hasAttributes: bytes[RECORD.attributeBlocks] !== 0,
    isInterleaved: bytes[RECORD.unitSize] !== 0,
    name: bytes.subarray(RECORD.name, nameEnd),
    systemUse: bytes.subarray(nameEnd + (nameEnd % 2), length),
  };
}

/** A directory's first two records stand for itself and its parent. */
export const isOwnRecord = ({ name }: DirectoryRecord): boolean => name.length === 1 && name[0] === 0;
export const isParentRecord = ({ name }: DirectoryRecord): boolean => name.length === 1 && name[0] === 1;

/** The forerunner of ISO 9660, whose descriptors start with their own address. */
export function isHighSierra(disk: ByteRange, start: number): boolean {
  return hasBytesAt(pageAt(disk, start + DESCRIPTORS_AT), 8, HIGH_SIERRA_START);
}

/** Those that describe a tree of files, in a session that starts at `start`. */
export function readDescriptors(disk: ByteRange, start: number): Descriptor[] {
  const descriptors: Descriptor[] = [];
  for (let index = 0; index < MAX_DESCRIPTORS; index++) {
    const bytes = pageAt(disk, start + DESCRIPTORS_AT + index * CD_SECTOR);
    if (!hasBytesAt(bytes, 1, MAGIC) || bytes[0] === KIND.last) break;
    const escapes = asciiText(bytes.subarray(DESCRIPTOR.escapes, DESCRIPTOR.escapes + 3));
    const isJoliet = bytes[0] === KIND.supplementary && JOLIET_ESCAPES.test(escapes);
    const root = decodeRecord(bytes.subarray(DESCRIPTOR.root));
    const blockSize = littleAt(bytes, DESCRIPTOR.blockSize, 2);
    if ((bytes[0] !== KIND.primary && !isJoliet) || !root || !BLOCK_SIZES.includes(blockSize)) continue;
    const name = bytes.subarray(DESCRIPTOR.name, DESCRIPTOR.nameEnd);
    descriptors.push({
      isJoliet,
      name,
      blockSize,
      blockCount: littleAt(bytes, DESCRIPTOR.blockCount, 4),
      root,
    });
  }
  return descriptors;
}

/** Seconds from 1904, or 0. A time has a byte for each field, or is written out in digits. Its zone comes last. */
export function decodeTime(bytes: Uint8Array | undefined): number {
  if (!bytes || bytes.length < 7) return 0;
  const fields =
    bytes.length === 7
      ? [1900 + (bytes[0] as number), ...bytes.subarray(1, 6)]
      : /(....)(..)(..)(..)(..)(..)/.exec(asciiText(bytes))?.slice(1).map(Number);
  const [year = 0, month = 0, day, hour, minute, second] = fields ?? [];
  const quarterHours = ((bytes.at(-1) as number) << 24) >> 24;
  return month ? toMacTime(Date.UTC(year, month - 1, day, hour, minute, second) - quarterHours * 900_000) : 0;
}
