// A few lines set in a font, with only the characters that it has.
import { orElse } from '../../export/converter';
import { damaged, unsupported } from '../../formats/cursor';
import { readGlyphs } from '../../formats/sfnt/character-map';
import { decodeSfnt } from '../../formats/sfnt/tables';
import { decodeType1 } from '../../formats/type1/outlines';
import { asciiText, uint16At } from '../../model/bytes';
import { decodeMacRoman } from '../../model/text';
import type { DrawnSpecimen, Glyph, Shown } from './preview';

const SAMPLE = ['The quick brown fox jumps over the lazy dog', 'ABCDEFGHIJKLM NOPQRSTUVWXYZ 0123456789'];
const LETTERS = [...'Tabcdefghijklmnopqrstuvwxyz'];
const DIGIT_NAMES = ['zero', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];
const MAX_OWN_CHARACTERS = 60;

/** Lines of words of characters. A font that lacks the alphabet shows its own first characters. */
function wordsOf(characters: readonly string[]): string[][][] {
  const present = new Set(characters);
  if (present.size === 0) throw damaged('It has no character to show.');
  if (!LETTERS.every((letter) => present.has(letter)))
    return [characters.slice(0, MAX_OWN_CHARACTERS).map((character) => [character])];
  return SAMPLE.map((line) => line.split(' ').map((word) => [...word].filter((each) => present.has(each))));
}

function drawn(glyphs: ReadonlyMap<string, Glyph>): DrawnSpecimen['lines'] {
  const inked = [...glyphs].flatMap(([character, { path }]) => (path === '' ? [] : character));
  return wordsOf(inked).map((line) => line.map((word) => word.flatMap((each) => glyphs.get(each) ?? [])));
}

export function sfntSpecimen(bytes: Uint8Array): Shown {
  const { tables } = decodeSfnt(bytes);
  if (!tables.has('glyf') && !tables.has('CFF '))
    throw unsupported('It holds only bitmaps, and no outlines.');
  const [map = new Uint8Array(), profile = new Uint8Array()] = [tables.get('cmap'), tables.get('maxp')];
  const { glyphs } = readGlyphs(map, uint16At(profile, 4), (script) => (script ? undefined : decodeMacRoman));
  const characters = [...glyphs.keys()].sort((a, b) => a - b).map((code) => String.fromCodePoint(code));
  const lines = wordsOf(characters.filter((character) => !/[\p{Z}\p{Cc}\p{Cf}]/u.test(character)));
  return { as: 'font', bytes, lines: lines.map((line) => line.map((word) => word.join('')).join(' ')) };
}

export function type1Specimen(pfb: Uint8Array): Shown {
  const { names, outline, unitsPerEm } = decodeType1(pfb);
  const isInSample = (name: string): boolean => name.length === 1 || DIGIT_NAMES.includes(name);
  const glyphs = new Map<string, Glyph>();
  for (const name of names.filter((each, at) => at < MAX_OWN_CHARACTERS * 2 || isInSample(each))) {
    const character = DIGIT_NAMES.includes(name) ? String(DIGIT_NAMES.indexOf(name)) : name;
    orElse(
      () => void glyphs.set(character, outline(name)),
      () => undefined,
    );
  }
  return {
    as: 'glyphs',
    lines: drawn(glyphs),
    ascent: unitsPerEm * 0.9,
    descent: unitsPerEm * 0.3,
    unitsPerEm,
  };
}

function pathOfRows(rows: string[], left: number, bottom: number): string {
  const runs = rows.flatMap((row, index) => {
    const bits = row.replace(/./g, (digit) => Number.parseInt(digit, 16).toString(2).padStart(4, '0'));
    const y = bottom + rows.length - 1 - index;
    return Array.from(
      bits.matchAll(/1+/g),
      ({ index: x, 0: { length } }) => `M${left + x} ${y}h${length}v1h-${length}z`,
    );
  });
  return runs.join('');
}

const BDF_GLYPH =
  /ENCODING (\d+)\n.*\nDWIDTH (\d+) 0\nBBX \d+ \d+ (-?\d+) (-?\d+)\nBITMAP\n([\dA-F\n]*?)ENDCHAR/g;

/** Reads only what `encodeBdf` writes. */
export function bitmapSpecimen(bdf: Uint8Array): Shown {
  const text = asciiText(bdf);
  const property = (name: string): number => Number(new RegExp(`^${name} (\\d+)`, 'm').exec(text)?.[1] ?? 0);
  const glyphs = new Map<string, Glyph>();
  for (const [, code, advance, left, bottom, rows = ''] of text.matchAll(BDF_GLYPH)) {
    const path = pathOfRows(rows.split('\n').slice(0, -1), Number(left), Number(bottom));
    glyphs.set(String.fromCharCode(Number(code)), { advance: Number(advance), path });
  }
  return {
    as: 'glyphs',
    lines: drawn(glyphs),
    ascent: property('FONT_ASCENT'),
    descent: property('FONT_DESCENT'),
  };
}
