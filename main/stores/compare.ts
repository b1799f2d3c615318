import { type ByteRange, readBytes } from '../../shared/model/bytes';
import { sameTime } from '../../shared/model/dates';
import { type Difference, metadataDifferences, sameName } from '../../shared/model/differences';
import type { MacFile } from '../../shared/model/mac-file';

const BLOCK_LENGTH = 512 * 1024;

/** Called after each block of a long comparison or copy, with the block's length. */
export type OnBlock = (bytes: number) => void;

export function sameContent(first: ByteRange, second: ByteRange, onBlock?: OnBlock): boolean {
  if (first === second) return true;
  if (first.length !== second.length) return false;
  if (first.length <= BLOCK_LENGTH) return Buffer.compare(readBytes(first), readBytes(second)) === 0;
  const left = Buffer.allocUnsafe(BLOCK_LENGTH);
  const right = Buffer.allocUnsafe(BLOCK_LENGTH);
  for (let position = 0; position < first.length; position += BLOCK_LENGTH) {
    const length = Math.min(BLOCK_LENGTH, first.length - position);
    first.readInto(left.subarray(0, length), position);
    second.readInto(right.subarray(0, length), position);
    if (left.compare(right, 0, length, 0, length) !== 0) return false;
    onBlock?.(length);
  }
  return true;
}

export interface Comparison {
  /** Compare the modification times too. Dates stored in entries are always compared. */
  times?: boolean;
  onBlock?: OnBlock;
}

/** Everything in which two Mac files differ, however each is stored. */
export function differences(
  first: MacFile,
  second: MacFile,
  { times, onBlock }: Comparison = {},
): Difference[] {
  const found = metadataDifferences(first, second);
  const note = (same: boolean, what: string): void => {
    if (!same) found.push({ what, how: 'changed' });
  };
  note(first.kind === second.kind, 'the kind (file or folder)');
  note(sameName(first.name, second.name), 'the name');
  note(!times || sameTime(first.modifiedMs, second.modifiedMs), 'the modification date');
  note(sameContent(first.resourceFork, second.resourceFork, onBlock), 'the resource fork');
  note(sameContent(first.dataFork, second.dataFork, onBlock), 'the data fork');
  return found;
}
