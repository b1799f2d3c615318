import { cssColour } from './markup';

export interface TextStyle {
  /** Empty when only the Mac that wrote it knew the font's number. */
  font: string;
  /** Bits of `FACE`. */
  face: number;
  /** In points; 0 is the system's size. */
  size: number;
  colour: number;
}

const FACE = { bold: 1, italic: 2, underline: 4, outline: 8, shadow: 16, condensed: 32, extended: 64 };
const SYSTEM_SIZE = 12;

/** The numbers that Apple fixed. 0 is the system's font, and 1 that of programs. */
const FONT_NAMES: Record<number, string> = {
  0: 'Chicago',
  1: 'Geneva',
  2: 'New York',
  3: 'Geneva',
  4: 'Monaco',
  5: 'Venice',
  6: 'London',
  7: 'Athens',
  13: 'Zapf Dingbats',
  14: 'Bookman',
  16: 'Palatino',
  18: 'Zapf Chancery',
  20: 'Times',
  21: 'Helvetica',
  22: 'Courier',
  23: 'Symbol',
  33: 'Avant Garde',
  34: 'New Century Schoolbook',
};

export function fontName(number: number): string {
  return FONT_NAMES[number] ?? '';
}

function familyOf(font: string): string {
  // A name comes from the file, so it keeps nothing that could end a string or an attribute.
  const name = font.replace(/[^\p{L}\p{N} -]/gu, '');
  const isSerif = /New York|Times|Palatino|Bookman|Century|Garamond|Venice|London|Athens|Chancery/.test(name);
  const others = /Monaco|Courier/.test(name)
    ? "'Courier New',monospace"
    : isSerif
      ? "'Times New Roman','Nimbus Roman',serif"
      : "Helvetica,Arial,'Nimbus Sans',sans-serif";
  return name ? `'${name}',${others}` : others;
}

/** For a `style` attribute. In a picture, a point is one unit. */
export function cssOf({ font, face, size, colour }: TextStyle, markup: 'html' | 'svg'): string {
  const ink = cssColour(colour);
  const [solid, hollow] =
    markup === 'svg'
      ? [`fill:${ink}`, `fill:#ffffff;stroke:${ink};stroke-width:.7px`]
      : [`color:${ink}`, `color:#ffffff;-webkit-text-stroke:.7px ${ink}`];
  return [
    `font-family:${familyOf(font)}`,
    `font-size:${size || SYSTEM_SIZE}${markup === 'svg' ? 'px;white-space:pre' : 'pt'}`,
    face & (FACE.outline | FACE.shadow) ? hollow : solid,
    // Chicago is as heavy and as wide as other fonts' bold.
    (face & FACE.bold || font === 'Chicago') && 'font-weight:bold',
    face & FACE.italic && 'font-style:italic',
    face & FACE.underline && 'text-decoration:underline',
    face & FACE.shadow && `text-shadow:1px 1px ${ink}`,
    face & FACE.condensed && 'letter-spacing:-.5px',
    face & FACE.extended && 'letter-spacing:1px',
  ]
    .filter(Boolean)
    .join(';');
}
