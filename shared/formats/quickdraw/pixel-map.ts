// BitMap, PixMap and ColorTable, as pictures, icons, cursors and patterns store them.
import { type Cursor, damaged } from '../cursor';
import { heightOf, readRect, type Rect, widthOf } from './geometry';
import { BLACK, newRaster, type Raster, requireSize, WHITE } from './raster';

export interface PixelMap {
  bounds: Rect;
  rowBytes: number;
  /** A PixMap, which has a colour table or direct colour. Otherwise it is black and white. */
  isColour: boolean;
  depth: number;
  packType: number;
  /** Of 32-bit pixels: 3, or 4 with alpha. */
  planes: number;
  /** Where a resource has its colour table. */
  tableOffset: number;
  colours: readonly number[];
}

const DEPTHS = [1, 2, 4, 8, 16, 32];

export function bitMap(width: number, height: number, rowBytes = width / 8): PixelMap {
  const bounds = { top: 0, left: 0, bottom: height, right: width };
  const colours = [WHITE, BLACK];
  return { bounds, rowBytes, isColour: false, depth: 1, packType: 0, planes: 1, tableOffset: 0, colours };
}

/** From `rowBytes` on: the caller skips the base address, where there is one. */
export function readPixelMap(cursor: Cursor, isAlwaysColour = false): PixelMap {
  const flags = cursor.uint16();
  const map = { ...bitMap(0, 0, flags & 0x7fff), bounds: readRect(cursor) };
  if (!isAlwaysColour && flags < 0x8000) return map;
  cursor.skip(2);
  const packType = cursor.uint16();
  cursor.skip(14);
  const depth = cursor.uint16();
  const planes = cursor.uint16();
  cursor.skip(6);
  const tableOffset = cursor.uint32();
  cursor.skip(4);
  if (!DEPTHS.includes(depth)) throw damaged(`It claims ${depth} bits a pixel.`);
  return { ...map, isColour: true, depth, packType, planes, tableOffset };
}

export function readColour(cursor: Cursor): number {
  return ((cursor.uint16() >> 8) << 16) | (cursor.uint16() & 0xff00) | (cursor.uint16() >> 8);
}

const DEVICE_TABLE = 0x8000;

export function readColourTable(cursor: Cursor): number[] {
  cursor.skip(4);
  const flags = cursor.uint16();
  const count = (cursor.uint16() + 1) & 0xffff;
  const entries = Array.from({ length: count }, () => ({
    value: cursor.uint16(),
    colour: readColour(cursor),
  }));
  // A device's table is in order, and its values mean something else. Some writers leave out that flag.
  const isInOrder = flags & DEVICE_TABLE || entries.every(({ value }) => value === entries[0]?.value);
  const colours = new Array<number>(256).fill(BLACK);
  entries.forEach(({ value, colour }, index) => (colours[isInOrder ? index : value & 0xff] = colour));
  return colours;
}

/** The bytes of a row that hold pixels; `rowBytes` may add padding. */
export function usedRowBytes({ bounds, depth }: PixelMap): number {
  return Math.ceil((widthOf(bounds) * depth) / 8);
}

export function requireSound(map: PixelMap): void {
  requireSize(widthOf(map.bounds), heightOf(map.bounds));
  if (map.rowBytes < usedRowBytes(map)) throw damaged('Its rows are too short for its width.');
}

/** Where red is in a row of 32-bit pixels, how far on green and blue are, and how far on the next pixel is. */
export interface Channels {
  first: number;
  gap: number;
  step: number;
}

const PADDED_RGB: Channels = { first: 1, gap: 1, step: 4 };
const eightBits = (five: number): number => ((five & 31) << 3) | ((five & 31) >> 2);

export function rasterOfRows(map: PixelMap, rowAt: (y: number) => Uint8Array, channels = PADDED_RGB): Raster {
  const { bounds, depth, colours } = map;
  const raster = newRaster(widthOf(bounds), heightOf(bounds));
  const { width, height, pixels } = raster;
  const { first, gap, step } = channels;
  for (let y = 0, to = 0; y < height; y++) {
    const row = rowAt(y);
    if (depth === 32) {
      for (let x = 0, at = first; x < width; x++, at += step)
        pixels[to++] =
          ((row[at] as number) << 16) | ((row[at + gap] as number) << 8) | (row[at + 2 * gap] as number);
    } else if (depth === 16) {
      for (let at = 0; at < width * 2; at += 2) {
        const word = ((row[at] as number) << 8) | (row[at + 1] as number);
        pixels[to++] = (eightBits(word >> 10) << 16) | (eightBits(word >> 5) << 8) | eightBits(word);
      }
    } else {
      for (let bit = 0; bit < width * depth; bit += depth) {
        const index = ((row[bit >> 3] as number) >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
        pixels[to++] = colours[index] as number;
      }
    }
  }
  return raster;
}

/** Rows that are not packed. */
export function readRaster(cursor: Cursor, map: PixelMap): Raster {
  requireSound(map);
  const { rowBytes, bounds } = map;
  const bytes = cursor.take(rowBytes * heightOf(bounds));
  return rasterOfRows(map, (y) => bytes.subarray(y * rowBytes));
}
