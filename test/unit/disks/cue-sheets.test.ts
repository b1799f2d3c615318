import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dataFilesOf } from '../../../shared/formats/cue-sheet/cue-sheet';
import { rangeOf } from '../../../shared/model/bytes';
import { attempt, convert } from '../../support/cli';
import { forksOf, readMacFile } from '../../support/containers';
import { apfsDisk, mfsDisk, rawSectorsOf } from '../../support/disk-bytes';
import { hybridCd, noise } from '../../support/hfs-tools';
import { listing, plant, scratch } from '../../support/scratch';

const OPEN = { open: true, to: 'single' };
const FILES = [{ name: 'Game', data: 'data', fork: 'fork' }];
const DISC = rawSectorsOf(mfsDisk(FILES));
const AUDIO = noise(20 * 2352);

const sheetOf = (name: string, mode = 1) =>
  `FILE "${name}" BINARY\r\n  TRACK 01 MODE${mode}/2352\r\n    INDEX 01 00:00:00\r\n  TRACK 02 AUDIO\r\n    INDEX 01 00:09:00\r\n`;

function dumped(files: Record<string, string | Uint8Array> = {}) {
  const root = scratch();
  const folder = plant(join(root, 'in'), { 'a.cue': sheetOf('Disc.bin'), 'Disc.bin': DISC, ...files });
  return { root, folder, cue: join(folder, 'a.cue'), bin: join(folder, 'Disc.bin'), out: join(root, 'out') };
}

test.each([
  ['\ufeffREM GENRE x\nFILE "A b.bin" BINARY\nTRACK 1 MODE2/2352', ['A b.bin']],
  ['file C:\\DUMPS\\A.BIN binary\rtrack 01 mode1/2048\r', ['A.BIN']],
  ['FILE "1.bin" BINARY\nTRACK 01 MODE1/2352\nFILE "2.wav" WAVE\nTRACK 02 AUDIO', ['1.bin']],
  ['TITLE "Songs"\nFILE "a.wav" WAVE\nTRACK 01 AUDIO', []],
  ['Write this:\nFILE "a.bin" BINARY\nTRACK 01 MODE1/2352', []],
])('the data tracks of %j lie in %j', (text, names) => {
  expect(dataFilesOf(rangeOf(Buffer.from(text)))).toEqual(names);
});

describe('a named cue sheet', () => {
  test.each([1, 2])('opens its hybrid CD, of mode %i with audio after the data', async (mode) => {
    const track = rawSectorsOf(hybridCd(scratch(), FILES, '-part'), { mode });
    const { cue, out } = dumped({
      'a.cue': sheetOf('DISC.BIN', mode),
      'Disc.bin': Buffer.concat([track, AUDIO]),
    });
    const { source } = (await convert(cue, out, OPEN)).named('Game');
    expect(source).toBe(join(cue, 'Disc/Game'));
    for (const path of [source, join(out, 'Disc/Game.as')])
      expect(forksOf(await readMacFile(path))).toEqual(['data', 'fork']);
  });

  test('opens it once, however it comes to be in the job', async () => {
    const { folder, cue, bin, out } = dumped({ 'b.cue': sheetOf('Disc.bin') });
    for (const paths of [[cue, bin], [bin, cue], [cue, join(folder, 'b.cue')], [folder], [cue, folder]]) {
      const { items } = await convert(paths, out, OPEN, { dryRun: true });
      expect(items.filter(({ name }) => name === 'Game')).toHaveLength(1);
    }
  });

  test('stays with its image under --replace', async () => {
    const { folder, cue, bin } = dumped();
    await convert(cue, 'replace', { ...OPEN, allowLoss: true });
    expect(listing(folder)).toEqual(expect.arrayContaining(['Floppy/Game.as', 'a.cue']));
    expect(readFileSync(bin)).toEqual(DISC);
  });

  test('without --open is copied, and the disc gets one notice', async () => {
    const { folder, cue, bin, out } = dumped();
    for (const paths of [[cue], [cue, bin], [folder]]) {
      const { items, named } = await convert(paths, out, { to: 'single' }, { dryRun: true });
      expect(items.flatMap(({ notices }) => notices)).toEqual([
        { code: 'unread', message: expect.stringContaining('--open'), remedy: { open: true } },
      ]);
      expect(named('a.cue').outputs).toEqual([expect.stringMatching(/a\.cue$/)]);
    }
  });

  test.each([
    ['no such file', { 'a.cue': sheetOf('../Outside.bin') }],
    ['no such file', { 'a.cue': sheetOf('link.bin') }],
    ['does not start with a Macintosh volume', { 'Disc.bin': Buffer.concat([AUDIO, DISC]) }],
    ['APFS', { 'Disc.bin': rawSectorsOf(apfsDisk()) }],
  ])('says why it opens nothing: %s', async (cause, files) => {
    const { root, folder, cue, out } = dumped(files);
    plant(root, { 'Outside.bin': DISC });
    symlinkSync('../Outside.bin', join(folder, 'link.bin'));
    expect((await attempt(cue, out, OPEN)).items).toMatchObject([
      { status: 'copied', notices: [{ code: 'unread', message: expect.stringContaining(cause) }] },
    ]);
  });
});
