import { type ByteRange, readBuffer } from '../../shared/model/bytes';
import { sameTime } from '../../shared/model/dates';
import { type Difference, metadataDifferences, sameName } from '../../shared/model/differences';
import type { MacFile } from '../../shared/model/mac-file';

const BLOCK_LENGTH = 256 * 1024;
/** One pair for all comparisons, since a new one for each keeps the garbage collector busy. */
let blocks: [Uint8Array, Uint8Array] | undefined;

/** Called after each block of a long comparison or copy, with the block's length. */
export type OnBlock = (bytes: number) => void;

export function sameContent(first: ByteRange, second: ByteRange, onBlock?: OnBlock): boolean {
  if (first === second) return true;
  if (first.length !== second.length) return false;
  if (first.bytes && second.bytes && first.length <= BLOCK_LENGTH)
    return Buffer.compare(first.bytes, second.bytes) === 0;
  const [left, right] = (blocks ??= [readBuffer(BLOCK_LENGTH), readBuffer(BLOCK_LENGTH)]);
  for (let position = 0; position < first.length; position += BLOCK_LENGTH) {
    const length = Math.min(BLOCK_LENGTH, first.length - position);
    const [ours, theirs] = [left.subarray(0, length), right.subarray(0, length)];
    first.readInto(ours, position);
    second.readInto(theirs, position);
    if (Buffer.compare(ours, theirs) !== 0) return false;
    onBlock?.(length);
  }
  return true;
}

export interface Comparison {
  /** Compare the modification times too. Dates stored in entries are always compared. */
  times?: boolean;
  onBlock?: OnBlock;
}

const changed = (what: string): Difference => ({ what, how: 'changed' });

/** Everything in which two Mac files differ, however each is stored. */
export function differences(
  first: MacFile,
  second: MacFile,
  { times, onBlock }: Comparison = {},
): Difference[] {
  const found = metadataDifferences(first, second);
  if (first.kind !== second.kind) found.push(changed('the kind (file or folder)'));
  if (!sameName(first.name, second.name)) found.push(changed('the name'));
  if (times && !sameTime(first.modifiedMs, second.modifiedMs)) found.push(changed('the modification date'));
  if (!sameContent(first.resourceFork, second.resourceFork, onBlock))
    found.push(changed('the resource fork'));
  if (!sameContent(first.dataFork, second.dataFork, onBlock)) found.push(changed('the data fork'));
  return found;
}
