import { Cursor, damaged } from '../cursor';

export interface Point {
  x: number;
  y: number;
}

export interface Rect {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** From each row's `y` down, everything right of each of its `xs` changes between inside and outside. */
export interface Region {
  bounds: Rect;
  /** Empty when the region is all of its bounds. */
  rows: { y: number; xs: number[] }[];
}

export const widthOf = ({ left, right }: Rect): number => right - left;
export const heightOf = ({ top, bottom }: Rect): number => bottom - top;
export const isEmpty = (rect: Rect): boolean => widthOf(rect) <= 0 || heightOf(rect) <= 0;

export function intersection(a: Rect, b: Rect): Rect {
  return {
    top: Math.max(a.top, b.top),
    left: Math.max(a.left, b.left),
    bottom: Math.min(a.bottom, b.bottom),
    right: Math.min(a.right, b.right),
  };
}

export function moved({ top, left, bottom, right }: Rect, { x, y }: Point): Rect {
  return { top: top + y, left: left + x, bottom: bottom + y, right: right + x };
}

export function readPoint(cursor: Cursor): Point {
  return { y: cursor.int16(), x: cursor.int16() };
}

export function readRect(cursor: Cursor): Rect {
  return { top: cursor.int16(), left: cursor.int16(), bottom: cursor.int16(), right: cursor.int16() };
}

/** A region or a polygon starts with a length that counts itself, then its bounds. */
function readSized(cursor: Cursor): Cursor {
  const length = cursor.uint16();
  if (length < 10) throw damaged('A shape in it is shorter than its own header.');
  return new Cursor(cursor.take(length - 2));
}

const LIST_END = 0x7fff;

export function readRegion(cursor: Cursor): Region {
  const body = readSized(cursor);
  const region: Region = { bounds: readRect(body), rows: [] };
  while (body.left >= 2) {
    const y = body.int16();
    if (y === LIST_END) break;
    const xs: number[] = [];
    for (let x = body.int16(); x !== LIST_END; x = body.int16()) xs.push(x);
    region.rows.push({ y, xs });
  }
  return region;
}

export function readPolygon(cursor: Cursor): Point[] {
  const body = readSized(cursor);
  readRect(body);
  return Array.from({ length: body.left >> 2 }, () => readPoint(body));
}

/** Gives, for rows asked from the top down, which of the columns from `left` to `right` are inside. */
export function regionScanner(
  { bounds, rows }: Region,
  left: number,
  right: number,
): (y: number) => Uint8Array {
  const edges = [bounds.left, bounds.right];
  const changes = rows.length > 0 ? rows : [bounds.top, bounds.bottom].map((y) => ({ y, xs: edges }));
  const flips = new Uint8Array(right - left);
  const inside = new Uint8Array(right - left);
  let next = 0;
  return (y) => {
    const first = next;
    for (let row = changes[next]; row && row.y <= y; row = changes[++next])
      for (const x of row.xs) if (x < right) (flips[Math.max(0, x - left)] as number) ^= 1;
    if (next > first) flips.reduce((state, flip, at) => (inside[at] = state ^ flip), 0);
    return inside;
  };
}
