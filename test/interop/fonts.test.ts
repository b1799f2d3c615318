// Fonts that export gives, as the sanitiser of browsers, FreeType, t1utils, fondu and X11 judge them.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isCopy } from '../../shared/export/converter';
import { fileCopies, resourceCopies } from '../../shared/export/copies';
import { sourceOf } from '../../shared/export/source';
import { readBytes } from '../../shared/model/bytes';
import { u16 } from '../support/apple-bytes';
import { macFile } from '../support/containers';
import { CORPUS, hasCorpus } from '../support/corpus';
import * as build from '../support/font-bytes';
import { latin, resourceFork, type ResourceSpec } from '../support/resource-bytes';
import { scratch } from '../support/scratch';

const run = (program: string, ...args: string[]) =>
  execFileSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 26, stdio: 'pipe' });
const saved = (name: string, bytes: Uint8Array) => {
  const path = join(scratch(), name);
  fs.writeFileSync(path, bytes);
  return path;
};

function exported(resources: ResourceSpec[], type = 'FFIL', options = {}) {
  const listed = fileCopies(sourceOf(build.fontFile(resourceFork(resources), type), options));
  const copies = listed.filter(isCopy).map(({ stem, extension, notes, make }) => {
    const bytes = Buffer.from(readBytes(make()));
    return { name: stem + extension, notes, bytes, path: saved(`font${extension}`, bytes) };
  });
  return { copies, failures: listed.flatMap((each) => (isCopy(each) ? [] : [each.failure.message])) };
}

const face = (data: Uint8Array, id = 128) => ({ type: 'sfnt', id, data });
const browsersTake = (path: string) => spawnSync('ots-sanitize', [path]).status === 0;

/** The map for Windows, as FreeType reads it. */
function windowsMap(path: string) {
  const [, encoding, rows] = /platform 3, encoding +(\d).*\n((?: +0x.*\n)+)/.exec(run('ftdump', '-C', path))!;
  const pairs = [...rows!.matchAll(/0x(\w+) => (\d+)/g)];
  const glyphs = pairs.map(([, code, glyph]) => [String.fromCodePoint(parseInt(code!, 16)), Number(glyph)]);
  return { encoding: Number(encoding), glyphs: Object.fromEntries(glyphs) };
}

describe('TrueType', () => {
  test('each face of a suitcase is a file that browsers take, with its glyphs and hints untouched', () => {
    const faces = [build.oldTrueType('Wedge', 0), build.oldTrueType('Wedge', 3)];
    expect(browsersTake(saved('old.ttf', faces[0]!))).toBe(false);
    const { copies } = exported(faces.map((bytes, index) => face(bytes, 128 + index)));
    expect(copies.map(({ name }) => name)).toEqual(['Wedge-Regular.ttf', 'Wedge-BoldItalic.ttf']);
    copies.forEach(({ path, bytes, notes }, index) => {
      expect(browsersTake(path)).toBe(true);
      expect(notes?.[0]).toMatch(/Unicode map.*OS\/2/);
      for (const tag of ['glyf', 'loca', 'cvt ', 'prep', 'hmtx', 'hhea', 'maxp'])
        expect(build.tablesOf(bytes)[tag]).toEqual(build.tablesOf(faces[index]!)[tag]);
      let sum = 0;
      for (let at = 0; at < bytes.length; at += 4) sum = (sum + bytes.readUInt32BE(at)) >>> 0;
      expect(sum).toBe(0xb1b0afba);
    });
    expect(run('ftdump', '-n', copies[1]!.path)).toMatch(/Microsoft.*\n\s+"Wedge BoldItalic"/);
    const metrics = build.tablesOf(copies[1]!.bytes)['OS/2']!;
    // Weight, bold and italic, and how far Windows draws above and below the baseline
    expect([4, 62, 74, 76].map((at) => metrics.readUInt16BE(at))).toEqual([700, 0x21, 900, 200]);
  });

  test.each([
    ['Roman bytes', 1, 0, build.format0({ 0x41: 1, 0x8e: 2 }), { A: 1, é: 2 }],
    ['a trimmed Roman table', 1, 0, build.format6({ 0x41: 1, 0x43: 2, 0xaa: 2 }), { A: 1, C: 2, '™': 2 }],
    ['Cyrillic', 1, 7, build.format0({ 0x41: 1, 0x80: 2 }), { A: 1, '\u0410': 2 }],
    ['two-byte Japanese', 1, 1, build.format2(0x82a0), { A: 1, あ: 2 }],
    ["Apple's own Unicode", 0, 0, build.format4(0x3b1, 0x3b2), { α: 1, β: 2 }],
    ['a glyph that the font lacks', 1, 0, build.format0({ 0x41: 1, 0x42: 9 }), { A: 1 }],
  ])('a map of %s becomes a Unicode map', (_, platform, encoding, subtable, glyphs) => {
    const cmap = build.characterMap(platform, encoding, subtable);
    const [copy] = exported([face(build.oldTrueType('Wedge', 0, { cmap }))]).copies;
    expect(browsersTake(copy!.path)).toBe(true);
    expect(windowsMap(copy!.path)).toEqual({ encoding: 1, glyphs });
  });

  test('a script without a table becomes a symbol map, and a chosen encoding stands in for Roman', () => {
    const cmap = build.characterMap(1, 32, build.format0({ 0x41: 1 }));
    const [symbol] = exported([face(build.oldTrueType('Wedge', 0, { cmap }))]).copies;
    expect(windowsMap(symbol!.path)).toEqual({ encoding: 0, glyphs: { '\uf041': 1 } });
    const [chosen] = exported([face(build.oldTrueType())], 'FFIL', { encoding: 'mac-cyrillic' }).copies;
    expect(windowsMap(chosen!.path).glyphs).toEqual({ A: 1, '\u041e': 2 });
  });

  test.each([
    ["Apple's short OS/2", { 'OS/2': Buffer.concat([u16(0), u16(500), u16(400), u16(5), Buffer.alloc(60)]) }],
    ["Apple's post table", { post: Buffer.concat([u16(4), Buffer.alloc(36)]) }],
    ['no names', { name: undefined }],
    ['an empty table', { fpgm: Buffer.alloc(0) }],
  ])('a font with %s is taken by browsers', (_, changes) => {
    expect(browsersTake(exported([face(build.oldTrueType('Wedge', 0, changes))]).copies[0]!.path)).toBe(true);
  });

  test('a font that lacks nothing keeps its bytes', () => {
    const [whole] = exported([face(build.oldTrueType())]).copies;
    const [again] = exported([face(whole!.bytes)]).copies;
    expect(again).toMatchObject({ bytes: whole!.bytes, notes: undefined });
  });

  test('a damaged face fails alone', () => {
    const { copies, failures } = exported([
      face(build.oldTrueType().subarray(0, 500)),
      face(build.oldTrueType(), 129),
    ]);
    expect(copies).toHaveLength(1);
    expect(failures).toEqual([expect.stringMatching(/'sfnt' 128.*table '\w+' is cut short/)]);
  });
});

