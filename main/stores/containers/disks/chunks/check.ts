// Checks a chunked disk when it is listed, as far as that can be done without a long wait.
import type { Codec } from '../../../../../shared/formats/disk/chunks';
import type { Disk, Fault } from '../../../../../shared/formats/disk/disk';
import { type ByteRange, chunksOf, sliceRange, totalLength } from '../../../../../shared/model/bytes';
import { counted } from '../../../../../shared/model/text';
import { SELF_CHECKING } from './codecs';
import { type ChunkTable, spanOf } from './read';
import { SUM_METHODS, type SumMethod } from './sums';

const MEBIBYTE = 1024 * 1024;
/** A checksum covers a whole partition, so listing waits for it. */
const MOST_CHECKED = 1024 * MEBIBYTE;
/** For a partition whose chunks are covered by another check. */
const MOST_CHECKED_TWICE = 64 * MEBIBYTE;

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

function sumOfRange(range: ByteRange, method: SumMethod, crc: number, checkpoint: () => void): number {
  for (const bytes of chunksOf(range)) {
    checkpoint();
    crc = method.add(bytes, crc);
  }
  return crc;
}

function sumOfChunks(
  { disk, table, checkpoint }: Checking,
  indexes: readonly number[],
  method: SumMethod,
): number {
  return indexes.reduce((crc, index) => {
    const { offset, length } = spanOf(table, index);
    const isBlank = table.codecs[index] === 'zeros' || table.codecs[index] === 'lost';
    return isBlank
      ? method.addZeros(length, crc)
      : sumOfRange(sliceRange(disk, offset, length), method, crc, checkpoint);
  }, method.ofNothing);
}

const NOTES = {
  wrong: "The image's checksum is wrong: it was changed or damaged after it was made.",
  missing: 'The image has no checksum that Twofork can check, so changed bytes in it would not show.',
  tooLong:
    "The image's checksum was not checked, since it holds more than 1 GiB. Salvage (--salvage) checks it.",
  incomplete: "The image's checksum cannot be checked without its damaged chunks.",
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
      ? sumOfRange(sliceRange(file, storedSum.offset, storedSum.length), SUM_METHODS.crc32, 0, checkpoint) ===
        storedSum.crc
      : undefined;
  if (isStoredWhole === false) notes.add(NOTES.wrong);
  /** The chunks that no check has covered yet, and what to say if none does. */
  const unchecked = new Map(
    [...codecs.keys()].filter(needsSum).map((index) => [index, storedSum ? NOTES.tooLong : NOTES.missing]),
  );
  if (isStoredWhole) unchecked.clear();

  for (const { indexes, crc, method } of sums) {
    const length = totalLength(indexes.filter(hasData).map((index) => spanOf(table, index)));
    const needed = indexes.filter((index) => unchecked.has(index));
    if (!isThorough && length > (needed.length > 0 ? MOST_CHECKED : MOST_CHECKED_TWICE)) {
      for (const index of needed) unchecked.set(index, NOTES.tooLong);
      continue;
    }
    const isWhole = sumOfChunks(checking, indexes, SUM_METHODS[method]) === crc;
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
