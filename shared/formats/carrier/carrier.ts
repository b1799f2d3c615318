// The bytes of the carrier. docs/formats.md gives the layout.
import CRC32 from 'crc-32';
import { allocateBytes, asciiBytes, asciiText, hasBytesAt, NO_BYTES, viewOf } from '../../model/bytes';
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
function setTime(view: DataView, position: number, time: number): void {
  const high = Math.floor(time / 2 ** 32);
  view.setInt32(position, high);
  view.setUint32(position + 4, Math.floor(time) - high * 2 ** 32);
}

function getTime(view: DataView, position: number): number {
  return view.getInt32(position) * 2 ** 32 + view.getUint32(position + 4);
}

export function encodeCarrier(carrier: Carrier): Uint8Array {
  const { name, modifiedMs, dialect, entries, opaqueData, plain } = carrier;
  const home = asciiBytes(dialect.home);
  const names = (name.own === name.written ? [name.written] : [name.written, name.own]).map(encodeRawName);
  const attributes = Array.from(carrier.attributes, ([key, value]) => ({ key: encodeRawName(key), value }));
  let length = HEADER_LENGTH + RECORD_HEAD + FILE_FIELDS + home.length + CHECKSUM_LENGTH;
  for (const each of names) length += RECORD_HEAD + each.length;
  for (const { original } of entries) length += RECORD_HEAD + ENTRY_FIELDS + (original?.length ?? 0);
  for (const { key, value } of attributes) length += RECORD_HEAD + 2 + key.length + value.length;

  const bytes = allocateBytes(length);
  const view = viewOf(bytes);
  let end = HEADER_LENGTH;
  /** Returns where the record's fields start, which are left for the caller to fill. */
  const record = (tag: number, fieldsLength: number, rest: Uint8Array): number => {
    const fields = end + RECORD_HEAD;
    view.setUint8(end, tag);
    view.setUint32(end + 1, fieldsLength + rest.length);
    bytes.set(rest, fields + fieldsLength);
    end = fields + fieldsLength + rest.length;
    return fields;
  };
  bytes.set(MAGIC);
  view.setUint16(4, CARRIER_VERSION);

  const file = record(Tag.file, FILE_FIELDS, home);
  setTime(view, file, modifiedMs.written);
  setTime(view, file + 8, modifiedMs.own);
  view.setUint8(file + 16, (opaqueData ? FILE_FLAGS.opaqueData : 0) | (plain ? FILE_FLAGS.plain : 0));
  view.setUint8(file + 17, GENERATION_CODES.indexOf(dialect.generation));
  names.forEach((each, index) => record(index === 0 ? Tag.writtenName : Tag.ownName, 0, each));
  for (const { id, original, standIn } of entries) {
    const fields = record(Tag.entry, ENTRY_FIELDS, original ?? NO_BYTES);
    view.setUint32(fields, id);
    view.setUint8(
      fields + 4,
      (original ? ENTRY_FLAGS.original : 0) | (standIn === undefined ? 0 : ENTRY_FLAGS.standIn),
    );
    view.setUint32(fields + 5, standIn ?? 0);
  }
  for (const { key, value } of attributes) {
    const fields = record(Tag.attribute, 2 + key.length, value);
    view.setUint16(fields, key.length);
    bytes.set(key, fields + 2);
  }
  view.setUint32(end, checksum(bytes.subarray(0, end)));
  return bytes;
}

function damaged(cause: string): TwoforkError {
  return new TwoforkError('damaged', `Twofork's carrier (org.twofork.entries) ${cause}`);
}

function checkSeal(bytes: Uint8Array, view: DataView, end: number): void {
  if (!isCarrier(bytes) || end < HEADER_LENGTH) throw damaged('has no valid header');
  const version = view.getUint16(4);
  if (version > CARRIER_VERSION) {
    throw new TwoforkError('newer-version', `Its carrier has version ${version}, from a newer Twofork.`);
  }
  if (view.getUint32(end) !== checksum(bytes.subarray(0, end))) throw damaged('fails its checksum');
}

/** Throws `damaged` or `newer-version`. */
export function decodeCarrier(bytes: Uint8Array): Carrier {
  const view = viewOf(bytes);
  const end = bytes.length - CHECKSUM_LENGTH;
  checkSeal(bytes, view, end);
  let file: number | undefined;
  let home = '';
  let written: string | undefined;
  let own: string | undefined;
  const entries: CarriedEntry[] = [];
  const attributes = new Map<string, Uint8Array>();

  for (let position = HEADER_LENGTH; position < end;) {
    const tag = view.getUint8(position);
    const start = position + RECORD_HEAD;
    const length = start > end ? Infinity : view.getUint32(position + 1);
    position = start + length;
    if (position > end) throw damaged('has a record that is cut short');
    const isName = length <= LIMITS.nameBytes * 3;
    if (tag === Tag.writtenName && isName) written = decodeRawName(bytes.subarray(start, position));
    else if (tag === Tag.ownName && isName) own = decodeRawName(bytes.subarray(start, position));
    else if (tag === Tag.file && length >= FILE_FIELDS && length <= FILE_FIELDS + 16) {
      file = start;
      home = asciiText(bytes.subarray(start + FILE_FIELDS, position));
    } else if (tag === Tag.entry && length >= ENTRY_FIELDS) {
      const flags = view.getUint8(start + 4);
      entries.push({
        id: view.getUint32(start),
        original: flags & ENTRY_FLAGS.original ? bytes.subarray(start + ENTRY_FIELDS, position) : undefined,
        standIn: flags & ENTRY_FLAGS.standIn ? view.getUint32(start + 5) : undefined,
      });
    } else if (tag === Tag.attribute && length >= 2 && length >= 2 + view.getUint16(start)) {
      const nameEnd = start + 2 + view.getUint16(start);
      attributes.set(decodeRawName(bytes.subarray(start + 2, nameEnd)), bytes.subarray(nameEnd, position));
    } else throw damaged(`has a malformed record of type ${tag}`);
    if (entries.length > 2 * LIMITS.entries || attributes.size > LIMITS.attributes) {
      throw damaged('holds more records than the limit');
    }
  }
  if (file === undefined || written === undefined) throw damaged('lacks its first records');
  const generation = GENERATION_CODES[view.getUint8(file + 17)];
  if (!generation || (generation === 'draft' && home.length > 4))
    throw damaged('names an unknown generation');
  const flags = view.getUint8(file + 16);
  return {
    name: { written, own: own ?? written },
    modifiedMs: { written: getTime(view, file), own: getTime(view, file + 8) },
    dialect: { generation, home },
    entries,
    attributes,
    opaqueData: (flags & FILE_FLAGS.opaqueData) !== 0,
    plain: (flags & FILE_FLAGS.plain) !== 0,
  };
}
