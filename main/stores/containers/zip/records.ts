// The records of a zip file, as PKWARE's APPNOTE lays them out. Integers are little-endian.
import { MAX_UINT32 } from '../../../../shared/model/limits';

export const SIGNATURE = {
  local: 0x04034b50,
  descriptor: 0x08074b50,
  central: 0x02014b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
  end: 0x06054b50,
};
export const FLAG = { descriptor: 0x0008, utf8: 0x0800 };
export const METHOD = { stored: 0, deflated: 8 };
export const EXTRA = { zip64: 0x0001, ntfs: 0x000a, timestamp: 0x5455, oldUnix: 0x5855, unicodePath: 0x7075 };
export const MAC_EXTRA = {
  oldInfoZip: 0x07c8,
  zipItLong: 0x2605,
  zipItFile: 0x2705,
  zipItFolder: 0x2805,
  infoZip: 0x334d,
  smartZip: 0x4d63,
};
export const MAC_FIELDS = Object.values(MAC_EXTRA);
export const HOST = { unix: 3, classicMac: 7, macOs: 19 };
export const FILE_TYPE = { mask: 0o170000, file: 0o100000, folder: 0o040000, link: 0o120000 };
export const LOCAL_HEADER_LENGTH = 30;
export const CENTRAL_HEADER_LENGTH = 46;
export const END_RECORD_LENGTH = 22;

const MAX_UINT16 = 0xffff;
const NEEDS = { stored: 10, deflated: 20, zip64: 45 };
/** As Archive Utility signs its own: Unix, version 2.1. */
const MADE_BY = (HOST.unix << 8) | 21;
/** Archive Utility sets this bit on every member, beside the Unix mode. */
const HAS_UNIX_MODE = 0x4000;
export const NTFS_EPOCH_MS = -11_644_473_600_000;

export interface WrittenMember {
  name: Uint8Array;
  flags: number;
  method: number;
  modifiedMs: number;
  /** With the file type's bits. */
  mode: number;
  /** Its sizes take eight bytes. Decided beforehand, because the local header must say so. */
  wide: boolean;
  crc: number;
  packedSize: number;
  size: number;
  offset: number;
}

/** @deprecated Use `WrittenMember`. */
export type { WrittenMember as WrittenEntry };

type Field = [width: 1 | 2 | 4 | 8, value: number | bigint];

function fields(...list: Field[]): Buffer {
  const bytes = Buffer.alloc(list.reduce((total, [width]) => total + width, 0));
  let position = 0;
  for (const [width, value] of list) {
    if (width === 8) bytes.writeBigUInt64LE(BigInt(value), position);
    else bytes.writeUIntLE(Number(value), position, width);
    position += width;
  }
  return bytes;
}

function extraField(id: number, ...list: Field[]): Buffer {
  const data = fields(...list);
  return Buffer.concat([fields([2, id], [2, data.length]), data]);
}

/** Local time, held to the years that the field can count. */
function dosTime(time: number): Field[] {
  const [first, last] = [new Date(1980, 0, 1).getTime(), new Date(2107, 11, 31).getTime()];
  const date = new Date(Math.min(Math.max(time, first), last));
  return [
    [2, (date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1)],
    [2, ((date.getFullYear() - 1980) << 9) | ((date.getMonth() + 1) << 5) | date.getDate()],
  ];
}

/** The Unix field ends in 2038. */
function exactTime(time: number): Buffer {
  const seconds = Math.floor(time / 1000);
  if (seconds === (seconds | 0)) return extraField(EXTRA.timestamp, [1, 1], [4, seconds >>> 0]);
  const ticks: Field = [8, BigInt(Math.max(0, Math.floor(time) - NTFS_EPOCH_MS)) * 10_000n];
  return extraField(EXTRA.ntfs, [4, 0], [2, 1], [2, 24], ticks, ticks, ticks);
}

/** The run of fields that local and central headers share, and the name and extra fields that end both. */
function headerParts(member: WrittenMember, wideValues: number[]): [Field[], Uint8Array[]] {
  const { name, flags, method, modifiedMs, crc, wide } = member;
  const extra = [exactTime(modifiedMs)];
  if (wideValues.length > 0)
    extra.unshift(extraField(EXTRA.zip64, ...wideValues.map((value): Field => [8, value])));
  const basicNeeds = method === METHOD.stored ? NEEDS.stored : NEEDS.deflated;
  const shared: Field[] = [
    [2, wideValues.length > 0 ? NEEDS.zip64 : basicNeeds],
    [2, flags],
    [2, method],
    ...dosTime(modifiedMs),
    [4, crc],
    [4, wide ? MAX_UINT32 : member.packedSize],
    [4, wide ? MAX_UINT32 : member.size],
    [2, name.length],
    [2, Buffer.concat(extra).length],
  ];
  return [shared, [name, ...extra]];
}

export function localHeader(member: WrittenMember): Buffer {
  const [shared, tail] = headerParts(member, member.wide ? [member.size, member.packedSize] : []);
  return Buffer.concat([fields([4, SIGNATURE.local], ...shared), ...tail]);
}

export function dataDescriptor({ crc, packedSize, size, wide }: WrittenMember): Buffer {
  const width = wide ? 8 : 4;
  return fields([4, SIGNATURE.descriptor], [4, crc], [width, packedSize], [width, size]);
}

export function centralHeader(member: WrittenMember): Buffer {
  const { wide, size, packedSize, offset, mode } = member;
  const [shared, tail] = headerParts(member, [
    ...(wide ? [size, packedSize] : []),
    ...(offset >= MAX_UINT32 ? [offset] : []),
  ]);
  const commentDiskAndKind: Field[] = [
    [2, 0],
    [2, 0],
    [2, 0],
  ];
  const place: Field[] = [
    [2, HAS_UNIX_MODE],
    [2, mode],
    [4, Math.min(offset, MAX_UINT32)],
  ];
  return Buffer.concat([
    fields([4, SIGNATURE.central], [2, MADE_BY], ...shared, ...commentDiskAndKind, ...place),
    ...tail,
  ]);
}

export function endRecords(count: number, start: number, length: number): Buffer {
  const shortCount: Field = [2, Math.min(count, MAX_UINT16)];
  const place = [length, start].map((value): Field => [4, Math.min(value, MAX_UINT32)]);
  const end = fields([4, SIGNATURE.end], [4, 0], shortCount, shortCount, ...place, [2, 0]);
  if (count < MAX_UINT16 && start < MAX_UINT32 && length < MAX_UINT32) return end;
  const totals = [0, count, count, length, start].map((value): Field => [8, value]);
  return Buffer.concat([
    fields([4, SIGNATURE.end64], [8, 44], [2, MADE_BY], [2, NEEDS.zip64], ...totals),
    fields([4, SIGNATURE.locator64], [4, 0], [8, start + length], [4, 1]),
    end,
  ]);
}
