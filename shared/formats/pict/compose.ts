// A picture that is only bitmaps becomes one bitmap, at their own resolution.
import { CONTENT_LIMITS } from '../content-limits';
import {
  heightOf,
  intersection,
  isEmpty,
  moved,
  type Point,
  type Rect,
  regionScanner,
  widthOf,
} from '../quickdraw/geometry';
import { CLEAR, newRaster, type Raster, WHITE } from '../quickdraw/raster';
import type { ImageMark, Mark, Picture, Placing } from './picture';
import { inked } from './transfer';

type Placed = ImageMark & Placing;
type Bitmap = Placed & { image: { raster(): Raster } };

/** A frame may have this many pixels whatever is in it, and beyond that this many for each one stored. */
const FREE_PIXELS = 1_000_000;
const GROWTH = 16;

const pixelsIn = (rect: Rect): number => widthOf(rect) * heightOf(rect);
const isSame = (a: Rect, b: Rect): boolean =>
  a.top === b.top && a.left === b.left && a.bottom === b.bottom && a.right === b.right;
const isBitmap = (mark: Mark): mark is Bitmap =>
  mark.kind === 'image' && 'raster' in mark.image && mark.transfer.mix === undefined;

/** The picture's only mark, when that is an image which is shown whole and fills the frame. */
export function soleImage({ area, marks }: Picture): Placed | undefined {
  const [mark] = marks;
  if (mark?.kind !== 'image' || marks.length > 1) return undefined;
  const { image, from, to, origin, clip, mask = clip, transfer } = mark;
  const isUncut = [clip, mask].every(
    ({ bounds, rows }) => rows.length === 0 && isSame(intersection(bounds, to), to),
  );
  const isWhole = isSame(from, image.bounds) && isSame(to, moved(area, origin));
  return isWhole && isUncut && transfer.mode === 'copy' && transfer.mix === undefined ? mark : undefined;
}

function draw(canvas: Raster, area: Rect, mark: Bitmap): void {
  const { image, from, to, origin, clip, mask = clip, transfer } = mark;
  const local = moved(area, origin);
  const shown = intersection(intersection(to, local), intersection(clip.bounds, mask.bounds));
  if (isEmpty(shown)) return;
  const source = inked(image.raster(), transfer);
  const scale = { x: canvas.width / widthOf(area), y: canvas.height / heightOf(area) };
  const [left, right] = [shown.left, shown.right].map((x) => Math.round((x - local.left) * scale.x)) as [
    number,
    number,
  ];
  const [top, bottom] = [shown.top, shown.bottom].map((y) => Math.round((y - local.top) * scale.y)) as [
    number,
    number,
  ];
  // For the middle of each column of the canvas: where it is in the picture, and in the source.
  const columns = Float64Array.from(
    { length: right - left },
    (_, at) => local.left + (left + at + 0.5) / scale.x,
  );
  const inShown = Int32Array.from(columns, (x) => Math.floor(x) - shown.left);
  const inSource = Int32Array.from(columns, (x) =>
    Math.floor(from.left - image.bounds.left + ((x - to.left) * widthOf(from)) / widthOf(to)),
  );
  const clipAt = regionScanner(clip, shown.left, shown.right);
  const maskAt = regionScanner(mask, shown.left, shown.right);
  for (let row = top; row < bottom; row++) {
    const y = local.top + (row + 0.5) / scale.y;
    const sourceRow = Math.floor(
      from.top - image.bounds.top + ((y - to.top) * heightOf(from)) / heightOf(to),
    );
    if (sourceRow < 0 || sourceRow >= source.height) continue;
    const pixels = source.pixels.subarray(sourceRow * source.width, (sourceRow + 1) * source.width);
    const target = canvas.pixels.subarray(row * canvas.width + left);
    const [inClip, inMask] = [clipAt(y), maskAt(y)];
    for (let at = 0; at < columns.length; at++) {
      const x = inShown[at] as number;
      const pixel = pixels[inSource[at] as number] ?? CLEAR;
      if (pixel === CLEAR || !inClip[x] || !inMask[x]) continue;
      target[at] = transfer.mode === 'xor' ? (target[at] as number) ^ pixel : pixel;
    }
  }
}

/** Canvas pixels for each unit of the picture: enough to lose none of the finest bitmap's. */
function finestScale(bitmaps: Bitmap[]): Point {
  const finest = (size: (rect: Rect) => number): number =>
    bitmaps.reduce((most, { from, to }) => Math.max(most, size(from) / size(to)), 0);
  return { x: finest(widthOf), y: finest(heightOf) };
}

/** Undefined for a picture with shapes or text, and for one that is mostly empty frame. */
export function composer(picture: Picture): (() => Raster) | undefined {
  const { area, marks } = picture;
  if (!marks.every(isBitmap)) return undefined;
  const sole = soleImage(picture);
  if (sole && isBitmap(sole)) return () => inked(sole.image.raster(), sole.transfer);
  const scale = finestScale(marks);
  const width = Math.ceil(widthOf(area) * scale.x - 0.5);
  const height = Math.ceil(heightOf(area) * scale.y - 0.5);
  const stored = marks.reduce((sum, { image }) => sum + pixelsIn(image.bounds), 0);
  const drawn = marks.reduce((sum, { to }) => sum + pixelsIn(to) * scale.x * scale.y, 0);
  const affordable = FREE_PIXELS + GROWTH * stored;
  const pixels = width * height;
  if (pixels === 0 || Math.max(pixels, drawn) > affordable || pixels > CONTENT_LIMITS.pixels)
    return undefined;
  return () => {
    const canvas = newRaster(width, height, WHITE);
    for (const mark of marks) draw(canvas, area, mark);
    return canvas;
  };
}
