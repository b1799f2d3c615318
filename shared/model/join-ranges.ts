import { type ByteRange, EMPTY_RANGE, lazyRange } from './bytes';

/** The first index whose end lies past `position`, or `count` if there is none. Ends rise. */
export function indexAt(position: number, count: number, endOf: (index: number) => number): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (endOf(middle) > position) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Fills `target` from one part, starting `position` bytes into it. */
type PartReader = (index: number, target: Uint8Array, position: number) => void;

/** Parts that follow each other, as one range. `ends` says where in it each part ends. */
export function rangeOfParts(ends: ArrayLike<number>, readPart: PartReader, head?: Uint8Array): ByteRange {
  const endOf = (index: number): number => ends[index] ?? 0;
  const read = (target: Uint8Array, position: number): void => {
    for (let done = 0, index = indexAt(position, ends.length, endOf); done < target.length; index++) {
      const count = Math.min(endOf(index) - position - done, target.length - done);
      readPart(index, target.subarray(done, done + count), position + done - endOf(index - 1));
      done += count;
    }
  };
  return lazyRange(endOf(ends.length - 1), read, head);
}

export function endsOf(parts: readonly { length: number }[]): number[] {
  let end = 0;
  return parts.map(({ length }) => (end += length));
}

export function joinRanges(ranges: readonly ByteRange[]): ByteRange {
  const [first = EMPTY_RANGE] = ranges;
  if (ranges.length <= 1) return first;
  return rangeOfParts(endsOf(ranges), (index, target, at) => ranges[index]?.readInto(target, at), first.head);
}