describe('Type 1', () => {
  const PROGRAM = `%!PS-AdobeFont-1.0: Wedge-Roman
11 dict begin
/FontName /Wedge-Roman def /FontType 1 def /PaintType 0 def /Encoding StandardEncoding def
/FontMatrix [0.001 0 0 0.001 0 0] readonly def /FontBBox {0 0 800 700} readonly def
currentdict end
currentfile eexec
dup /Private 8 dict dup begin
/RD {string currentfile exch readstring pop} executeonly def
/ND {noaccess def} executeonly def
/BlueValues [] def /password 5839 def
2 index /CharStrings 2 dict dup begin
/A { 0 900 hsbw 0 hmoveto 400 700 rlineto 400 -700 rlineto closepath endchar } ND
/.notdef { 0 500 hsbw endchar } ND
end end readonly put noaccess put
dup /FontName get exch definefont pop
mark currentfile closefile
cleartomark
`.replace(/^(\/\S+ \{) (0 .*) (\} ND)$/gm, '$1\n$2\n$3');

  function assembled() {
    const pfb = execFileSync('t1asm', ['--pfb'], { input: PROGRAM });
    const segments: Buffer[] = [];
    for (let at = 0; pfb[at + 1] !== 3; at += 6 + segments.at(-1)!.length)
      segments.push(pfb.subarray(at + 6, at + 6 + pfb.readUInt32LE(at + 2)));
    return { pfb, parts: build.postResources(segments[0]!, segments[1]!, segments[2]!) };
  }

  test('the resources become the PFB that they were cut from, in the order of their ids', () => {
    const { pfb, parts } = assembled();
    const [copy] = exported(parts.reverse(), 'LWFN').copies;
    expect(copy).toMatchObject({ name: 'Wedge-Roman.pfb', bytes: pfb });
    expect(run('t1disasm', copy!.path)).toContain('400 -700 rlineto');
    expect(run('ftdump', copy!.path)).toMatch(/glyph count:\s+2/);
  });

  test('a font with a part missing gives no file', () => {
    const { parts } = assembled();
    const gap = exported(
      parts.filter(({ id }) => id !== 504),
      'LWFN',
    );
    expect(gap).toEqual({ copies: [], failures: [expect.stringContaining('part 504 is missing')] });
    const short = exported(parts.slice(0, 3), 'LWFN');
    expect(short).toEqual({ copies: [], failures: [expect.stringContaining('cut short')] });
  });
});

