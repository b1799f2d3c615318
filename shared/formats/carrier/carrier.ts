// The bytes of the carrier. docs/formats.md gives the layout.
import CRC32 from 'crc-32';
import { asciiBytes, asciiText, hasBytesAt, joinBytes, NO_BYTES, viewOf } from '../../model/bytes';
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

function record(
  tag: number,
  fixedLength: number,
  fill: (view: DataView) => void,
  rest: Uint8Array,
): Uint8Array {
  const bytes = new Uint8Array(RECORD_HEAD + fixedLength + rest.length);
  bytes[0] = tag;
  viewOf(bytes).setUint32(1, fixedLength + rest.length);
  fill(viewOf(bytes.subarray(RECORD_HEAD)));
  bytes.set(rest, RECORD_HEAD + fixedLength);
  return bytes;
}

function fileRecord({ modifiedMs, dialect, opaqueData, plain }: Carrier): Uint8Array {
  const fill = (view: DataView): void => {
    view.setBigInt64(0, BigInt(Math.floor(modifiedMs.written)));
    view.setBigInt64(8, BigInt(Math.floor(modifiedMs.own)));
    view.setUint8(16, (opaqueData ? FILE_FLAGS.opaqueData : 0) | (plain ? FILE_FLAGS.plain : 0));
    view.setUint8(17, GENERATION_CODES.indexOf(dialect.generation));
  };
  return record(Tag.file, 18, fill, asciiBytes(dialect.home));
}

function entryRecord({ id, original, standIn }: CarriedEntry): Uint8Array {
  const fill = (view: DataView): void => {
    view.setUint32(0, id);
    view.setUint8(
      4,
      (original ? ENTRY_FLAGS.original : 0) | (standIn === undefined ? 0 : ENTRY_FLAGS.standIn),
    );
    view.setUint32(5, standIn ?? 0);
  };
  return record(Tag.entry, 9, fill, original ?? NO_BYTES);
}

function attributeRecord([name, value]: [string, Uint8Array]): Uint8Array {
  const nameBytes = encodeRawName(name);
  return record(
    Tag.attribute,
    2,
    (view) => view.setUint16(0, nameBytes.length),
    joinBytes([nameBytes, value]),
  );
}

export function encodeCarrier(carrier: Carrier): Uint8Array {
  const nameRecord = (tag: number, name: string): Uint8Array => record(tag, 0, () => {}, encodeRawName(name));
  const { written, own } = carrier.name;
  const bytes = joinBytes([
    MAGIC,
    Uint8Array.of(0, CARRIER_VERSION),
    fileRecord(carrier),
    nameRecord(Tag.writtenName, written),
    own === written ? NO_BYTES : nameRecord(Tag.ownName, own),
    ...carrier.entries.map(entryRecord),
    ...[...carrier.attributes].map(attributeRecord),
    new Uint8Array(CHECKSUM_LENGTH),
  ]);
  const end = bytes.length - CHECKSUM_LENGTH;
  viewOf(bytes).setUint32(end, checksum(bytes.subarray(0, end)));
  return bytes;
}

function damaged(cause: string): TwoforkError {
  return new TwoforkError('damaged', `Twofork's carrier (org.twofork.entries) ${cause}`);
}

function* records(bytes: Uint8Array): Generator<{ tag: number; payload: Uint8Array }> {
  const view = viewOf(bytes);
  const end = bytes.length - CHECKSUM_LENGTH;
  if (!isCarrier(bytes) || end < HEADER_LENGTH) throw damaged('has no valid header');
  const version = view.getUint16(4);
  if (version > CARRIER_VERSION) {
    throw new TwoforkError('newer-version', `Its carrier has version ${version}, from a newer Twofork.`);
  }
  if (view.getUint32(end) !== checksum(bytes.subarray(0, end))) throw damaged('fails its checksum');
  for (let position = HEADER_LENGTH; position < end;) {
    const start = position + RECORD_HEAD;
    const stop = start > end ? Infinity : start + view.getUint32(position + 1);
    if (stop > end) throw damaged('has a record that is cut short');
    yield { tag: view.getUint8(position), payload: bytes.subarray(start, stop) };
    position = stop;
  }
}

/** Throws `damaged` or `newer-version`. */
export function decodeCarrier(bytes: Uint8Array): Carrier {
  let file: Pick<Carrier, 'modifiedMs' | 'dialect' | 'opaqueData' | 'plain'> | undefined;
  let written: string | undefined;
  let own: string | undefined;
  const entries: CarriedEntry[] = [];
  const attributes = new Map<string, Uint8Array>();

  for (const { tag, payload } of records(bytes)) {
    const view = viewOf(payload);
    const isName = payload.length <= LIMITS.nameBytes * 3;
    if (tag === Tag.writtenName && isName) written = decodeRawName(payload);
    else if (tag === Tag.ownName && isName) own = decodeRawName(payload);
    else if (tag === Tag.file && payload.length >= 18) {
      const generation = GENERATION_CODES[view.getUint8(17)];
      const home = asciiText(payload.subarray(18, 18 + (generation === 'draft' ? 4 : 16)));
      if (!generation) throw damaged('names an unknown generation');
      file = {
        modifiedMs: { written: Number(view.getBigInt64(0)), own: Number(view.getBigInt64(8)) },
        dialect: { generation, home },
        opaqueData: (view.getUint8(16) & FILE_FLAGS.opaqueData) !== 0,
        plain: (view.getUint8(16) & FILE_FLAGS.plain) !== 0,
      };
    } else if (tag === Tag.entry && payload.length >= 9) {
      entries.push({
        id: view.getUint32(0),
        original: view.getUint8(4) & ENTRY_FLAGS.original ? payload.subarray(9) : undefined,
        standIn: view.getUint8(4) & ENTRY_FLAGS.standIn ? view.getUint32(5) : undefined,
      });
    } else if (tag === Tag.attribute && payload.length >= 2 && payload.length >= 2 + view.getUint16(0)) {
      const nameEnd = 2 + view.getUint16(0);
      attributes.set(decodeRawName(payload.subarray(2, nameEnd)), payload.subarray(nameEnd));
    } else throw damaged(`has a malformed record of type ${tag}`);
    if (entries.length > 2 * LIMITS.entries || attributes.size > LIMITS.attributes) {
      throw damaged('holds more records than the limit');
    }
  }
  if (!file || written === undefined) throw damaged('lacks its first records');
  return { ...file, name: { written, own: own ?? written }, entries, attributes };
}
