import { type ByteRange, EMPTY_RANGE, lazyRange } from './bytes';

export function joinRanges(ranges: readonly ByteRange[]): ByteRange {
  const [first = EMPTY_RANGE] = ranges;
  if (ranges.length <= 1) return first;
  const ends: number[] = [];
  let length = 0;
  for (const range of ranges) ends.push((length += range.length));
  const indexAt = (position: number): number => {
    let low = 0;
    for (let high = ends.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if ((ends[middle] as number) > position) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  const read = (target: Uint8Array, position: number): void => {
    for (let done = 0, index = indexAt(position); done < target.length; index++) {
      const range = ranges[index] as ByteRange;
      const left = (ends[index] as number) - position - done;
      const count = Math.min(left, target.length - done);
      range.readInto(target.subarray(done, done + count), range.length - left);
      done += count;
    }
  };
  return lazyRange(length, read, first.head);
}
