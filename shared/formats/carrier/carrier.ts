// The bytes of the carrier. docs/formats.md gives the layout.
import CRC32 from 'crc-32';
import {
  allocateBytes,
  asciiBytes,
  asciiText,
  hasBytesAt,
  int32At,
  NO_BYTES,
  put16,
  put32,
  uint16At,
  uint32At,
} from '../../model/bytes';
import { TwoforkError } from '../../model/errors';
import { LIMITS } from '../../model/limits';
import type { Dialect, Generation } from '../../model/mac-file';
import { decodeRawName, encodeRawName } from '../../model/text';

export interface CarriedEntry {
  id: number;
  /** Missing when the file had no such entry, and the writer made one up. */
  original?: Uint8Array;
  /** The checksum of what the writer put in the entry's place. Missing when it put nothing. */
  standIn?: number;
}

/** What a target had no place for. `written` values tell a later reader whether the user changed them. */
export interface Carrier {
  name: { written: string; own: string };
  modifiedMs: { written: number; own: number };
  dialect: Dialect;
  entries: CarriedEntry[];
  attributes: Map<string, Uint8Array>;
  /** The data fork starts like AppleSingle or AppleDouble, and is only data. */
  opaqueData: boolean;
  plain: boolean;
}

export const CARRIER_VERSION = 1;

/** `TFK` behind the bit that marks an id as private. The draft's ids are 16 bits wide. */
export const CARRIER_ENTRY_IDS: Record<Generation, number> = { 2: 0x8054464b, 1: 0x8054464b, draft: 0xd446 };

const MAGIC = asciiBytes('TFRK');
const HEADER_LENGTH = 6;
const RECORD_HEAD = 5;
const CHECKSUM_LENGTH = 4;
const FILE_FIELDS = 18;
const ENTRY_FIELDS = 9;

const Tag = { file: 1, writtenName: 2, ownName: 3, entry: 4, attribute: 5 } as const;
const FILE_FLAGS = { opaqueData: 1, plain: 2 };
const ENTRY_FLAGS = { original: 1, standIn: 2 };
const GENERATION_CODES: Generation[] = ['draft', '1', '2'];

export function checksum(bytes: Uint8Array): number {
  return CRC32.buf(bytes) >>> 0;
}

export function isCarrier(bytes: Uint8Array): boolean {
  return hasBytesAt(bytes, 0, MAGIC);
}

/** A signed 64-bit number, without the cost of a BigInt. */
function putTime(bytes: Uint8Array, position: number, time: number): void {
  const high = Math.floor(time / 2 ** 32);
  put32(bytes, position, high);
  put32(bytes, position + 4, Math.floor(time) - high * 2 ** 32);
}

function timeAt(bytes: Uint8Array, position: number): number {
  return int32At(bytes, position) * 2 ** 32 + uint32At(bytes, position + 4);
}

/** Leaves the record's fields for the caller to fill, and returns where the next record starts. */
function putRecord(
  bytes: Uint8Array,
  at: number,
  tag: number,
  fieldsLength: number,
  rest: Uint8Array,
): number {
  bytes[at] = tag;
  put32(bytes, at + 1, fieldsLength + rest.length);
  if (rest.length > 0) bytes.set(rest, at + RECORD_HEAD + fieldsLength);
  return at + RECORD_HEAD + fieldsLength + rest.length;
}

function putFileRecord(bytes: Uint8Array, { modifiedMs, dialect, opaqueData, plain }: Carrier): number {
  const fields = HEADER_LENGTH + RECORD_HEAD;
  putTime(bytes, fields, modifiedMs.written);
  putTime(bytes, fields + 8, modifiedMs.own);
  bytes[fields + 16] = (opaqueData ? FILE_FLAGS.opaqueData : 0) | (plain ? FILE_FLAGS.plain : 0);
  bytes[fields + 17] = GENERATION_CODES.indexOf(dialect.generation);
  return putRecord(bytes, HEADER_LENGTH, Tag.file, FILE_FIELDS, asciiBytes(dialect.home));
}

function putEntryRecord(bytes: Uint8Array, at: number, { id, original, standIn }: CarriedEntry): number {
  const fields = at + RECORD_HEAD;
  put32(bytes, fields, id);
  bytes[fields + 4] =
    (original ? ENTRY_FLAGS.original : 0) | (standIn === undefined ? 0 : ENTRY_FLAGS.standIn);
  put32(bytes, fields + 5, standIn ?? 0);
  return putRecord(bytes, at, Tag.entry, ENTRY_FIELDS, original ?? NO_BYTES);
}

function putAttributeRecord(bytes: Uint8Array, at: number, name: Uint8Array, value: Uint8Array): number {
  put16(bytes, at + RECORD_HEAD, name.length);
  bytes.set(name, at + RECORD_HEAD + 2);
  return putRecord(bytes, at, Tag.attribute, 2 + name.length, value);
}

