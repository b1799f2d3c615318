import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Inspection } from '../../../main/engine/details/inspection';
import { copyContent, preview } from '../../../main/engine/details/previews';
import { openSource } from '../../../main/engine/open-source';
import { readBytes } from '../../../shared/model/bytes';
import { appleSingle, finderInfo } from '../../support/apple-bytes';
import { bitmapFont, oldTrueType } from '../../support/font-bytes';
import { bits, pict, sound, styles } from '../../support/media-bytes';
import { aiff, charstring, type1Resources } from '../../support/preview-bytes';
import { latin, resourceFork, type ResourceSpec } from '../../support/resource-bytes';
import { plant, scratch } from '../../support/scratch';

async function open(type: string, data: string | Buffer, resources: ResourceSpec[] = [], name = 'Sample') {
  const fork = resources.length > 0 ? resourceFork(resources) : '';
  const bytes = appleSingle({ 3: name, 9: finderInfo(`${type}test`), 2: fork, 1: data });
  const opened = await openSource(join(plant(scratch(), { 'a.as': bytes }), 'a.as'), { encoding: 'auto' });
  onTestFinished(opened.close);
  return new Inspection(opened, 'auto');
}
const previewOf = async (...file: Parameters<typeof open>) => preview(await open(...file), undefined);

describe('a text', () => {
  it('is decoded, and HTML in it stays text', async () => {
    const { shown } = await previewOf('TEXT', latin('<b>Caf\x8e</b>'), [], 'page.html');
    expect(shown).toEqual({ as: 'text', text: '<b>Café</b>' });
  });

  it('is shown with its styles first', async () => {
    const { shown, copies, index } = await previewOf('TEXT', 'a<b', [
      { type: 'styl', id: 128, data: styles({ start: 0, face: 1 }) },
    ]);
    expect([copies.map(({ extension }) => extension), index]).toEqual([['.txt', '.html'], 1]);
    expect(shown).toEqual({ as: 'page', html: expect.stringMatching(/<main><span style=".*bold">a&lt;b/) });
  });

  it('is cut between characters when long, and saved whole', async () => {
    const text = '日本語'.repeat(50_000);
    const file = await open('TEXT', Buffer.from(text));
    expect(preview(file, undefined)).toMatchObject({
      shown: { text: text.slice(0, 10_922) },
      notes: ['Only its start is shown.'],
    });
    expect(Buffer.from(readBytes(copyContent(file, undefined, 0))).toString()).toBe(text);
  });
});

describe('a specimen', () => {
  const outlineOf = async (glyph: string, subroutines: Record<number, string> = {}) => {
    const programs = Object.entries({ ...subroutines, A: glyph }).map(([name, text]) => [
      name,
      charstring(text),
    ]);
    const { shown, notes } = await previewOf('LWFN', '', type1Resources(Object.fromEntries(programs)));
    return shown?.as === 'glyphs' ? shown.lines.flat(2) : notes;
  };

  it('follows the lines, curves and subroutines of a PostScript font', async () => {
    const glyph =
      '10 5000 10 div hsbw 0 0 rmoveto 400 hlineto 0 callsubr 1 2 3 4 hvcurveto closepath endchar';
    expect(await outlineOf(glyph, { 0: '-200 700 rlineto return' })).toEqual([
      { advance: 500, path: 'M10 0L410 0L210 700C211 700 213 703 213 707Z' },
    ]);
  });

  it('draws a flex as two curves', async () => {
    const points = ['30 0', '-20 0', '10 2', '10 0', '10 0', '10 -2', '10 0'];
    const flex = points.map((point) => `${point} rmoveto 0 2 callothersubr`).join(' ');
    const end = '50 60 0 3 0 callothersubr pop pop setcurrentpoint';
    expect(
      await outlineOf(`0 90 hsbw 0 0 rmoveto 0 1 callothersubr ${flex} ${end} 5 vlineto endchar`),
    ).toEqual([{ advance: 90, path: 'M0 0C10 0 20 2 30 2 40 2 50 0 60 0L60 5' }]);
  });

  it('gives up a glyph that calls itself', async () => {
    expect(await outlineOf('0 callsubr', { 0: '0 callsubr' })).toEqual([
      expect.stringContaining('cannot be shown'),
    ]);
  });

  it("has a bitmap font's own pixels", async () => {
    const data = bitmapFont({ 0x41: ['.#.', '###'] });
    const { shown } = await previewOf('FFIL', '', [{ type: 'NFNT', id: 1000, data }]);
    expect(shown).toMatchObject({ lines: [[[{ path: 'M1 0h1v1h-1zM0 -1h3v1h-3z' }], [expect.anything()]]] });
  });

  it('uses no character that a TrueType font lacks', async () => {
    const { shown } = await previewOf('FFIL', '', [{ type: 'sfnt', id: 128, data: oldTrueType() }]);
    expect(shown).toMatchObject({ as: 'font', lines: ['A é'] });
  });
});

describe('a sound', () => {
  it('is played as WAV when it is AIFF', async () => {
    const { shown } = await previewOf('AIFF', aiff([0, 0x7f, 0x80, 0xff]));
    const wav = Buffer.from(shown?.as === 'sound' ? shown.bytes : []);
    expect([wav.readUInt32LE(24), ...wav.subarray(44)]).toEqual([22_050, 0x80, 0xff, 0, 0x7f]);
  });

  it('says so when it is MACE, and can still be saved', async () => {
    const data = sound({ samples: Buffer.alloc(8), frames: 4, compression: 'MAC3' });
    expect(await previewOf('sfil', '', [{ type: 'snd ', id: 1, data }])).toMatchObject({
      shown: undefined,
      copies: [{ extension: '.aifc' }],
      notes: [expect.stringContaining('MACE')],
    });
  });
});

it("shows a program's resources one by one, and a bad one fails alone", async () => {
  const file = await open('APPL', '', [
    { type: 'CODE', id: 0, data: latin('code') },
    { type: 'cicn', id: 128, data: latin('bad') },
    {
      type: 'PICT',
      id: 128,
      name: 'Splash',
      data: pict(8, 8, bits({ width: 8, height: 8, depth: 1, pixel: () => 1 })),
    },
  ]);
  expect(preview(file, undefined)).toMatchObject({ copies: [], thumbnailTypes: ['PICT', 'cicn'] });
  expect(preview(file, { of: 'resource', index: 1 }).notes).toEqual([expect.stringContaining('cut short')]);
  expect(preview(file, { of: 'resource', index: 2 })).toMatchObject({
    copies: [{ stem: 'PICT 128 Splash', extension: '.png' }],
    shown: { as: 'image', mediaType: 'image/png' },
  });
});
