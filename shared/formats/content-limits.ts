import { TwoforkError } from '../model/errors';
import { counted } from '../model/text';

/** What the converters will decode. Each is checked before memory is taken. docs/export.md states them. */
export const CONTENT_LIMITS = {
  pixels: 50_000_000,
  /** Of a compressed sound. Others are copied a piece at a time, whatever their length. */
  samples: 100_000_000,
  /** A picture, text or clipping, which is read whole. */
  fileBytes: 256_000_000,
  xmlBytes: 16_000_000,
  /** No resource fork can hold more than this. */
  expandedBytes: 2 ** 24,
  expandedForkBytes: 64_000_000,
  expansionRatio: 1000,
  shapes: 500_000,
  /** In a picture's polygons and regions, each time that they are drawn. */
  points: 5_000_000,
  patternPixels: 256 * 256,
} as const;

/** `noun` is singular: `pixel`. */
export function requireWithin(count: number, limit: number, noun: string): void {
  if (count <= limit) return;
  throw new TwoforkError(
    'limit',
    `It has ${counted(count, noun)}, and the limit is ${counted(limit, noun)}.`,
    'Open it with another program.',
  );
}
