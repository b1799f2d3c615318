import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { reasonByContent, reasonByKind } from '../../../shared/export/no-copy';
import { sourceOf } from '../../../shared/export/source';
import { copiesOf, copiesOfResource, fileOf, type FileSpec, SAMPLES } from '../../support/copies';
import { bits, pict, sound, styles } from '../../support/media-bytes';
import { latin, pascal, resourceFork, stringList } from '../../support/resource-bytes';

const textOf = (...given: Parameters<typeof copiesOf>) => copiesOf(...given).first.bytes.toString();
const DOT = pict(1, 1, bits({ width: 1, height: 1, depth: 1, pixel: () => 1 }));

describe('text', () => {
  test("Mac OS Roman is decoded as Python's codec does", () => {
    const data = Buffer.from(Array.from({ length: 224 }, (_, at) => at + 32));
    const script =
      'import sys; sys.stdout.buffer.write(sys.stdin.buffer.read().decode("mac_roman").encode())';
    expect(textOf({ codes: 'TEXT', data })).toBe(
      execFileSync('python3', ['-c', script], { input: data }).toString(),
    );
  });

  test.each([
    ['Mac OS Roman', latin('Caf\x8e\rau lait\r')],
    ['UTF-8', Buffer.from('Café\nau lait\n')],
    ['UTF-8 with CR LF', Buffer.from('Café\r\nau lait\r\n')],
    ['UTF-16', Buffer.from('\ufeffCafé\rau lait\r', 'utf16le')],
  ])("%s gets the system's line ends", (_, data) => {
    expect(textOf({ codes: 'TEXT', data })).toBe('Café\nau lait\n');
    expect(textOf({ codes: 'TEXT', data }, { lineEnd: '\r\n' })).toBe('Café\r\nau lait\r\n');
  });

  test("the Apple II's text loses its top bits", () => {
    expect(textOf({ codes: 'TEXTpdos', data: '\xc8\xe9\x8d' })).toBe('Hi\n');
  });

  test('a long text in a chosen encoding loses no character or line end at a seam', () => {
    const text = textOf(
      { codes: 'TEXT', data: '\x93\xfa\x96\x7bx\r\n'.repeat(40_000) },
      { encoding: 'mac-japanese' },
    );
    expect(text === '日本x\n'.repeat(40_000)).toBe(true);
  });

  test.each([
    ['Read Me', 'ttro', 'Read Me.txt'],
    ['main.c', 'TEXT', 'main.c'],
    ['NOTES.TXT', 'TEXT', 'NOTES.TXT'],
    ['Version 1.2', 'TEXT', 'Version 1.2.txt'],
    ['Courier V.32bis', 'mlts', 'Courier V.32bis.txt'],
  ])('%s is named', (name, codes, copy) =>
    expect(copiesOf({ name, codes, data: 'Words' }).names).toEqual([copy]),
  );

  test('a format that states its own encoding is left as it is', () => {
    const data = latin('<html><meta charset="x-mac-roman">Caf\x8e\r');
    expect(copiesOf({ codes: 'TEXT', data }).copies).toMatchObject([{ name: 'File.html', bytes: data }]);
  });

  test('styles count stored bytes, pictures go at their markers, and text stays text', () => {
    const resources = [
      {
        type: 'styl',
        id: 128,
        data: styles(
          { start: 0 },
          { start: 3, font: 22, face: 1, size: 18, colour: 0xff0000 },
          { start: 11 },
        ),
      },
      { type: 'PICT', id: 1000, data: DOT },
      { type: 'PICT', id: 1001, data: DOT.subarray(0, 50) },
    ];
    const { names, copies } = copiesOf({
      name: '<b>',
      codes: 'TEXT',
      data: '\x8e\x8e\r<script>\xca\r\r\rEnd',
      resources,
    });
    const page = copies[1]!.bytes.toString();
    expect(names).toEqual(['<b>.txt', '<b>.html']);
    expect(page).toMatch(/'Courier'[^"]*18pt;color:#ff0000;font-weight:bold">&lt;script&gt;<\/span>/);
    expect(page).toMatch(/<img alt="" src="data:image\/png;base64,[^"]+">End/);
    expect(page).toContain('<title>&lt;b&gt;</title>');
    expect(copies[1]!.notes).toEqual(['The page lacks picture 1001, which could not be drawn.']);
  });

  test("each run is in its font's script, unless an encoding is chosen", () => {
    const resources = [{ type: 'styl', id: 128, data: styles({ start: 0 }, { start: 5, font: 0x4000 }) }];
    const spec = { codes: 'TEXT', data: 'Caf\x8e \x93\xfa\x96\x7b', resources };
    const [text, page] = copiesOf(spec).copies.map(({ bytes }) => bytes.toString());
    expect([text, page]).toEqual(['Café 日本', expect.stringMatching(/Café <.*>日本</)]);
    expect(textOf(spec, { encoding: 'mac-roman' })).toBe('Café ì˙ñ{');
  });

  test('broken styles cost only the page', () => {
    const resources = [{ type: 'styl', id: 128, data: latin('\0\x09') }];
    expect(copiesOf({ codes: 'TEXT', data: 'Words', resources })).toMatchObject({
      names: ['File.txt'],
      failures: ["No copy of resource 'styl' 128: It is cut short."],
    });
  });

  test('a list of strings has one on each line', () => {
    expect(copiesOfResource('STR#', stringList('One', '\xa5Two')).first.bytes.toString()).toBe('One\n•Two\n');
  });
});

describe('clippings and locations', () => {
  const flavours = (content: Record<string, Uint8Array>) =>
    Object.entries(content).map(([type, data]) => ({ type, id: 256, data }));

  test.each([
    ['clpt', { TEXT: latin('?'), utxt: Buffer.from('Ω words', 'utf16le') }, 'File.txt', 'Ω words'],
    ['clpt', { TEXT: latin('?'), utxt: Buffer.from('Ω words', 'utf16le').swap16() }, 'File.txt', 'Ω words'],
    ['clpp', { TEXT: latin('Caption'), PICT: DOT }, 'File.png', 'PNG'],
    ['clps', { 'snd ': sound({ samples: latin('abc') }) }, 'File.wav', 'WAVE'],
    ['ilft', { TEXT: latin('ftp://example.org/') }, 'File.url', 'URL=ftp://example.org/\r\n'],
    ['', { drag: latin('list'), TEXT: latin('Words') }, 'File.txt', 'Words'],
  ])('%s gives its best flavour', (codes, content, name, part) => {
    const { names, first } = copiesOf({ codes, resources: flavours(content) });
    expect([names, first.bytes.toString()]).toEqual([[name], expect.stringContaining(part)]);
  });

  test('a .url holds only its address', () => {
    const data =
      '<?xml version="1.0"?><plist><dict><key>URL</key><string>http://example.org/?a&amp;b\nIconFile=x</string></dict></plist>';
    expect(textOf({ name: 'Site.webloc', data })).toBe(
      '[InternetShortcut]\r\nURL=http://example.org/?a&b%0AIconFile=x\r\n',
    );
  });

  test.skipIf(!fs.existsSync(SAMPLES)).each([
    ['first.textClipping', 'first.txt', '#if canImport(Darwin)\n'],
    ['LUTCalc.webloc', 'LUTCalc.url', 'URL=https://cameramanben.github.io/LUTCalc/LUTCalc/index.html\r\n'],
  ])('the real %s', (name, copy, part) => {
    const { first } = copiesOf({ name, data: fs.readFileSync(join(SAMPLES, 'clipping', name)) });
    expect([first.name, first.bytes.toString()]).toEqual([copy, expect.stringContaining(part)]);
  });
});

const SOUND_SETTINGS = ['2', '44100', '1'].map((text, at) => ({
  type: 'STR ',
  id: 1000 + at,
  data: pascal(text),
}));
const CODE = [{ type: 'CODE', id: 0, data: latin('code') }];

test.each<[string, FileSpec]>([
  ['program', { codes: 'APPL', data: 'Joy!peff', resources: CODE }],
  ['program', { resources: CODE }],
  ['program', { codes: 'LTMC', resources: CODE }],
  ['system', { name: '.DS_Store', data: 'Bud1' }],
  ['system', { codes: 'INIT', resources: CODE }],
  ['alias', { codes: 'TEXTttxt\x80', data: 'book' }],
  ['resources', { codes: 'LEVL', resources: [{ type: 'PICT', id: 1, data: DOT }] }],
  ['resources', { name: '._Take.sd2', data: resourceFork(SOUND_SETTINGS) }],
  ['lost-fork', { codes: 'APPL' }],
  ['lost-fork', { codes: 'FFIL', resources: [] }],
  ['lost-fork', { name: 'Garamond.suit' }],
  ['maybe-lost-fork', { name: 'Garamond' }],
  ['empty', { codes: 'TEXT' }],
])('no copy: %s', (reason, spec) => {
  const source = sourceOf(fileOf(spec));
  expect(copiesOf(spec)).toMatchObject({ copies: [], failures: [] });
  expect(reasonByKind(source) ?? reasonByContent(source)).toBe(reason);
});
