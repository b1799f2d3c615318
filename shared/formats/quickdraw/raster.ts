import { CONTENT_LIMITS, requireWithin } from '../content-limits';
import { damaged } from '../cursor';

/** A pixel is `0xTTRRGGBB`, where T is transparency: a plain `0xRRGGBB` is opaque. */
export interface Raster {
  width: number;
  height: number;
  pixels: Int32Array;
}

export const BLACK = 0x000000;
export const WHITE = 0xffffff;
export const CLEAR = -1;

export function requireSize(width: number, height: number): void {
  if (width <= 0 || height <= 0) throw damaged('Its picture has no size.');
  requireWithin(width * height, CONTENT_LIMITS.pixels, 'pixel');
}

export function newRaster(width: number, height: number, colour = BLACK): Raster {
  requireSize(width, height);
  const pixels = new Int32Array(width * height);
  return { width, height, pixels: colour === BLACK ? pixels : pixels.fill(colour) };
}

export function rasterOfRgba(width: number, height: number, rgba: Uint8Array): Raster {
  const raster = newRaster(width, height);
  const byte = (at: number): number => rgba[at] as number;
  for (let index = 0, at = 0; at < rgba.length; at += 4)
    raster.pixels[index++] = (~byte(at + 3) << 24) | (byte(at) << 16) | (byte(at + 1) << 8) | byte(at + 2);
  return raster;
}

/** Several small images in one row. */
export function sideBySide(rasters: readonly Raster[]): Raster {
  const sheet = newRaster(
    rasters.reduce((sum, { width }) => sum + width, 0),
    rasters.reduce((most, { height }) => Math.max(most, height), 0),
    CLEAR,
  );
  let left = 0;
  for (const { width, height, pixels } of rasters) {
    for (let y = 0; y < height; y++)
      sheet.pixels.set(pixels.subarray(y * width, (y + 1) * width), y * sheet.width + left);
    left += width;
  }
  return sheet;
}
