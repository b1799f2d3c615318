// The `cmap` table: which glyph each character has.
import { joinBytes, put16, put32, uint16At, uint32At } from '../../model/bytes';
import { TwoforkError } from '../../model/errors';
import { Platform, type ScriptDecoder, WindowsEncoding } from './platforms';
import { damagedFont, searchFields, words } from './tables';

export type Glyphs = Map<number, number>;

export interface Subtable {
  platform: number;
  encoding: number;
  /** From the start of the table. */
  offset: number;
}

const RECORD_LENGTH = 8;
const LAST_CODE = 0xffff;
/** Windows looks for a symbol font's characters from here on. */
const SYMBOL_BASE = 0xf000;

function wordAt(table: Uint8Array, at: number): number {
  if (at + 2 > table.length) throw damagedFont('its character map is cut short');
  return uint16At(table, at);
}

export function listSubtables(table: Uint8Array): Subtable[] {
  return Array.from({ length: wordAt(table, 2) }, (_, index) => {
    const at = 4 + index * RECORD_LENGTH;
    wordAt(table, at + 6);
    return {
      platform: uint16At(table, at),
      encoding: uint16At(table, at + 2),
      offset: uint32At(table, at + 4),
    };
  });
}

type Reader = (word: (at: number) => number) => Iterable<[code: number, glyph: number]>;

/** By the subtable's format. Positions count from the subtable's start. */
const READERS: Record<number, Reader> = {
  *0(word) {
    for (let code = 0; code < 256; code++) yield [code, word(5 + code) & 0xff];
  },
  *2(word) {
    for (let high = 0; high < 256; high++) {
      const key = word(6 + high * 2);
      const header = 518 + key;
      const [first, count] = [word(header), word(header + 2)];
      // A byte whose key is 0 is a character by itself.
      const [from, to] = key === 0 ? [high, high + 1] : [0, 256];
      for (let low = Math.max(from, first); low < Math.min(to, first + count); low++) {
        const glyph = word(header + 6 + word(header + 6) + (low - first) * 2);
        if (glyph !== 0) yield [key === 0 ? low : (high << 8) | low, (glyph + word(header + 4)) & 0xffff];
      }
    }
  },
  *4(word) {
    const arrayLength = word(6);
    let next = 0;
    for (let at = 14; at < 14 + arrayLength; at += 2) {
      const start = word(at + arrayLength + 2);
      const delta = word(at + 2 * arrayLength + 2);
      const offsetAt = at + 3 * arrayLength + 2;
      const offset = word(offsetAt);
      for (next = Math.max(next, start); next <= word(at) && next < LAST_CODE; next++) {
        const glyph = offset === 0 ? next : word(offsetAt + offset + (next - start) * 2);
        if (offset === 0 || glyph !== 0) yield [next, (glyph + delta) & 0xffff];
      }
    }
  },
  *6(word) {
    for (let index = 0; index < word(8); index++) yield [word(6) + index, word(10 + index * 2)];
  },
  *12(word) {
    const long = (at: number): number => word(at) * 0x10000 + word(at + 2);
    let next = 0;
    for (let at = 16; at < 16 + long(12) * 12; at += 12)
      for (next = Math.max(next, long(at)); next <= long(at + 4) && next < LAST_CODE; next++)
        yield [next, long(at + 8) + next - long(at)];
  },
};

