// The directory of tables that TrueType and OpenType fonts share.
import { asciiBytes, asciiText, put16, put32, uint16At, uint32At } from '../../model/bytes';
import { TwoforkError } from '../../model/errors';

export interface Sfnt {
  /** Four bytes as text: `\0\x01\0\0`, Apple's `true`, or `OTTO`. */
  version: string;
  tables: Map<string, Uint8Array>;
}

export const TRUETYPE_VERSION = '\0\x01\0\0';
export const APPLE_TRUETYPE_VERSION = 'true';
export const CFF_VERSION = 'OTTO';

const HEADER_LENGTH = 12;
const RECORD_LENGTH = 16;
const CHECKSUM_ADJUSTMENT_AT = 8;
const WHOLE_FONT_CHECKSUM = 0xb1b0afba;

const padded = (length: number): number => (length + 3) & ~3;

export function damagedFont(cause: string): TwoforkError {
  return new TwoforkError('damaged', `The font is damaged: ${cause}.`, 'Get another copy of it.');
}

export function decodeSfnt(bytes: Uint8Array): Sfnt {
  const count = bytes.length < HEADER_LENGTH ? 0 : uint16At(bytes, 4);
  const directoryEnd = HEADER_LENGTH + count * RECORD_LENGTH;
  if (directoryEnd > bytes.length) throw damagedFont('its list of tables is cut short');
  const tables = new Map<string, Uint8Array>();
  let total = 0;
  for (let at = HEADER_LENGTH; at < directoryEnd; at += RECORD_LENGTH) {
    const tag = asciiText(bytes, at, at + 4);
    const start = uint32At(bytes, at + 8);
    const length = uint32At(bytes, at + 12);
    if (length === 0) continue;
    if (start + length > bytes.length) throw damagedFont(`its table '${tag}' is cut short`);
    // Two tables may share their bytes, as `bloc` and `EBLC` do. More would multiply the copy's size.
    total += length;
    if (total > 2 * bytes.length) throw damagedFont('its tables overlap');
    tables.set(tag, bytes.subarray(start, start + length));
  }
  return { version: asciiText(bytes, 0, 4), tables };
}

/** Throws unless the table is there, and holds the fields that the caller is about to read. */
export function requiredTable({ tables }: Sfnt, tag: string, length: number): Uint8Array {
  const table = tables.get(tag);
  if (!table) throw damagedFont(`it has no table '${tag}'`);
  if (table.length < length) throw damagedFont(`its table '${tag}' is cut short`);
  return table;
}

export function words(values: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(values.length * 2);
  values.forEach((value, index) => put16(bytes, index * 2, value));
  return bytes;
}

/** The three fields with which a directory or a character map speeds up a binary search. */
export function searchFields(count: number, recordLength: number): number[] {
  const steps = 31 - Math.clz32(count);
  const range = 2 ** steps * recordLength;
  return [range, steps, count * recordLength - range];
}

function checksum(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at += 4) sum = (sum + uint32At(bytes, at)) >>> 0;
  return sum;
}

export function encodeSfnt({ version, tables }: Sfnt): Uint8Array {
  const sorted = [...tables].sort(([left], [right]) => (left < right ? -1 : 1));
  let start = HEADER_LENGTH + sorted.length * RECORD_LENGTH;
  const font = new Uint8Array(sorted.reduce((length, [, table]) => length + padded(table.length), start));
  font.set(asciiBytes(version));
  font.set(words([sorted.length, ...searchFields(sorted.length, RECORD_LENGTH)]), 4);
  let adjustmentAt: number | undefined;
  sorted.forEach(([tag, table], index) => {
    const record = HEADER_LENGTH + index * RECORD_LENGTH;
    const end = start + padded(table.length);
    font.set(table, start);
    if (tag === 'head') put32(font, (adjustmentAt = start + CHECKSUM_ADJUSTMENT_AT), 0);
    font.set(asciiBytes(tag), record);
    put32(font, record + 4, checksum(font, start, end));
    put32(font, record + 8, start);
    put32(font, record + 12, table.length);
    start = end;
  });
  if (adjustmentAt) put32(font, adjustmentAt, WHOLE_FONT_CHECKSUM - checksum(font, 0, font.length));
  return font;
}
