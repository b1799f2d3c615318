// The `OS/2` table, worked out from what the font's other tables say.
import { put32, uint16At, viewOf } from '../../model/bytes';
import type { Glyphs } from './character-map';
import { requiredTable, type Sfnt, words } from './tables';

/** The length of each version. Apple's own version 0 ends at `APPLE_LENGTH`, before the line metrics. */
const LENGTHS = [78, 86, 96, 96, 96, 100];
const APPLE_LENGTH = 68;

export const MacStyle = { bold: 1, italic: 2, condensed: 0x20, extended: 0x40 } as const;
const Selection = { italic: 1, bold: 0x20, regular: 0x40 } as const;

/** Windows offers a font for a script only when its bits say so. Each row is a block of Unicode. */
const SCRIPTS = [
  { from: 0x20, to: 0x7e, rangeBit: 0, codePageBit: 0 },
  { from: 0xa0, to: 0xff, rangeBit: 1, codePageBit: 0 },
  { from: 0x100, to: 0x130, rangeBit: 2, codePageBit: 1 },
  { from: 0x3b1, to: 0x3bf, rangeBit: 7, codePageBit: 3 },
  { from: 0x400, to: 0x4ff, rangeBit: 9, codePageBit: 2 },
  { from: 0x3040, to: 0x309f, rangeBit: 49, codePageBit: 17 },
  { from: 0xac00, to: 0xd7af, rangeBit: 56, codePageBit: 19 },
  { from: 0x4e00, to: 0x9fff, rangeBit: 59 },
];
const SYMBOL_CODE_PAGE_BIT = 31;

export function hasWindowsMetrics({ tables }: Sfnt): boolean {
  const table = tables.get('OS/2');
  return table !== undefined && table.length >= (LENGTHS[uint16At(table, 0)] ?? Infinity);
}

export function macStyleOf(font: Sfnt): number {
  return uint16At(requiredTable(font, 'head', 54), 44);
}

function averageWidth(font: Sfnt): number {
  const count = uint16At(requiredTable(font, 'hhea', 36), 34);
  const metrics = requiredTable(font, 'hmtx', count * 4);
  const widths = Array.from({ length: count }, (_, index) => uint16At(metrics, index * 4)).filter(Boolean);
  return Math.round(widths.reduce((sum, width) => sum + width, 0) / Math.max(1, widths.length));
}

/** Version 1. What a short table of Apple's holds is kept, since its designer chose it. */
export function encodeWindowsMetrics(font: Sfnt, glyphs: Glyphs, isSymbol: boolean): Uint8Array {
  const head = viewOf(requiredTable(font, 'head', 54));
  const hhea = viewOf(requiredTable(font, 'hhea', 36));
  const ofEm = (...fractions: number[]): number[] =>
    fractions.map((each) => Math.round(head.getUint16(18) * each));
  const style = macStyleOf(font);
  const isBold = (style & MacStyle.bold) !== 0;
  const codes = [...glyphs.keys()].sort((left, right) => left - right);
  const table = words([
    1,
    averageWidth(font),
    isBold ? 700 : 400,
    style & MacStyle.condensed ? 3 : style & MacStyle.extended ? 7 : 5,
    0, // The font stated no limit on embedding.
    ...ofEm(0.65, 0.6, 0, 0.075), // Subscripts
    ...ofEm(0.65, 0.6, 0, 0.35), // Superscripts
    ...ofEm(0.05, 0.25), // Strikeout
    ...Array<number>(14).fill(0), // Class, PANOSE and Unicode ranges
    0x2020, // No vendor
    0x2020,
    (isBold ? Selection.bold : 0) | (style & MacStyle.italic ? Selection.italic : 0) || Selection.regular,
    codes[0] ?? 0,
    codes.at(-1) ?? 0,
    hhea.getInt16(4),
    hhea.getInt16(6),
    Math.max(0, hhea.getInt16(8)),
    // Windows clips whatever is drawn beyond these two.
    Math.max(0, hhea.getInt16(4), head.getInt16(42)),
    Math.max(0, -hhea.getInt16(6), -head.getInt16(38)),
    ...Array<number>(4).fill(0), // Code pages
  ]);
  const old = font.tables.get('OS/2');
  if (old && old.length >= APPLE_LENGTH) table.set(old.subarray(2, 42), 2);
  const setBit = (field: number, bit: number): void => {
    const at = field + (bit >> 5) * 4;
    put32(table, at, viewOf(table).getUint32(at) | (1 << (bit % 32)));
  };
  if (isSymbol) setBit(78, SYMBOL_CODE_PAGE_BIT);
  for (const { from, to, rangeBit, codePageBit } of SCRIPTS) {
    if (!codes.some((code) => code >= from && code <= to)) continue;
    setBit(42, rangeBit);
    if (codePageBit !== undefined) setBit(78, codePageBit);
  }
  return table;
}
