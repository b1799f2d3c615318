// The pixels of a picture's bitmaps and colour patterns.
import { CONTENT_LIMITS, requireWithin } from '../content-limits';
import { Cursor, damaged } from '../cursor';
import { heightOf, readRect, readRegion, widthOf } from '../quickdraw/geometry';
import { unpackBits, unpackedLength } from '../quickdraw/pack-bits';
import {
  type Channels,
  type PixelMap,
  rasterOfRows,
  readColour,
  readColourTable,
  readPixelMap,
  requireSound,
  usedRowBytes,
} from '../quickdraw/pixel-map';
import { newRaster, type Raster } from '../quickdraw/raster';
import { readPattern } from '../quickdraw/small-images';
import type { ImageMark } from './picture';

const PackType = { none: 1, noPadding: 2 };
const SHORTEST_PACKED_ROW = 8;
const LONGEST_ROW_WITH_BYTE_COUNT = 250;

function readPlainRows(cursor: Cursor, map: PixelMap, rowBytes: number, channels?: Channels): () => Raster {
  const bytes = cursor.take(rowBytes * heightOf(map.bounds));
  return () => rasterOfRows(map, (y) => bytes.subarray(y * rowBytes), channels);
}

/** A 32-bit row has each colour in turn, after the alpha if there is one. They may be padded as the row is. */
function planesOf({ bounds, rowBytes, planes }: PixelMap, firstRowLength: number): Channels {
  const count = planes === 4 ? 4 : 3;
  const gap = firstRowLength === count * (rowBytes >> 2) ? rowBytes >> 2 : widthOf(bounds);
  return { first: (count - 3) * gap, gap, step: 1 };
}

function readPackedRows(cursor: Cursor, map: PixelMap): () => Raster {
  const { bounds, depth, rowBytes } = map;
  const unit = depth === 16 ? 2 : 1;
  const nextRow = (from: Cursor): Uint8Array =>
    from.take(rowBytes > LONGEST_ROW_WITH_BYTE_COUNT ? from.uint16() : from.uint8());
  const { bytes, position } = cursor;
  const channels =
    depth === 32 ? planesOf(map, unpackedLength(nextRow(new Cursor(bytes, position)), unit)) : undefined;
  const needed = channels ? channels.first + 2 * channels.gap + widthOf(bounds) : usedRowBytes(map);
  for (let y = 0; y < heightOf(bounds); y++)
    if (unpackedLength(nextRow(cursor), unit) < needed)
      throw damaged(`Row ${y + 1} of its pixels is cut short.`);
  return () => {
    const rows = new Cursor(bytes, position);
    const row = new Uint8Array(needed);
    const unpackNext = (): Uint8Array => {
      unpackBits(nextRow(rows), row, unit);
      return row;
    };
    return rasterOfRows(map, unpackNext, channels);
  };
}

/** Checks every row, so the function that it returns cannot fail. */
function readRows(cursor: Cursor, map: PixelMap, mayBePacked: boolean): () => Raster {
  requireSound(map);
  const { depth, packType, rowBytes } = map;
  if (!mayBePacked || rowBytes < SHORTEST_PACKED_ROW || (depth > 8 && packType === PackType.none))
    return readPlainRows(cursor, map, rowBytes);
  if (depth === 32 && packType === PackType.noPadding)
    return readPlainRows(cursor, map, (rowBytes >> 2) * 3, { first: 0, gap: 1, step: 3 });
  return readPackedRows(cursor, map);
}

/** Opcodes 90, 91 and 98 to 9B. An odd one has a mask. */
export function readBits(cursor: Cursor, opcode: number): { mark: ImageMark; mode: number } {
  const isDirect = opcode >= 0x9a;
  if (isDirect) cursor.skip(4);
  const map = readPixelMap(cursor, isDirect);
  if (map.isColour && !isDirect) map.colours = readColourTable(cursor);
  if (isDirect && map.depth <= 8) throw damaged('Its pixels have no colour table.');
  const [from, to, mode] = [readRect(cursor), readRect(cursor), cursor.uint16()];
  const mask = opcode & 1 ? readRegion(cursor) : undefined;
  const image = { bounds: map.bounds, raster: readRows(cursor, map, opcode >= 0x98) };
  return { mark: { kind: 'image', image, from, to, mask }, mode };
}

const PatternKind = { pixels: 1, colour: 2 };

/** `isColour` is false when it holds only the black and white pattern that every kind starts with. */
export function readColourPattern(cursor: Cursor): { raster: Raster; isColour: boolean } {
  const kind = cursor.uint16();
  const plain = readPattern(cursor);
  if (kind === PatternKind.colour) return { raster: newRaster(1, 1, readColour(cursor)), isColour: true };
  if (kind !== PatternKind.pixels) return { raster: plain, isColour: false };
  const map = readPixelMap(cursor, true);
  requireWithin(widthOf(map.bounds) * heightOf(map.bounds), CONTENT_LIMITS.patternPixels, 'pattern pixel');
  return { raster: readRows(cursor, { ...map, colours: readColourTable(cursor) }, true)(), isColour: true };
}
