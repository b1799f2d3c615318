// The catalog has one record for each file and folder: a list of fields, such as the name and the Finder info.
import { joinBytes, rangeOf } from '../../../../../shared/model/bytes';
import { unreadable } from '../../unreadable';
import { BitReader, bitsOfNumber, bytesOfBits } from './bits';

const FIELD = { end: 0, name: 1, mode: 6, number: 7, comment: 9, path: 10 };
const TEXT_FIELDS = [FIELD.name, FIELD.comment, 11, 12];
/** In bytes, by key: two dates, a number, and two kinds of Finder info. */
const FIXED_FIELDS: Record<number, number> = { 2: 8, 8: 8, 3: 4, 4: 32, 5: 32 };

function skipText(reader: BitReader): void {
  reader.skipBytes(reader.number());
}

function skipField(reader: BitReader, key: number): void {
  const fixedLength = FIXED_FIELDS[key];
  if (fixedLength) reader.skipBits(8 * fixedLength);
  else if (TEXT_FIELDS.includes(key)) skipText(reader);
  else if (key === FIELD.number) reader.number();
  else if (key === FIELD.mode) {
    const hasOwner = Array.from({ length: 8 }, () => reader.bit()).includes(1);
    reader.skipBits(hasOwner ? 3 * 32 : 32);
  } else throw unreadable(`The catalog has a field of the unknown kind ${key}.`);
}

/** Returns false for a field with no names, which unar reads correctly. */
function skipPath(reader: BitReader): boolean {
  const count = reader.number();
  if (count > 0) reader.align();
  for (let index = 0; index < count; index++) skipText(reader);
  return count > 0;
}

/** A blank comment ends at a byte's edge as a path does, so nothing after it has to shift. */
function blankCommentAt(catalog: Uint8Array, position: number): Uint8Array {
  const reader = new BitReader(rangeOf(catalog), position - (position % 8));
  const before = Array.from({ length: position % 8 }, () => reader.bit());
  return bytesOfBits([...before, ...[FIELD.comment, 0].flatMap(bitsOfNumber)]);
}

/**
 * The same catalog without the field that repeats each name as a path, at which unar loses its place.
 * Throws `TwoforkError` unless it is exactly `records` records.
 */
export function withoutPaths(catalog: Uint8Array, records: number): Uint8Array {
  const reader = new BitReader(rangeOf(catalog));
  const parts: Uint8Array[] = [];
  let copied = 0;
  for (let left = records; left > 0;) {
    const start = reader.position;
    const key = reader.number();
    if (key === FIELD.end) {
      reader.align();
      left--;
    } else if (key !== FIELD.path) skipField(reader, key);
    else if (skipPath(reader)) {
      parts.push(catalog.subarray(copied, Math.floor(start / 8)), blankCommentAt(catalog, start));
      copied = reader.offset;
    }
  }
  if (reader.offset < catalog.length) throw unreadable('The catalog is longer than its records.');
  return joinBytes([...parts, catalog.subarray(copied)]);
}

/** A record that holds a name and nothing else. */
export function encodeRecord(name: Uint8Array): Uint8Array {
  const start = bytesOfBits([FIELD.name, name.length].flatMap(bitsOfNumber));
  return joinBytes([start, name, bytesOfBits(bitsOfNumber(FIELD.end))]);
}
