// A sparse file is stored without its holes, and with a map of where the rest belongs. There are four forms.
import type { ByteRange } from '../../../../shared/model/bytes';
import { bufferAt, textAt } from '../buffers';
import type { Piece } from '../pieces';
import { BLOCK, numberIn } from './header';
import { padded, type TarItem } from './items';
import { paxNumber, paxText } from './pax';

interface SparseMap {
  /** Each run's position in the file, then its length. */
  numbers: number[];
  realSize: number;
  /** Where the first run lies in the tar. */
  start: number;
}

const MAX_RUNS = 100_000;
/** Twenty digits and a line feed. */
const LONGEST_NUMBER = 21;
const OLD = { map: 386, runsInHeader: 4, runsInExtension: 21, realSize: 483, width: 12 };

function oldMap(tar: ByteRange, { offset, dataOffset }: TarItem): SparseMap | undefined {
  if (dataOffset > tar.length) return undefined;
  const numbersAt = (start: number, count: number): number[] =>
    Array.from(
      { length: count },
      (_, index) => numberIn(bufferAt(tar, start + index * OLD.width, OLD.width), [0, OLD.width]) ?? NaN,
    );
  const numbers = numbersAt(offset + OLD.map, 2 * OLD.runsInHeader);
  for (let at = offset + BLOCK; at < dataOffset && numbers.length <= 2 * MAX_RUNS; at += BLOCK)
    numbers.push(...numbersAt(at, 2 * OLD.runsInExtension));
  const [realSize = NaN] = numbersAt(offset + OLD.realSize, 1);
  return { numbers: numbers.filter((number) => !Number.isNaN(number)), realSize, start: dataOffset };
}

/** Version 1.0 starts the data with the count of runs and their numbers, one a line. */
function mapInData(tar: ByteRange, { dataOffset, size }: TarItem, realSize: number): SparseMap | undefined {
  const count = parseInt(textAt(tar, dataOffset, LONGEST_NUMBER), 10);
  if (!(count >= 0 && count <= MAX_RUNS)) return undefined;
  const lines = textAt(tar, dataOffset, Math.min(size, (2 * count + 1) * LONGEST_NUMBER)).split(
    '\n',
    2 * count + 1,
  );
  return {
    numbers: lines.slice(1).map(Number),
    realSize,
    start: dataOffset + padded(lines.join('\n').length + 1),
  };
}

function mapOf(tar: ByteRange, item: TarItem): SparseMap | undefined {
  const { records, type, dataOffset } = item;
  if (type === 'sparse file') return oldMap(tar, item);
  const realSize = paxNumber(records, 'GNU.sparse.realsize') ?? paxNumber(records, 'GNU.sparse.size') ?? NaN;
  if (paxNumber(records, 'GNU.sparse.major') === 1) return mapInData(tar, item, realSize);
  const listed = paxText(records, 'GNU.sparse.map')?.split(',');
  const repeated = records
    .filter(({ key }) => /^GNU\.sparse\.(offset|numbytes)$/.test(key))
    .map(({ value }) => String(value));
  return { numbers: (listed ?? repeated).map(Number), realSize, start: dataOffset };
}

export function isSparse({ type, records }: TarItem): boolean {
  return type === 'sparse file' || records.some(({ key }) => key.startsWith('GNU.sparse.'));
}

/** Undefined when the map does not agree with the data. */
export function sparseContent(tar: ByteRange, item: TarItem): Piece[] | undefined {
  const map = mapOf(tar, item);
  if (
    !map ||
    map.numbers.length > 2 * MAX_RUNS ||
    ![...map.numbers, map.realSize].every(Number.isSafeInteger)
  )
    return undefined;
  const pieces: Piece[] = [];
  let [reached, offset] = [0, map.start];
  for (let index = 0; index < map.numbers.length; index += 2) {
    const [position = 0, length = -1] = map.numbers.slice(index, index + 2);
    if (position < reached || length < 0) return undefined;
    pieces.push({ zeros: true, length: position - reached }, { offset, length });
    [reached, offset] = [position + length, offset + length];
  }
  if (reached > map.realSize || offset !== item.dataOffset + item.size || offset > tar.length)
    return undefined;
  return [...pieces, { zeros: true as const, length: map.realSize - reached }].filter(
    ({ length }) => length > 0,
  );
}
