import { Cursor, damaged } from '../cursor';
import { readColour } from '../quickdraw/pixel-map';
import { fontName, type TextStyle } from './text-style';

export interface StyleRun extends TextStyle {
  /** Counts stored bytes, not characters. */
  start: number;
}

/** TextEdit's `styl`: a count, then 20 bytes for each run. */
export function decodeStyleRuns(bytes: Uint8Array): StyleRun[] {
  const cursor = new Cursor(bytes);
  let previous = 0;
  return Array.from({ length: cursor.uint16() }, () => {
    const start = cursor.uint32();
    if (start < previous) throw damaged('Its styles are out of order.');
    previous = start;
    cursor.skip(4);
    const [font, face, size] = [fontName(cursor.uint16()), cursor.uint16() >> 8, cursor.uint16()];
    return { start, font, face, size, colour: readColour(cursor) };
  });
}