describe('bitmap fonts', () => {
  const PICTURES = {
    0x41: ['.#.', '#.#', '###', '...'],
    0x43: ['#.........#', '.#########.', '#.........#', '..........#'],
    0x8e: ['..#', '###', '##.', '.##'],
  };
  const bitmap = (type: string, id: number, options = {}) => ({
    type,
    id,
    data: build.bitmapFont(PICTURES, options),
  });
  const family = {
    type: 'FOND',
    id: 300,
    name: 'Tiny',
    data: build.fontFamily(300, [9, 0, 1000], [12, 1, 1001]),
  };

  /** Each character's advance, and where its black pixels are from the pen. */
  function glyphsOf(bdf: string) {
    const found = bdf.matchAll(/ENCODING (\d+)\n[^]*?DWIDTH (\d+) 0\nBBX (.*)\nBITMAP\n([^]*?)ENDCHAR/g);
    return Object.fromEntries(
      [...found].map(([, code, advance, box, rows]) => {
        const [, height, left, bottom] = box!.split(' ').map(Number) as [number, number, number, number];
        const pixels = rows!
          .split('\n')
          .flatMap((row, y) =>
            [...Buffer.from(row, 'hex')]
              .flatMap((byte) => [...byte.toString(2).padStart(8, '0')])
              .flatMap((bit, x) => (bit === '1' ? [`${left + x},${bottom + height - 1 - y}`] : [])),
          );
        return [code, { advance: Number(advance), pixels }];
      }),
    );
  }

  test('each is named by its family, and X11 and FreeType read it', () => {
    const { copies } = exported([family, bitmap('NFNT', 1000, { kern: -1 }), bitmap('NFNT', 1001)]);
    expect(copies.map(({ name }) => name)).toEqual(['Tiny 9.bdf', 'Tiny Bold 12.bdf']);
    for (const { path } of copies)
      expect(spawnSync('bdftopcf', [path])).toMatchObject({ status: 0, stderr: latin('') });
    expect(run('ftdump', copies[1]!.path)).toMatch(/family:\s+Tiny\s+style:\s+Bold/);
    const glyphs = glyphsOf(copies[0]!.bytes.toString());
    expect(Object.keys(glyphs).map(Number)).toEqual([0x41, 0x43, 0xe9, 0xfffd]);
    expect(glyphs[0x41]).toEqual({ advance: 4, pixels: ['0,2', '-1,1', '1,1', '-1,0', '0,0', '1,0'] });
  });

  test('fondu finds the same pixels', () => {
    const resources = [family, bitmap('NFNT', 1000, { kern: -1 })];
    const folder = scratch();
    execFileSync('fondu', ['-force', saved('Tiny.dfont', resourceFork(resources))], { cwd: folder });
    const theirs = glyphsOf(fs.readFileSync(join(folder, fs.readdirSync(folder)[0]!), 'latin1'));
    const ours = glyphsOf(exported(resources).copies[0]!.bytes.toString());
    expect([ours[0x41], ours[0x43], ours[0xe9]]).toEqual([theirs[0x41], theirs[0x43], theirs[0x8e]]);
  });

  test('a FONT from before families has its name and size from its id', () => {
    const name = { type: 'FONT', id: 640, name: 'Caf\x8e "x"', data: latin('') };
    const [copy, ...others] = exported([name, bitmap('FONT', 640 + 14)]).copies;
    expect([copy!.name, others]).toEqual(['Café "x" 14.bdf', []]);
    expect(spawnSync('bdftopcf', [copy!.path]).status).toBe(0);
  });

  test('one in colour, and one that is cut short, each fail alone', () => {
    const cut = { ...bitmap('NFNT', 1002), data: build.bitmapFont(PICTURES).subarray(0, 60) };
    const { copies, failures } = exported([
      family,
      bitmap('NFNT', 1000),
      bitmap('NFNT', 1001, { type: 0x9008 }),
      cut,
    ]);
    expect(copies).toHaveLength(1);
    expect(failures).toEqual([expect.stringContaining('in colour'), expect.stringContaining('cut short')]);
  });

  test("a program's font comes out only with its resources", () => {
    const source = sourceOf(build.fontFile(resourceFork([bitmap('FONT', 521)]), 'APPL'));
    expect(fileCopies(source)).toEqual([]);
    expect(resourceCopies(source.resources[0]!, source)).toMatchObject([
      { stem: 'FONT 521', extension: '.bdf' },
    ]);
  });
});

describe.skipIf(!hasCorpus)('real fonts', () => {
  const sample = (name: string) => fs.readFileSync(join(CORPUS, '../samples/font', name));
  const faces = (name: string) =>
    fileCopies(sourceOf(macFile({ data: sample(name), fork: '' })))
      .filter(isCopy)
      .map(({ stem, extension, make }) => saved(stem + extension, readBytes(make())));

  test('a .dfont gives the faces that fondu gives, byte for byte', () => {
    const folder = scratch();
    execFileSync('fondu', ['-force', saved('Noto.dfont', sample('NotoSans.dfont'))], { cwd: folder });
    const digest = (path: string) => createHash('sha256').update(fs.readFileSync(path)).digest('hex');
    const theirs = fs.readdirSync(folder).filter((name) => name.endsWith('.ttf'));
    expect(theirs).toHaveLength(4);
    expect(faces('NotoSans.dfont').map(digest).sort()).toEqual(
      theirs.map((name) => digest(join(folder, name))).sort(),
    );
  });

  test('a printer font disassembles as the one from t1unmac does', () => {
    const name = 'et-book-semi-bold-old-style-figures.dfont';
    const theirs = execFileSync('t1unmac', ['--raw', '-b', saved('fork', sample(name))]);
    expect(run('t1disasm', faces(name)[0]!)).toBe(run('t1disasm', saved('theirs.pfb', theirs)));
  });
});
