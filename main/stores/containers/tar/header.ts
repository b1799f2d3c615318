// The numbers and the type in one header of a tar.
import { Header } from 'tar/header';
import { BLOCK } from './recognise';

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

/** Old tars mark a folder so, and give it a file's type. */
function endsInSlash(block: Uint8Array): boolean {
  let end = NAME[0];
  while (end < NAME[1] && block[end] !== 0) end++;
  return end > 0 && block[end - 1] === SLASH;
}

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
