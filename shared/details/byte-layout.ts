import type { Extent } from './description';

/** The runs of a file of `length` bytes that none of `used` covers. */
export function holesBetween(used: readonly Extent[], length: number): Extent[] {
  const holes: Extent[] = [];
  let reached = 0;
  const inFile = used.filter((extent) => extent.length > 0 && extent.offset < length);
  for (const extent of [...inFile.sort((a, b) => a.offset - b.offset), { offset: length, length: 0 }]) {
    if (extent.offset > reached) holes.push({ offset: reached, length: extent.offset - reached });
    reached = Math.max(reached, extent.offset + extent.length);
  }
  return holes;
}
