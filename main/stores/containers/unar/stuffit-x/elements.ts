// A StuffIt X archive is a row of elements: files, folders, forks, a catalog, and the streams that hold the forks.
import { asciiBytes, type ByteRange, joinBytes } from '../../../../../shared/model/bytes';
import { withReadAhead } from '../../buffers';
import { BitReader, bitsOfNumber, bytesOfBits } from './bits';

export const SIGNATURE = asciiBytes('StuffIt!');
export const ELEMENT = { end: 0, stream: 1, file: 2, fork: 3, folder: 4, catalog: 5, clue: 6, root: 7 };
export const ATTRIBUTE = { id: 1, owner: 2, stream: 3, place: 4, length: 5 };
export const ALGORITHM = { compression: 1, checksum: 2, filter: 3, cipher: 4 };
export const FORK = { data: 0, resource: 1 };
/** Every type from this one on is followed by blocks. */
const FIRST_LATER_TYPE = 11;

type Pairs = Iterable<readonly [key: number, value: number]>;

export interface Element {
  type: number;
  attributes: Map<number, number>;
  algorithms: Map<number, number>;
  /** Only a fork's element has this. */
  kind?: number;
  start: number;
  blocksAt: number;
  end: number;
}

function readPairs(reader: BitReader, keyWithTwoValues?: number): Map<number, number> {
  const pairs = new Map<number, number>();
  for (let key; (key = reader.number()) !== 0;) {
    pairs.set(key, reader.number());
    if (key === keyWithTwoValues) reader.number();
  }
  return pairs;
}

function skipBlocks(reader: BitReader): void {
  reader.align();
  for (let length; (length = reader.number()) !== 0;) reader.skipBytes(length);
}

function readElement(reader: BitReader): Element {
  const start = reader.offset;
  reader.bit();
  const type = reader.number();
  const attributes = readPairs(reader);
  const algorithms = readPairs(reader, ALGORITHM.cipher);
  const kind = type === ELEMENT.fork || type === ELEMENT.root ? reader.number() : undefined;
  const blocksAt = reader.offset;
  if (type === ELEMENT.clue) reader.skipBytes(attributes.get(ATTRIBUTE.length) ?? 0);
  if (type === ELEMENT.stream || type === ELEMENT.catalog || type >= FIRST_LATER_TYPE) {
    // The content, and then its checksum.
    skipBlocks(reader);
    skipBlocks(reader);
  }
  reader.align();
  return { type, attributes, algorithms, kind, start, blocksAt, end: reader.offset };
}

/** Throws `TwoforkError` where the row breaks off. */
export function* elementsOf(archive: ByteRange): Generator<Element> {
  const reader = new BitReader(withReadAhead(archive), SIGNATURE.length * 8);
  for (let element; (element = readElement(reader)).type !== ELEMENT.end;) yield element;
}

/** Encodes only the element's header, and not the blocks after it. */
export function encodeElement(
  type: number,
  attributes: Pairs = [],
  algorithms: Pairs = [],
  kind?: number,
): Uint8Array {
  const pairs = [attributes, algorithms].flatMap((list) => [...[...list].flat(), 0]);
  const numbers = [type, ...pairs, ...(kind === undefined ? [] : [kind])];
  return bytesOfBits([0, ...numbers.flatMap(bitsOfNumber)]);
}

/** A catalog that is not compressed and has no checksum, with its blocks. */
export function encodeCatalog(records: Uint8Array): Uint8Array {
  const [length, none] = [bytesOfBits(bitsOfNumber(records.length)), bytesOfBits(bitsOfNumber(0))];
  const header = encodeElement(ELEMENT.catalog, [[ATTRIBUTE.length, records.length]]);
  return joinBytes([header, length, records, none, none]);
}
