import { type ByteRange, hasBytesAt, readBytes } from '../../model/bytes';

const FIRST_WINDOW = 1024;
const LAST_WINDOW = 256 * 1024;

/** Where `pattern` next starts, or -1. The window grows, so a near match costs little. */
export function findBytes(range: ByteRange, pattern: Uint8Array, from: number): number {
  const first = pattern[0] ?? 0;
  for (let start = from, step = FIRST_WINDOW; start < range.length;) {
    const window = readBytes(range, start, Math.min(step + pattern.length, range.length - start));
    for (let at = window.indexOf(first); at >= 0; at = window.indexOf(first, at + 1)) {
      if (hasBytesAt(window, at, pattern)) return start + at;
    }
    start += step;
    step = Math.min(step * 2, LAST_WINDOW);
  }
  return -1;
}
