// Checks a chunked disk when it is listed, as far as that can be done without a long wait.
import type { Chunk } from '../../../../../shared/formats/disk/chunks';
import type { ChunkSum, Disk, Fault } from '../../../../../shared/formats/disk/disk';
import { type ByteRange, chunksOf, sliceRange, totalLength } from '../../../../../shared/model/bytes';
import { counted, formatSize } from '../../../../../shared/model/text';
import { crc32 } from '../../zip/crc32';
import { SELF_CHECKING } from './codecs';
import { type ChunkTable, spanOf } from './read';

const MEBIBYTE = 1024 * 1024;
/** A checksum covers a whole partition, which has to be expanded for it. docs/disk-images.md states both limits. */
const MOST_CHECKED = 1024 * MEBIBYTE;
const MOST_CHECKED_TWICE = 64 * MEBIBYTE;

const POLYNOMIAL = 0xedb88320;

/** Of two polynomials, modulo that of CRC-32. The highest bit is the constant term. */
function product(left: number, right: number): number {
  let result = 0;
  for (; left !== 0; left <<= 1, right = (right >>> 1) ^ (right & 1 ? POLYNOMIAL : 0))
    if (left < 0) result ^= right;
  return result;
}

/** Each zero byte multiplies the register by x^8, so gigabytes of them take only a few dozen steps. */
export function crc32OfZeros(count: number, earlier: number): number {
  let register = ~earlier;
  for (let factor = 1 << 23; count > 0; count = Math.floor(count / 2), factor = product(factor, factor))
    if (count % 2) register = product(register, factor);
  return ~register >>> 0;
}

interface Checking {
  /** Marks the damaged chunks that it meets as lost. */
  disk: ByteRange;
  table: ChunkTable;
  checkpoint(): void;
}

/** Expands every chunk, so that each damaged one is marked. */
export function findLostChunks({ disk, table, checkpoint }: Checking): void {
  table.codecs.forEach((_, index) => {
    checkpoint();
    disk.readInto(new Uint8Array(1), spanOf(table, index).offset);
  });
}

export function lostChunks(table: ChunkTable): Fault[] {
  const place = 'a damaged chunk of the image';
  return table.codecs.flatMap((codec, index) => (codec === 'lost' ? { ...spanOf(table, index), place } : []));
}

function crcOf({ disk, table, checkpoint }: Checking, indexes: number[]): number {
  let crc = 0;
  for (const index of indexes) {
    const { offset, length } = spanOf(table, index);
    const codec = table.codecs[index];
    if (codec === 'zeros' || codec === 'lost') crc = crc32OfZeros(length, crc);
    else
      for (const bytes of chunksOf(sliceRange(disk, offset, length))) {
        checkpoint();
        crc = crc32(bytes, crc);
      }
  }
  return crc;
}

const needsSum = ({ codec }: Chunk): boolean => !SELF_CHECKING.includes(codec) && codec !== 'lost';

/** `isThorough` lifts the limits. A wrong checksum casts doubt on each chunk that has no check of its own. */
export function checkSums(
  checking: Checking,
  { chunks = [], sums }: Disk,
  isThorough: boolean,
): { faults: Fault[]; notes: string[] } {
  const { table } = checking;
  const faults: Fault[] = [];
  const notes = new Set<string>();
  if (!sums) return { faults, notes: [] };
  const indexes = new Map(chunks.map((chunk, index) => [chunk, index]));
  const indexOf = (chunk: Chunk): number => indexes.get(chunk) as number;
  const check = ({ chunks: summed, crc }: ChunkSum): void => {
    const length = totalLength(summed.filter(({ codec }) => codec !== 'zeros'));
    const unchecked = summed.filter(needsSum);
    if (!isThorough && length > (unchecked.length > 0 ? MOST_CHECKED : MOST_CHECKED_TWICE)) {
      const note = `The DMG's checksum was not checked, since it holds more than ${formatSize(MOST_CHECKED)}. --salvage checks it.`;
      if (unchecked.length > 0) notes.add(note);
      return;
    }
    if (crcOf(checking, summed.map(indexOf)) === crc) return;
    // A chunk that cannot be expanded explains the wrong sum, and fails only its own files.
    if (summed.some((chunk) => table.codecs[indexOf(chunk)] === 'lost')) {
      if (unchecked.length > 0) notes.add("The DMG's checksum cannot be checked without its damaged chunks.");
      return;
    }
    notes.add("The DMG's checksum is wrong: it was changed or damaged after it was made.");
    const place = 'a partition whose checksum is wrong';
    for (const chunk of unchecked) faults.push({ ...spanOf(table, indexOf(chunk)), place });
  };
  sums.forEach(check);
  const summed = new Set(sums.flatMap((sum) => sum.chunks));
  if (chunks.some((chunk) => needsSum(chunk) && !summed.has(chunk)))
    notes.add('The DMG has no CRC-32 checksum, so changed bytes in it would not show.');
  return { faults, notes: [...notes] };
}

export function lostChunksNote(count: number): string {
  return `${counted(count, 'chunk')} of the image cannot be read, and any file that lies there fails.`;
}