/** Every character with a glyph, in Unicode where that can be told. Otherwise it is a symbol font's map. */
export function readGlyphs(
  table: Uint8Array,
  glyphCount: number,
  decoderOf: ScriptDecoder,
): { glyphs: Glyphs; isSymbol: boolean } {
  const worth = ({ platform, encoding }: Subtable): number =>
    platform !== Platform.macintosh ? 0 : encoding === 0 ? 2 : decoderOf(encoding) ? 1 : 3;
  const [best] = listSubtables(table)
    .filter(
      ({ platform, encoding }) => platform <= Platform.macintosh || isForWindows({ platform, encoding }),
    )
    .filter(({ offset }) => wordAt(table, offset) in READERS)
    .sort((left, right) => worth(left) - worth(right));
  const read = best && READERS[wordAt(table, best.offset)];
  if (!read) throw damagedFont('it has no character map');
  const isMac = best.platform === Platform.macintosh;
  const decode = isMac ? decoderOf(best.encoding) : undefined;
  const glyphs: Glyphs = new Map();
  for (const [code, glyph] of read((at) => wordAt(table, best.offset + at))) {
    if (glyph === 0 || glyph >= glyphCount || code >= LAST_CODE) continue;
    if (!isMac) glyphs.set(code, glyph);
    else if (decode) {
      const text = decode(code > 0xff ? Uint8Array.of(code >> 8, code) : Uint8Array.of(code));
      if (text.length === 1 && text !== '\ufffd' && text.isWellFormed())
        glyphs.set(text.charCodeAt(0), glyph);
    } else if (code <= 0xff) glyphs.set(SYMBOL_BASE + code, glyph);
  }
  return { glyphs, isSymbol: isMac && !decode };
}

export function isForWindows({ platform, encoding }: Omit<Subtable, 'offset'>): boolean {
  return platform === Platform.windows && encoding <= WindowsEncoding.unicode;
}

/** A segment costs four words, so a shorter gap is cheaper filled with the missing glyph. */
const LONGEST_FILLED_GAP = 4;

function segmentsOf(glyphs: Glyphs): { start: number; ids: number[] }[] {
  const segments: { start: number; ids: number[] }[] = [];
  for (const [code, glyph] of [...glyphs].sort(([left], [right]) => left - right)) {
    const last = segments.at(-1);
    const gap = last ? code - last.start - last.ids.length : Infinity;
    if (last && gap <= LONGEST_FILLED_GAP) last.ids.push(...Array<number>(gap).fill(0), glyph);
    else segments.push({ start: code, ids: [glyph] });
  }
  return segments;
}

function encodeFormat4(glyphs: Glyphs): Uint8Array {
  const segments = segmentsOf(glyphs);
  const count = segments.length + 1;
  let idsBefore = 0;
  const offsets = segments.map(({ ids }, index) => {
    const offset = (count - index + idsBefore) * 2;
    idsBefore += ids.length;
    return offset;
  });
  const subtable = words([
    ...[4, 0, 0, count * 2, ...searchFields(count, 2)],
    ...[...segments.map(({ start, ids }) => start + ids.length - 1), LAST_CODE, 0],
    ...[...segments.map(({ start }) => start), LAST_CODE],
    ...[...segments.map(() => 0), 1],
    ...[...offsets, 0],
    ...segments.flatMap(({ ids }) => ids),
  ]);
  if (subtable.length > 0xffff)
    throw new TwoforkError(
      'too-large',
      'The font has more characters than a map for Windows can hold.',
      'Save its resource with "twofork extract", and open that in a font editor.',
    );
  put16(subtable, 2, subtable.length);
  return subtable;
}

/** The table with one more subtable. The others keep their bytes. */
export function withWindowsMap(table: Uint8Array, glyphs: Glyphs, isSymbol: boolean): Uint8Array {
  const old = listSubtables(table);
  const body = table.subarray(4 + old.length * RECORD_LENGTH);
  const records = [
    ...old.map((subtable) => ({ ...subtable, offset: subtable.offset + RECORD_LENGTH })),
    {
      platform: Platform.windows,
      encoding: isSymbol ? WindowsEncoding.symbol : WindowsEncoding.unicode,
      offset: table.length + (table.length % 2) + RECORD_LENGTH,
    },
  ].sort((left, right) => left.platform - right.platform || left.encoding - right.encoding);
  const header = words([
    0,
    records.length,
    ...records.flatMap((each) => [each.platform, each.encoding, 0, 0]),
  ]);
  records.forEach(({ offset }, index) => put32(header, 8 + index * RECORD_LENGTH, offset));
  return joinBytes([header, body, new Uint8Array(table.length % 2), encodeFormat4(glyphs)]);
}
