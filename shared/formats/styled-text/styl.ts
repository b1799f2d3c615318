import { Cursor, damaged } from '../cursor';
import { scriptOfFamily } from '../font-family/family';
import { readColour } from '../quickdraw/pixel-map';
import { fontName, type TextStyle } from './text-style';

export interface StyleRun extends TextStyle {
  /** Counts stored bytes, not characters. */
  start: number;
  /** That of its font, which tells its encoding. */
  script: number;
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
    const [family, face, size] = [cursor.uint16(), cursor.uint16() >> 8, cursor.uint16()];
    return {
      start,
      script: scriptOfFamily(family),
      font: fontName(family),
      face,
      size,
      colour: readColour(cursor),
    };
  });
}

export interface Span {
  text: string;
  style: TextStyle;
}

const PLAIN: StyleRun = { start: 0, script: 0, font: fontName(1), face: 0, size: 0, colour: 0 };

export function spansOf(
  bytes: Uint8Array,
  runs: StyleRun[],
  decode: (bytes: Uint8Array, script: number) => string,
): Span[] {
  return [PLAIN, ...runs].map((run, index) => ({
    text: decode(bytes.subarray(run.start, runs[index]?.start), run.script),
    style: run,
  }));
}
