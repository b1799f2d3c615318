// One header of a tar.
import { Header } from 'tar/header';
import { BLOCK, isPosixHeader } from './recognise';

export interface TarHeader {
  type: Header['type'];
  mode?: number;
  size?: number;
  modifiedMs?: number;
}

type Field = readonly [start: number, end: number];

const NAME: Field = [0, 100];
const MODE: Field = [100, 108];
const SIZE: Field = [124, 136];
const MODIFIED: Field = [136, 148];
const CHECKSUM: Field = [148, 156];
const TYPE_AT = 156;
const LINK_NAME: Field = [157, 257];
const PREFIX: Field = [345, 500];
/** In the header of one of GNU's old sparse entries, and in each further block of its map. */
export const MAP_CONTINUES_AT = { header: 482, extension: 504 };
const [SPACE, SLASH, ZERO, SEVEN] = [0x20, 0x2f, 0x30, 0x37];
const USUAL_TYPES = new Map<number, Header['type']>([
  [ZERO, 'File'],
  ['x'.charCodeAt(0), 'ExtendedHeader'],
]);

/** NaN unless the field starts with a digit. */
function octalIn(block: Uint8Array, field: Field): number {
  let value = NaN;
  for (let at = field[0]; at < field[1]; at++) {
    const digit = block[at] as number;
    if (digit < ZERO || digit > SEVEN) break;
    value = (value || 0) * 8 + digit - ZERO;
  }
  return value;
}

function sumOf(block: Uint8Array, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += block[at] as number;
  return sum;
}

/** Its own field counts as spaces. */
function checksumOf(block: Uint8Array): number {
  return (
    sumOf(block, 0, CHECKSUM[0]) + SPACE * (CHECKSUM[1] - CHECKSUM[0]) + sumOf(block, CHECKSUM[1], BLOCK)
  );
}

function endOfText(block: Uint8Array, field: Field): number {
  let end = field[0];
  while (end < field[1] && block[end] !== 0) end++;
  return end;
}

const textIn = (block: Buffer, field: Field): string =>
  block.toString('latin1', field[0], endOfText(block, field));

/** These two give one character for each byte, since the library would replace those that are not UTF-8. */
export function pathIn(block: Buffer): string {
  const name = textIn(block, NAME);
  return block[PREFIX[0]] !== 0 && isPosixHeader(block) ? `${textIn(block, PREFIX)}/${name}` : name;
}

export const linkPathIn = (block: Buffer): string => textIn(block, LINK_NAME);

/** Old tars mark a folder so, and give it a file's type. */
const endsInSlash = (block: Uint8Array): boolean => block[endOfText(block, NAME) - 1] === SLASH;

/** The library makes text of all seventeen fields, which for most headers is the greater part of listing a tar. */
function usualHeaderIn(block: Uint8Array): TarHeader | undefined {
  const type = block.length === BLOCK && USUAL_TYPES.get(block[TYPE_AT] as number);
  if (!type || endsInSlash(block) || octalIn(block, CHECKSUM) !== checksumOf(block)) return undefined;
  const mode = octalIn(block, MODE);
  const size = octalIn(block, SIZE);
  const modifiedMs = 1000 * octalIn(block, MODIFIED);
  return Number.isNaN(mode + size + modifiedMs) ? undefined : { type, mode, size, modifiedMs };
}

/** Undefined for a block that is no whole header. */
export function headerIn(block: Buffer): TarHeader | undefined {
  const usual = usualHeaderIn(block);
  if (usual) return usual;
  try {
    const { cksumValid, type, mode, size, mtime } = new Header(block);
    return cksumValid ? { type, mode, size, modifiedMs: mtime?.getTime() } : undefined;
  } catch {
    // A number is out of range.
    return undefined;
  }
}
