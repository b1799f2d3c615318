// The `FONT` and `NFNT` resources: one size of a font, with all its glyphs side by side in one image.
import { uint16At, viewOf } from '../../model/bytes';
import { TwoforkError } from '../../model/errors';

export interface BitmapGlyph {
  /** Undefined for the glyph that stands in for missing characters. */
  code: number | undefined;
  advance: number;
  /** From the pen to the left edge of its image. */
  left: number;
  width: number;
  /** From the top. The first pixel of a row is the high bit of its first byte. */
  rows: Uint8Array[];
}

export interface BitmapFont {
  ascent: number;
  descent: number;
  height: number;
  glyphs: BitmapGlyph[];
}

export const BITMAP_FONT_HEADER_LENGTH = 26;
const DEPTH_BITS = 0x0c;
const NO_GLYPH = 0xffff;

function damaged(cause: string): TwoforkError {
  return new TwoforkError('damaged', `The bitmap font is damaged: ${cause}.`, 'Get another copy of it.');
}

/** Others only name a family, or stand for bitmaps that lie in an `sfnt`. */
export function holdsGlyphs(header: Uint8Array): boolean {
  return header.length >= BITMAP_FONT_HEADER_LENGTH && uint16At(header, 24) !== 0;
}

function cutRow(row: Uint8Array, start: number, width: number): Uint8Array {
  const bits = new Uint8Array((width + 7) >> 3);
  for (let index = 0; index < bits.length; index++) {
    const pair = uint16At(row, (start >> 3) + index) << (start & 7);
    const kept = Math.min(8, width - index * 8);
    bits[index] = (pair >> 8) & (0xff00 >> kept);
  }
  return bits;
}

export function decodeBitmapFont(bytes: Uint8Array): BitmapFont {
  if (!holdsGlyphs(bytes)) throw damaged('it has no glyphs');
  const field = (index: number): number => viewOf(bytes).getInt16(index * 2);
  if (field(0) & DEPTH_BITS)
    throw new TwoforkError(
      'unsupported',
      'The bitmap font is in colour or greys, which BDF cannot hold.',
      "Use its family's black-and-white font of the same size.",
    );
  const [first, last, kern, height, rowLength] = [field(1), field(2), field(4), field(7), field(12) * 2];
  if (first < 0 || last < first || last > 0xff) throw damaged(`its characters run from ${first} to ${last}`);
  if (height <= 0 || rowLength < 0) throw damaged('its image has no size');

  // The glyph for missing characters follows the last one.
  const count = last - first + 2;
  const locationsAt = BITMAP_FONT_HEADER_LENGTH + height * rowLength;
  // In a large font, the field of the negated descent holds the high word of this offset.
  const widthsAt = 16 + (Math.max(0, field(5)) * 0x10000 + uint16At(bytes, 16)) * 2;
  if (Math.max(locationsAt + (count + 1) * 2, widthsAt + count * 2) > bytes.length)
    throw damaged('it is cut short');

  const image = Array.from({ length: height }, (_, row) => BITMAP_FONT_HEADER_LENGTH + row * rowLength).map(
    (start) => bytes.subarray(start, start + rowLength),
  );
  const glyphs: BitmapGlyph[] = [];
  let allWidths = 0;
  for (let index = 0; index < count; index++) {
    const metrics = uint16At(bytes, widthsAt + index * 2);
    if (metrics === NO_GLYPH) continue;
    const code = index < count - 1 ? first + index : undefined;
    const start = uint16At(bytes, locationsAt + index * 2);
    const width = uint16At(bytes, locationsAt + index * 2 + 2) - start;
    if (width < 0 || start + width > rowLength * 8) {
      if (code === undefined) continue;
      throw damaged(`character ${code} lies outside its image`);
    }
    if ((allWidths += width) > rowLength * 8) throw damaged('its glyphs overlap');
    const rows = width === 0 ? [] : image.map((row) => cutRow(row, start, width));
    glyphs.push({ code, advance: metrics & 0xff, left: (metrics >> 8) + kern, width, rows });
  }
  if (!glyphs.some(({ code }) => code !== undefined)) throw damaged('it has no glyphs');
  return { ascent: field(9), descent: field(10), height, glyphs };
}
