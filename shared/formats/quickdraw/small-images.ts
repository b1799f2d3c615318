// Colour icons, cursors and patterns. Each is small, so it is decoded at once.
import { Cursor, damaged } from '../cursor';
import { heightOf } from './geometry';
import { bitMap, type PixelMap, readColourTable, readPixelMap, readRaster } from './pixel-map';
import { BLACK, CLEAR, type Raster, sideBySide } from './raster';

/** `inverts` marks pixels outside the mask that a cursor shows all the same, by inverting the screen. */
function masked(image: Raster, mask: Raster, inverts?: Raster): Raster {
  const pixels = image.pixels.map((pixel, index) => {
    const [x, y] = [index % image.width, Math.floor(index / image.width)];
    if (x < mask.width && mask.pixels[y * mask.width + x] === BLACK) return pixel;
    return inverts?.pixels[index] === BLACK ? BLACK : CLEAR;
  });
  return { ...image, pixels };
}

function readMap(cursor: Cursor, isColour: boolean): PixelMap {
  cursor.skip(4);
  return readPixelMap(cursor, isColour);
}

/** `cicn`: three maps, then the mask's bits, the black and white bits, the colours and the pixels. */
export function decodeColourIcon(bytes: Uint8Array): Raster {
  const cursor = new Cursor(bytes);
  const [map, maskMap, plainMap] = [readMap(cursor, true), readMap(cursor, false), readMap(cursor, false)];
  cursor.skip(4);
  const mask = maskMap.rowBytes > 0 ? readRaster(cursor, maskMap) : undefined;
  cursor.skip(plainMap.rowBytes * heightOf(plainMap.bounds));
  const image = readRaster(cursor, { ...map, colours: readColourTable(cursor) });
  // An empty mask would hide the icon.
  return mask?.pixels.includes(BLACK) ? masked(image, mask) : image;
}

/** A colour cursor or pattern starts with its kind, and the offsets of its map and its pixels. */
function offsetRaster(bytes: Uint8Array): Raster {
  const head = new Cursor(bytes, 2);
  const map = readMap(new Cursor(bytes, head.uint32()), true);
  const colours = map.depth > 8 ? [] : readColourTable(new Cursor(bytes, map.tableOffset));
  return readRaster(new Cursor(bytes, head.uint32()), { ...map, colours });
}

/** `CURS`, or `crsr` when `isColour`. */
export function decodeCursor(bytes: Uint8Array, isColour: boolean): Raster {
  const cursor = new Cursor(bytes, isColour ? 20 : 0);
  const plain = readRaster(cursor, bitMap(16, 16));
  const mask = readRaster(cursor, bitMap(16, 16));
  return masked(isColour ? offsetRaster(bytes) : plain, mask, plain);
}

export function readPattern(cursor: Cursor): Raster {
  return readRaster(cursor, bitMap(8, 8));
}

/** `ppat`. Kind 1 has pixels of its own; the others have only their black and white pattern. */
export function decodeColourPattern(bytes: Uint8Array): Raster {
  return new Cursor(bytes).uint16() & 1 ? offsetRaster(bytes) : readPattern(new Cursor(bytes, 20));
}

function row(count: number, read: (index: number) => Raster): Raster {
  if (count === 0) throw damaged('It holds no image.');
  return sideBySide(Array.from({ length: count }, (_, index) => read(index)));
}

/** `PAT#`. */
export function decodePatternList(bytes: Uint8Array): Raster {
  const cursor = new Cursor(bytes);
  return row(cursor.uint16(), () => readPattern(cursor));
}

/** `ppt#`: a count, and the offset of each `ppat`. */
export function decodeColourPatternList(bytes: Uint8Array): Raster {
  const cursor = new Cursor(bytes);
  const starts = Array.from({ length: cursor.uint16() }, () => cursor.uint32());
  if (starts.some((start, index) => start <= (starts[index - 1] ?? 0)))
    throw damaged('Its patterns overlap.');
  return row(starts.length, (index) => decodeColourPattern(bytes.subarray(starts[index], starts[index + 1])));
}

/** `SICN`: any number of 16×16 icons. */
export function decodeSmallIcons(bytes: Uint8Array): Raster {
  const cursor = new Cursor(bytes);
  return row(bytes.length >> 5, () => readRaster(cursor, bitMap(16, 16)));
}
