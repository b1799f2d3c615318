// Fonts as an old Mac kept them, built without the project's encoders.
import { u16 } from './apple-bytes';
import { macFile } from './containers';
import { latin, u32 } from './resource-bytes';

const shorts = (...values: number[]) => Buffer.concat(values.map((value) => u16(value & 0xffff)));
const zeros = (length: number) => Buffer.alloc(length);

export function sfnt(tables: Record<string, Buffer | undefined>, version = 'true') {
  const sorted = Object.entries(tables)
    .filter((pair): pair is [string, Buffer] => pair[1] !== undefined)
    .sort(([left], [right]) => (left < right ? -1 : 1));
  const bodies = sorted.map(([, table]) => Buffer.concat([table, zeros(-table.length & 3)]));
  let at = 12 + sorted.length * 16;
  const records = sorted.flatMap(([tag, table], index) => {
    const start = at;
    at += bodies[index]!.length;
    return [latin(tag), u32(0), u32(start), u32(table.length)];
  });
  const steps = Math.floor(Math.log2(sorted.length));
  const header = shorts(sorted.length, 16 << steps, steps, sorted.length * 16 - (16 << steps));
  return Buffer.concat([latin(version), header, ...records, ...bodies]);
}

export function tablesOf(bytes: Uint8Array) {
  const font = Buffer.from(bytes);
  const records = Array.from({ length: font.readUInt16BE(4) }, (_, index) => font.subarray(12 + index * 16));
  return Object.fromEntries(
    records.map((record) => [
      record.toString('latin1', 0, 4),
      font.subarray(record.readUInt32BE(8), record.readUInt32BE(8) + record.readUInt32BE(12)),
    ]),
  );
}

/** A table with one subtable. */
export const characterMap = (platform: number, encoding: number, subtable: Buffer) =>
  Buffer.concat([shorts(0, 1, platform, encoding), u32(12), subtable]);

type Codes = Record<number, number>;
const byteGlyphs = (codes: Codes) => Array.from({ length: 256 }, (_, code) => codes[code] ?? 0);

export const format0 = (codes: Codes) => Buffer.concat([shorts(0, 262, 0), Buffer.from(byteGlyphs(codes))]);
export const format6 = (codes: Codes) => shorts(6, 10 + 224 * 2, 0, 32, 224, ...byteGlyphs(codes).slice(32));

/** One run of characters, whose glyphs count from 1. */
export const format4 = (first: number, last: number) =>
  shorts(4, 32, 0, 4, 4, 1, 0, last, 0xffff, 0, first, 0xffff, 1 - first, 1, 0, 0);

/** `A` is glyph 1, and the one two-byte character is glyph 2. */
export const format2 = (code: number) =>
  Buffer.concat([
    shorts(2, 538, 0, ...byteGlyphs({ [code >> 8]: 8 })),
    shorts(0x41, 1, 0, 10, code & 0xff, 1, 0, 4, 1, 2),
  ]);

export function macNames(names: Record<number, string>) {
  let at = 0;
  const records = Object.entries(names).map(([id, text]) =>
    shorts(1, 0, 0, Number(id), text.length, (at += text.length) - text.length),
  );
  return Buffer.concat([
    shorts(0, records.length, 6 + records.length * 12),
    ...records,
    latin(Object.values(names).join('')),
  ]);
}

const triangle = (height: number) =>
  Buffer.concat([
    shorts(1, 0, 0, 800, height, 2, 3),
    // Hints that push a byte and drop it, then three points on the curve
    Buffer.from([0xb0, 0, 0x21, 1, 1, 1]),
    shorts(0, 400, 400, 0, height, -height),
  ]);

