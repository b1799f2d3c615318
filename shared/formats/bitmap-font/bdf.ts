// Adobe's Glyph Bitmap Distribution Format, version 2.1, as X11 and FreeType read it.
import { asciiBytes, hexOf } from '../../model/bytes';
import type { BitmapFont, BitmapGlyph } from './decode';

export interface BdfFace {
  family: string;
  styles: string[];
  size: number;
  /** Missing for a script that has no table: its characters keep their codes. */
  toUnicode?: (code: number) => number | undefined;
}

/** The Mac's screen had one pixel to the point. */
const RESOLUTION = 72;
const UNENCODED = -1;
const REPLACEMENT_CHARACTER = 0xfffd;

/** The format is ASCII, and a quote or a hyphen would end a field. */
function fieldText(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]|["*?,-]/g, ' ')
    .trim()
    .slice(0, 100);
}

export function encodeBdf({ ascent, descent, height, glyphs }: BitmapFont, face: BdfFace): Uint8Array {
  const { styles, toUnicode } = face;
  const size = face.size || height;
  const bottom = ascent - height;
  const left = Math.min(...glyphs.map((glyph) => glyph.left));
  const right = Math.max(...glyphs.map((glyph) => glyph.left + glyph.width));
  const advances = glyphs.map(({ advance }) => advance).filter(Boolean);
  const hasDefault = toUnicode !== undefined && glyphs.some(({ code }) => code === undefined);

  // The fields of an X Logical Font Description, in its order.
  const description = {
    FOUNDRY: 'Macintosh',
    FAMILY_NAME: fieldText(face.family) || 'Untitled',
    WEIGHT_NAME: styles.includes('Bold') ? 'Bold' : 'Medium',
    SLANT: styles.includes('Italic') ? 'I' : 'R',
    SETWIDTH_NAME: styles.find((style) => style === 'Condensed' || style === 'Extended') ?? 'Normal',
    ADD_STYLE_NAME: styles.filter((style) => ['Underline', 'Outline', 'Shadow'].includes(style)).join(' '),
    PIXEL_SIZE: size,
    POINT_SIZE: size * 10,
    RESOLUTION_X: RESOLUTION,
    RESOLUTION_Y: RESOLUTION,
    SPACING: new Set(advances).size === 1 ? 'M' : 'P',
    AVERAGE_WIDTH: Math.round((advances.reduce((sum, each) => sum + each, 0) * 10) / (advances.length || 1)),
    CHARSET_REGISTRY: toUnicode ? 'ISO10646' : 'Apple',
    CHARSET_ENCODING: toUnicode ? '1' : 'FontSpecific',
  };
  const properties = Object.entries({
    ...description,
    FONT_ASCENT: ascent,
    FONT_DESCENT: descent,
    ...(hasDefault && { DEFAULT_CHAR: REPLACEMENT_CHARACTER }),
  });

  const encodingOf = ({ code }: BitmapGlyph): number => {
    if (code === undefined) return hasDefault ? REPLACEMENT_CHARACTER : UNENCODED;
    return toUnicode ? (toUnicode(code) ?? UNENCODED) : code;
  };
  const lines = [
    'STARTFONT 2.1',
    `FONT -${Object.values(description).join('-')}`,
    `SIZE ${size} ${RESOLUTION} ${RESOLUTION}`,
    `FONTBOUNDINGBOX ${right - left} ${height} ${left} ${bottom}`,
    `STARTPROPERTIES ${properties.length}`,
    ...properties.map(([name, value]) => `${name} ${JSON.stringify(value)}`),
    'ENDPROPERTIES',
    `CHARS ${glyphs.length}`,
    ...glyphs.flatMap((glyph) => [
      `STARTCHAR ${glyph.code === undefined ? '.notdef' : `char${glyph.code}`}`,
      `ENCODING ${encodingOf(glyph)}`,
      `SWIDTH ${Math.round((glyph.advance * 1000) / size)} 0`,
      `DWIDTH ${glyph.advance} 0`,
      glyph.width === 0 ? 'BBX 0 0 0 0' : `BBX ${glyph.width} ${height} ${glyph.left} ${bottom}`,
      'BITMAP',
      ...glyph.rows.map((row) => hexOf(row).toUpperCase()),
      'ENDCHAR',
    ]),
    'ENDFONT\n',
  ];
  return asciiBytes(lines.join('\n'));
}