export function encodeCarrier(carrier: Carrier): Uint8Array {
  const { name, dialect, entries, attributes } = carrier;
  const written = encodeRawName(name.written);
  const own = name.own === name.written ? undefined : encodeRawName(name.own);
  let length = HEADER_LENGTH + 2 * RECORD_HEAD + FILE_FIELDS + dialect.home.length + written.length;
  if (own) length += RECORD_HEAD + own.length;
  entries.forEach(({ original }) => (length += RECORD_HEAD + ENTRY_FIELDS + (original?.length ?? 0)));
  attributes.forEach((value, key) => (length += RECORD_HEAD + 2 + encodeRawName(key).length + value.length));

  const bytes = allocateBytes(length + CHECKSUM_LENGTH);
  bytes.set(MAGIC);
  put16(bytes, 4, CARRIER_VERSION);
  let end = putRecord(bytes, putFileRecord(bytes, carrier), Tag.writtenName, 0, written);
  if (own) end = putRecord(bytes, end, Tag.ownName, 0, own);
  entries.forEach((entry) => (end = putEntryRecord(bytes, end, entry)));
  attributes.forEach((value, key) => (end = putAttributeRecord(bytes, end, encodeRawName(key), value)));
  put32(bytes, end, checksum(bytes.subarray(0, end)));
  return bytes;
}

function damaged(cause: string): TwoforkError {
  return new TwoforkError('damaged', `Twofork's carrier (org.twofork.entries) ${cause}`);
}

function checkSeal(bytes: Uint8Array, end: number): void {
  if (!isCarrier(bytes) || end < HEADER_LENGTH) throw damaged('has no valid header');
  const version = uint16At(bytes, 4);
  if (version > CARRIER_VERSION) {
    throw new TwoforkError('newer-version', `Its carrier has version ${version}, from a newer Twofork.`);
  }
  if (uint32At(bytes, end) !== checksum(bytes.subarray(0, end))) throw damaged('fails its checksum');
}

/** Throws `damaged` or `newer-version`. */
export function decodeCarrier(bytes: Uint8Array): Carrier {
  const end = bytes.length - CHECKSUM_LENGTH;
  checkSeal(bytes, end);
  let file: number | undefined;
  let home = '';
  let written: string | undefined;
  let own: string | undefined;
  const entries: CarriedEntry[] = [];
  const attributes = new Map<string, Uint8Array>();

  for (let position = HEADER_LENGTH; position < end;) {
    const tag = bytes[position];
    const start = position + RECORD_HEAD;
    const length = start > end ? Infinity : uint32At(bytes, position + 1);
    position = start + length;
    if (position > end) throw damaged('has a record that is cut short');
    const isName = length <= LIMITS.nameBytes * 3;
    if (tag === Tag.writtenName && isName) written = decodeRawName(bytes.subarray(start, position));
    else if (tag === Tag.ownName && isName) own = decodeRawName(bytes.subarray(start, position));
    else if (tag === Tag.file && length >= FILE_FIELDS && length <= FILE_FIELDS + 16) {
      file = start;
      home = asciiText(bytes, start + FILE_FIELDS, position);
    } else if (tag === Tag.entry && length >= ENTRY_FIELDS) {
      const flags = bytes[start + 4] as number;
      entries.push({
        id: uint32At(bytes, start),
        original: flags & ENTRY_FLAGS.original ? bytes.subarray(start + ENTRY_FIELDS, position) : undefined,
        standIn: flags & ENTRY_FLAGS.standIn ? uint32At(bytes, start + 5) : undefined,
      });
    } else if (tag === Tag.attribute && length >= 2 && length >= 2 + uint16At(bytes, start)) {
      const nameEnd = start + 2 + uint16At(bytes, start);
      attributes.set(decodeRawName(bytes.subarray(start + 2, nameEnd)), bytes.subarray(nameEnd, position));
    } else throw damaged(`has a malformed record of type ${tag}`);
    if (entries.length > 2 * LIMITS.entries || attributes.size > LIMITS.attributes) {
      throw damaged('holds more records than the limit');
    }
  }
  if (file === undefined || written === undefined) throw damaged('lacks its first records');
  const generation = GENERATION_CODES[bytes[file + 17] as number];
  if (!generation || (generation === 'draft' && home.length > 4))
    throw damaged('names an unknown generation');
  const flags = bytes[file + 16] as number;
  return {
    name: { written, own: own ?? written },
    modifiedMs: { written: timeAt(bytes, file), own: timeAt(bytes, file + 8) },
    dialect: { generation, home },
    entries,
    attributes,
    opaqueData: (flags & FILE_FLAGS.opaqueData) !== 0,
    plain: (flags & FILE_FLAGS.plain) !== 0,
  };
}