/** Three glyphs, of which `A` is 1 and `é` is 2, with none of the tables that only Windows needs. */
export function oldTrueType(name = 'Wedge', style = 0, changes: Record<string, Buffer | undefined> = {}) {
  const glyphs = [200, 700, 900].map(triangle);
  const styleName = ['Regular', 'Bold', 'Italic', 'BoldItalic'][style]!;
  return sfnt({
    head: Buffer.concat([
      shorts(1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 3, 1000),
      zeros(16),
      shorts(0, 0, 800, 900, style, 8, 2, 0, 0),
    ]),
    hhea: shorts(1, 0, 800, -200, 0, 900, 0, 100, 800, 1, 0, 0, 0, 0, 0, 0, 0, 3),
    maxp: shorts(1, 0, 3, 3, 1, 0, 0, 2, 0, 0, 0, 0, 8, 3, 0, 0),
    hmtx: shorts(900, 0, 900, 0, 900, 0),
    loca: shorts(...[0, 1, 2, 3].map((index) => (index * glyphs[0]!.length) / 2)),
    glyf: Buffer.concat(glyphs),
    'cvt ': shorts(700, 900),
    prep: Buffer.from([0xb0, 0, 0x21]),
    cmap: characterMap(1, 0, format0({ 0x41: 1, 0x8e: 2 })),
    name: macNames({ 1: name, 2: styleName, 4: `${name} ${styleName}`, 6: `${name}-${styleName}` }),
    ...changes,
  });
}

/** Each member is a size, style bits and a resource id. */
export const fontFamily = (id: number, ...members: [number, number, number][]) =>
  Buffer.concat([shorts(0, id), zeros(48), shorts(members.length - 1, ...members.flat())]);

/** Pictures are rows of `#` and `.`, all of one height, with one row below the baseline. */
export function bitmapFont(pictures: Record<number, string[]>, { kern = 0, type = 0x9000 } = {}) {
  const codes = Object.keys(pictures).map(Number);
  const [first, last] = [codes[0]!, codes.at(-1)!];
  const height = pictures[first]!.length;
  const all = Array.from({ length: last - first + 1 }, (_, index) => pictures[first + index]);
  all.push(Array<string>(height).fill('##'));
  const widths = all.map((rows) => rows?.[0]!.length ?? 0);
  const locations = [...widths, 0].map((_, index) =>
    widths.slice(0, index).reduce((sum, each) => sum + each, 0),
  );
  const rowWords = Math.ceil(locations.at(-1)! / 16);
  const image = Array.from({ length: height }, (_, row) => {
    const line = all.map((rows) => rows?.[row] ?? '').join('');
    const bits = line.padEnd(rowWords * 16, '.').replace(/./g, (pixel) => (pixel === '#' ? '1' : '0'));
    return shorts(...bits.match(/.{16}/g)!.map((word) => parseInt(word, 2)));
  });
  const widest = Math.max(...widths);
  const toWidths = 5 + height * rowWords + locations.length;
  return Buffer.concat([
    shorts(type, first, last, widest + 1, kern, -1, widest, height, toWidths, height - 1, 1, 0, rowWords),
    ...image,
    shorts(...locations),
    shorts(...all.map((rows, index) => (rows ? widths[index]! + 1 : -1)), -1),
  ]);
}

/** As Adobe's fonts have them: a comment, the clear text, the outlines in two parts, the trailer and the end. */
export function postResources(clear: Buffer, encrypted: Buffer, trailer: Buffer) {
  const half = encrypted.length >> 1;
  const parts: [number, Buffer][] = [
    [0, latin('A comment')],
    [1, clear],
    [2, encrypted.subarray(0, half)],
    [2, encrypted.subarray(half)],
    [1, trailer],
    [5, zeros(0)],
  ];
  return parts.map(([kind, bytes], index) => ({
    type: 'POST',
    id: 501 + index,
    data: Buffer.concat([Buffer.from([kind, 0]), bytes]),
  }));
}

export const fontFile = (fork: Uint8Array, type: string) =>
  macFile({ name: 'Suitcase', data: '', fork, entries: { 9: latin(`${type}DMOV`.padEnd(32, '\0')) } });
