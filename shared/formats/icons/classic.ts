// Icons of 1, 4 and 8 bits a pixel. The `#` member of each size holds a 1-bit image, then the mask for all.
import { isAllZero } from '../../model/bytes';
import type { FindMember, IconImage } from './icon-image';
import { type PaletteDepth, PALETTES } from './palettes';

interface Shape {
  width: number;
  height: number;
  depth: PaletteDepth;
  maskType?: string;
}

function family(maskType: string, stem: string, width: number, height: number): [string, Shape][] {
  return [
    [maskType, { width, height, depth: 1, maskType }],
    [`${stem}4`, { width, height, depth: 4, maskType }],
    [`${stem}8`, { width, height, depth: 8, maskType }],
  ];
}

const SHAPES = new Map<string, Shape>([
  ...family('ICN#', 'icl', 32, 32),
  ...family('ics#', 'ics', 16, 16),
  ...family('icm#', 'icm', 16, 12),
  ...family('ich#', 'ich', 48, 48),
  ...family('kcs#', 'kcs', 16, 16),
  ['ICON', { width: 32, height: 32, depth: 1 }],
  ['SICN', { width: 16, height: 16, depth: 1 }],
]);

export const CLASSIC_ICON_TYPES = [...SHAPES.keys()];
/** No classic icon needs more: 48×48 at 8 bits. */
export const MAX_CLASSIC_BYTES = 48 * 48;

function pixelAt(bytes: Uint8Array, index: number, depth: PaletteDepth): number {
  const bit = index * depth;
  return ((bytes[bit >> 3] ?? 0) >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
}

/** One alpha value a pixel from the second half of a `#` member. An empty mask would hide the icon. */
export function oneBitAlpha(member: Uint8Array | undefined, pixels: number): Uint8Array | undefined {
  const mask = member?.subarray(pixels / 8, pixels / 4);
  if (mask?.length !== pixels / 8 || isAllZero(mask)) return undefined;
  return Uint8Array.from({ length: pixels }, (_, index) => pixelAt(mask, index, 1) * 0xff);
}

/** Undefined for another type, or too few bytes. With no mask the icon is opaque. */
export function decodeClassicIcon(type: string, find: FindMember): IconImage | undefined {
  const shape = SHAPES.get(type);
  const stored = shape && find(type);
  if (!shape || !stored) return undefined;
  const { width, height, depth, maskType } = shape;
  const pixels = width * height;
  if (stored.length < (pixels * depth) / 8) return undefined;
  const alpha = maskType ? oneBitAlpha(find(maskType), pixels) : undefined;
  const bytes = new Uint8Array(pixels * 4);
  for (let index = 0; index < pixels; index++) {
    const colour = PALETTES[depth][pixelAt(stored, index, depth)] ?? 0;
    bytes.set([colour >> 16, (colour >> 8) & 0xff, colour & 0xff, alpha?.[index] ?? 0xff], index * 4);
  }
  return { type, width, height, depth, encoding: 'rgba', bytes };
}

/** Entry 5 is an `ICN#`, with or without its mask. */
export function decodeIconEntry(entry: Uint8Array): IconImage | undefined {
  return decodeClassicIcon('ICN#', () => entry);
}
