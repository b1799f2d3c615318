import { encode } from 'fast-png';
import type { Raster } from './raster';

const channelsOf = (pixel: number): number[] => [(pixel >> 16) & 0xff, (pixel >> 8) & 0xff, pixel & 0xff];

/** Undefined when a palette cannot hold its colours. */
function indexed({ pixels }: Raster): { data: Uint8Array; palette: number[][] } | undefined {
  const data = new Uint8Array(pixels.length);
  const indexes = new Map<number, number>();
  for (let at = 0, last = -1, index = 0; at < pixels.length; at++) {
    const pixel = pixels[at] as number;
    if (pixel >> 24 !== 0) return undefined;
    if (pixel !== last) {
      index = indexes.get(pixel) ?? indexes.size;
      if (index === 256) return undefined;
      if (index === indexes.size) indexes.set(pixel, index);
      last = pixel;
    }
    data[at] = index;
  }
  return { data, palette: [...indexes.keys()].map(channelsOf) };
}

export function encodePng(raster: Raster): Uint8Array {
  const { width, height, pixels } = raster;
  const few = indexed(raster);
  if (few) return encode({ width, height, channels: 1, ...few });
  const channels = pixels.some((pixel) => pixel >> 24 !== 0) ? 4 : 3;
  const data = new Uint8Array(pixels.length * channels);
  for (let index = 0, at = 0; index < pixels.length; index++) {
    const pixel = pixels[index] as number;
    data[at++] = pixel >> 16;
    data[at++] = pixel >> 8;
    data[at++] = pixel;
    if (channels === 4) data[at++] = ~pixel >> 24;
  }
  return encode({ width, height, channels, data });
}
