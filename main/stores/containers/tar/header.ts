// One header of a tar.
import { asciiBytes, hasBytesAt } from '../../../../shared/model/bytes';

export const BLOCK = 512;

/** By the byte that says a header's type. */
const TYPES = {
  '\0': 'file',
  '0': 'file',
  '7': 'file',
  '1': 'hard link',
  '2': 'symbolic link',
  '3': 'character device',
  '4': 'block device',
  '5': 'folder',
  '6': 'FIFO',
  D: 'folder listing',
  S: 'sparse file',
  M: 'continued file',
  L: 'long path',
  K: 'long link',
  x: 'pax',
  X: 'pax',
  g: 'global pax',
  V: 'label',
  A: 'access list',
} as const;

export type TarType = (typeof TYPES)[keyof typeof TYPES] | 'unknown';

export interface TarHeader {
  type: TarType;
  mode?: number;
  owner?: number;
  size?: number;
  modifiedMs?: number;
}

type Field = readonly [start: number, end: number];

const NAME: Field = [0, 100];
const MODE: Field = [100, 108];
const OWNER: Field = [108, 116];
const SIZE: Field = [124, 136];
const MODIFIED: Field = [136, 148];
const CHECKSUM: Field = [148, 156];
const TYPE_AT = 156;
const LINK_NAME: Field = [157, 257];
const MAGIC_AT = 257;
const PREFIX: Field = [345, 500];
/** In the header of one of GNU's old sparse entries, and in each further block of its map. */
export const MAP_CONTINUES_AT = { header: 482, extension: 504 };
const POSIX_MAGIC = asciiBytes('ustar\0');
const GNU_MAGIC = asciiBytes('ustar  \0');
const [SPACE, ZERO, SEVEN] = [0x20, 0x30, 0x37];

export function hasTarMagic(block: Uint8Array): boolean {
  return hasBytesAt(block, MAGIC_AT, POSIX_MAGIC) || hasBytesAt(block, MAGIC_AT, GNU_MAGIC);
}

/** Octal, or after a set top bit a signed number in base 256. */
export function numberIn(block: Uint8Array, [start, end]: Field): number | undefined {
  const first = block[start] ?? 0;
  let value: number | undefined;
  if (first & 0x80) {
    value = (first << 25) >> 25;
    for (let at = start + 1; at < end; at++) value = value * 256 + (block[at] as number);
    return Number.isSafeInteger(value) ? value : undefined;
  }
  let at = start;
  while (at < end && block[at] === SPACE) at++;
  for (let digit; at < end && (digit = block[at] as number) >= ZERO && digit <= SEVEN; at++)
    value = (value ?? 0) * 8 + digit - ZERO;
  return value;
}

/** The checksum's own field counts as spaces. Old BSD, Solaris and HP-UX tars added the bytes up as signed. */
function checksumHolds(block: Uint8Array): boolean {
  let [sum, highBytes] = [0, 0];
  for (let at = 0; at < BLOCK; at++) {
    const byte = at >= CHECKSUM[0] && at < CHECKSUM[1] ? SPACE : (block[at] as number);
    sum += byte;
    highBytes += byte >> 7;
  }
  const stated = numberIn(block, CHECKSUM);
  return stated === sum || stated === sum - 256 * highBytes;
}

/** The text has one character for each byte. */
function textIn(block: Buffer, [start, limit]: Field): string {
  let end = start;
  while (end < limit && block[end] !== 0) end++;
  return block.toString('latin1', start, end);
}

export function pathIn(block: Buffer): string {
  const name = textIn(block, NAME);
  const hasPrefix = block[PREFIX[0]] !== 0 && hasBytesAt(block, MAGIC_AT, POSIX_MAGIC);
  return hasPrefix ? `${textIn(block, PREFIX)}/${name}` : name;
}

export const linkPathIn = (block: Buffer): string => textIn(block, LINK_NAME);

/** What a block of full length says, whether or not it can be trusted. */
export function fieldsIn(block: Uint8Array): TarHeader {
  const seconds = numberIn(block, MODIFIED);
  return {
    type: TYPES[String.fromCharCode(block[TYPE_AT] as number) as keyof typeof TYPES] ?? 'unknown',
    mode: numberIn(block, MODE),
    owner: numberIn(block, OWNER),
    size: numberIn(block, SIZE),
    modifiedMs: seconds === undefined ? undefined : new Date(1000 * seconds).getTime(),
  };
}

/** Undefined for a block that is no whole header. */
export function headerIn(block: Uint8Array): TarHeader | undefined {
  const header = block.length >= BLOCK && checksumHolds(block) ? fieldsIn(block) : undefined;
  return (header?.size ?? 0) < 0 ? undefined : header;
}
