// The ATTR block that macOS appends to entry 9. Its offsets count from the start of the file.
import { allocateBytes, asciiBytes, hasBytesAt, NO_BYTES, totalLength, viewOf } from '../../model/bytes';
import { FINDER_INFO_LENGTH } from '../../model/finder-info';
import { LIMITS } from '../../model/limits';
import { decodeRawName, encodeRawName } from '../../model/text';

const MAGIC = asciiBytes('ATTR');
const BLOCK_START = FINDER_INFO_LENGTH + 2;
const RECORDS_START = BLOCK_START + 36;
const RECORD_HEAD = 11;

/** The kernel ignores every attribute of a file that has more, and copyfile refuses a longer name. */
export const MAX_BLOCK_ATTRIBUTES = 256;
export const MAX_BLOCK_NAME_BYTES = 127;

function recordLength(nameLengthWithNul: number): number {
  return (RECORD_HEAD + nameLengthWithNul + 3) & ~3;
}

export function hasAttributeBlock(entry: Uint8Array): boolean {
  return hasBytesAt(entry, BLOCK_START, MAGIC);
}

export interface AttributeBlock {
  attributes: Map<string, Uint8Array>;
  /** What is wrong with the block; `attributes` then holds the readable ones. */
  faults: string[];
}

/** `entry` is all of entry 9, and `entryOffset` where it lies in its file. */
export function decodeAttributeBlock(entry: Uint8Array, entryOffset: number): AttributeBlock {
  const attributes = new Map<string, Uint8Array>();
  const faults: string[] = [];
  const stop = (fault: string): AttributeBlock => ({ attributes, faults: [...faults, fault] });
  if (entry.length < RECORDS_START) return stop('is cut short');

  const view = viewOf(entry);
  const count = view.getUint16(RECORDS_START - 2);
  if (count > LIMITS.attributes) return stop(`lists ${count} attributes; the limit is ${LIMITS.attributes}`);

  const values: { name: string; start: number; length: number }[] = [];
  let position = RECORDS_START;
  for (let index = 0; index < count; index++) {
    const nameLength = entry[position + RECORD_HEAD - 1] ?? 0;
    const nameEnd = position + RECORD_HEAD + nameLength;
    if (nameEnd > entry.length) {
      faults.push(`lists ${count} attributes, but ends after ${index}`);
      break;
    }
    const nameBytes = entry.subarray(position + RECORD_HEAD, nameEnd - 1);
    if (nameLength < 2 || entry[nameEnd - 1] !== 0 || nameBytes.includes(0)) {
      faults.push(`has a malformed name in record ${index + 1}`);
      break;
    }
    const start = view.getUint32(position) - entryOffset;
    values.push({ name: decodeRawName(nameBytes), start, length: view.getUint32(position + 4) });
    position += recordLength(nameLength);
  }

  let free = position;
  for (const { name, start, length } of values.sort((a, b) => a.start - b.start)) {
    if (attributes.has(name)) faults.push(`lists "${name}" twice`);
    // copyfile gives an empty value the offset 0.
    else if (length === 0) attributes.set(name, NO_BYTES);
    else if (start < 0 || start + length > entry.length) faults.push(`puts "${name}" outside the entry`);
    else if (start < free) faults.push(`puts "${name}" on top of other data`);
    else {
      attributes.set(name, entry.subarray(start, start + length));
      free = start + length;
    }
  }
  return { attributes, faults };
}

/** All of entry 9: tight like copyfile's, with empty values inside the data area as the kernel wants. */
export function encodeAttributeBlock(
  finderInfo: Uint8Array,
  attributes: ReadonlyMap<string, Uint8Array>,
  entryOffset: number,
): Uint8Array {
  const records = [...attributes]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => ({ name: encodeRawName(name), value }));
  const dataStart = records.reduce((end, { name }) => end + recordLength(name.length + 1), RECORDS_START);
  const dataLength = totalLength(attributes.values());
  const entry = allocateBytes(dataStart + dataLength);
  const view = viewOf(entry);
  entry.set(finderInfo);
  entry.set(MAGIC, BLOCK_START);
  view.setUint32(BLOCK_START + 8, entryOffset + entry.length);
  view.setUint32(BLOCK_START + 12, entryOffset + dataStart);
  view.setUint32(BLOCK_START + 16, dataLength);
  view.setUint16(RECORDS_START - 2, records.length);

  let record = RECORDS_START;
  let data = dataStart;
  for (const { name, value } of records) {
    view.setUint32(record, entryOffset + data);
    view.setUint32(record + 4, value.length);
    view.setUint8(record + RECORD_HEAD - 1, name.length + 1);
    entry.set(name, record + RECORD_HEAD);
    entry.set(value, data);
    record += recordLength(name.length + 1);
    data += value.length;
  }
  return entry;
}
