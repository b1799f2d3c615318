// Checks a chunked disk when it is listed, as far as that can be done without a long wait.
import type { Codec } from '../../../../../shared/formats/disk/chunks';
import type { Disk, Fault } from '../../../../../shared/formats/disk/disk';
import { type ByteRange, chunksOf, sliceRange, totalLength } from '../../../../../shared/model/bytes';
import { counted } from '../../../../../shared/model/text';
import { crc32 } from '../../zip/crc32';
import { SELF_CHECKING } from './codecs';
import { type ChunkTable, spanOf } from './read';

const MEBIBYTE = 1024 * 1024;
/** A checksum covers a whole partition, so listing waits for it. */
const MOST_CHECKED = 1024 * MEBIBYTE;
/** For a partition whose chunks are covered by another check. */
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

function crcOfRange(range: ByteRange, crc: number, checkpoint: () => void): number {
  for (const bytes of chunksOf(range)) {
    checkpoint();
    crc = crc32(bytes, crc);
  }
  return crc;
}

function crcOfChunks({ disk, table, checkpoint }: Checking, indexes: readonly number[]): number {
  return indexes.reduce((crc, index) => {
    const { offset, length } = spanOf(table, index);
    const isBlank = table.codecs[index] === 'zeros' || table.codecs[index] === 'lost';
    return isBlank
      ? crc32OfZeros(length, crc)
      : crcOfRange(sliceRange(disk, offset, length), crc, checkpoint);
  }, 0);
}

const NOTES = {
  wrong: "The DMG's checksum is wrong: it was changed or damaged after it was made.",
  missing: 'The DMG has no CRC-32 checksum, so changed bytes in it would not show.',
  tooLong:
    "The DMG's checksum was not checked, since it holds more than 1 GiB. Salvage (--salvage) checks it.",
  incomplete: "The DMG's checksum cannot be checked without its damaged chunks.",
};

/** `file` holds the chunks. `isThorough` lifts the limits. */
export function checkSums(
  checking: Checking,
  file: ByteRange,
  { sums, storedSum }: Disk,
  isThorough: boolean,
): { faults: Fault[]; notes: string[] } {
  if (!sums) return { faults: [], notes: [] };
  const { table, checkpoint } = checking;
  const { codecs } = table;
  const hasData = (index: number): boolean => codecs[index] !== 'zeros' && codecs[index] !== 'lost';
  const needsSum = (index: number): boolean =>
    hasData(index) && !SELF_CHECKING.includes(codecs[index] as Codec);
  const [notes, doubted] = [new Set<string>(), [] as number[]];
  const isStoredWhole =
    storedSum && (isThorough || storedSum.length <= MOST_CHECKED)
      ? crcOfRange(sliceRange(file, storedSum.offset, storedSum.length), 0, checkpoint) === storedSum.crc
      : undefined;
  if (isStoredWhole === false) notes.add(NOTES.wrong);
  /** The chunks that no check has covered yet, and what to say if none does. */
  const unchecked = new Map(
    [...codecs.keys()].filter(needsSum).map((index) => [index, storedSum ? NOTES.tooLong : NOTES.missing]),
  );
  if (isStoredWhole) unchecked.clear();

  for (const { indexes, crc } of sums) {
    const length = totalLength(indexes.filter(hasData).map((index) => spanOf(table, index)));
    const needed = indexes.filter((index) => unchecked.has(index));
    if (!isThorough && length > (needed.length > 0 ? MOST_CHECKED : MOST_CHECKED_TWICE)) {
      for (const index of needed) unchecked.set(index, NOTES.tooLong);
      continue;
    }
    const isWhole = crcOfChunks(checking, indexes) === crc;
    for (const index of needed) unchecked.delete(index);
    if (isWhole) continue;
    // A chunk that cannot be expanded explains the wrong sum, and fails only its own files.
    if (indexes.some((index) => codecs[index] === 'lost')) {
      if (needed.length > 0) notes.add(NOTES.incomplete);
      continue;
    }
    notes.add(NOTES.wrong);
    // If each chunk has passed its own check, the table itself may be wrong.
    for (const index of needed.length > 0 ? needed : indexes) doubted.push(index);
  }
  for (const [index, note] of unchecked) {
    if (isStoredWhole === false) doubted.push(index);
    else notes.add(note);
  }
  const place = 'a part of the image whose checksum is wrong';
  return { faults: doubted.map((index) => ({ ...spanOf(table, index), place })), notes: [...notes] };
}

export function lostChunksNote(count: number): string {
  return `${counted(count, 'chunk')} of the image cannot be read, and any file that lies there fails.`;
}
