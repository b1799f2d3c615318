import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import type { FinderEdit } from '../../../shared/model/finder-edit';
import { appleDouble, appleSingle, dotUnderscore, finderInfo, u32 } from '../../support/apple-bytes';
import { attempt, convert, twofork } from '../../support/cli';
import { finderDat, finderRecord, FONT_PAIR, FORK, LAYOUTS } from '../../support/layouts';
import { mount } from '../../support/mounts';
import { attributesOf, listing, plant, scratch, snapshot } from '../../support/scratch';
import { single } from '../../support/trees';

const set = (paths: string | string[], edit: FinderEdit, dryRun = false) =>
  attempt(paths, 'replace', {}, { action: 'set', edit, dryRun });

async function codesIn(tree: string) {
  const { items } = await convert(tree, scratch(), { to: 'single' }, { dryRun: true });
  const files = items.filter(({ kind }) => kind === 'file');
  return Object.fromEntries(files.map(({ name, fileType = '', creator = '' }) => [name, fileType + creator]));
}

/** Sets, and checks that the dry run foretold it, that a second run does nothing, and that undo is exact. */
async function checkedSet(tree: string, edit: FinderEdit, look: () => unknown) {
  const before = snapshot(tree);
  const plan = await set(tree, edit, true);
  expect(snapshot(tree)).toEqual(before);
  const { items, summary } = await set(tree, edit);
  expect(items.flatMap(({ error }) => error ?? [])).toEqual([]);
  expect(items.map((item) => ({ ...item, status: item.status.replace('converted', 'planned') }))).toEqual(
    plan.items,
  );
  await look();
  expect((await set(tree, edit)).summary.batch).toBeUndefined();
  expect((await undoBatch(summary.batch)).leftAlone).toEqual([]);
  expect(snapshot(tree)).toEqual(before);
}

/** Each path with its time, mode, bytes and attributes, as text. */
const contentsOf = (tree: string) =>
  listing(tree).map((name) => {
    const path = join(tree, name);
    const { mode, mtimeMs } = fs.statSync(path);
    const bytes = [
      fs.statSync(path).isFile() ? fs.readFileSync(path) : '',
      ...Object.entries(attributesOf(path)).sort().flat(),
    ];
    return [name, mode, mtimeMs, ...bytes.map((each) => each.toString('latin1'))].join();
  });

async function inForm(files: Record<string, string | Buffer>, options: object) {
  const out = scratch();
  await convert(plant(scratch(), files), out, options, { mirror: true });
  return out;
}

const FORMS = [
  ...['single', 'double', 'native', 'netatalk2', 'netatalk', 'samba', 'basilisk'].map((to) => ({ to })),
  { to: 'samba', fruit: { metadata: 'stream' } },
  { to: 'double', sidecar: 'macosx' },
  { to: 'single', header: '1' },
  { to: 'double', sidecar: 'percent', header: 'draft' },
];

describe('only the Finder info changes', () => {
  async function check(tree: string) {
    const expected = contentsOf(tree).map((text) => text.replace('LWFNASPF\x20\0', 'TEXTR*ch\x40\x0c'));
    const edit = {
      type: 'TEXT',
      creator: 'R*ch',
      label: 'red',
      flags: { bundle: false, invisible: true },
    } as const;
    const paths = fs.readdirSync(tree).filter((name) => /^font(\.as)?$/i.test(name));
    const before = snapshot(tree);
    expect((await set(join(tree, paths[0]!), edit)).summary.counts).toMatchObject({
      converted: 1,
      failed: 0,
    });
    expect(contentsOf(tree)).toEqual(expected);
    await undoBatch();
    expect(snapshot(tree)).toEqual(before);
  }
  it.each(FORMS)('in %j', async (options) => check(await inForm(FONT_PAIR, options)));
  it.each(Object.keys(LAYOUTS))('in the layout %s', (layout) => check(plant(scratch(), LAYOUTS[layout]!)));
});

describe('a file that has no Finder info', () => {
  const UNTYPED = { a: 'data', '._a': appleDouble({ 2: FORK }) };

  it.each(FORMS)('gets it in %j', async (options) => {
    const tree = await inForm(UNTYPED, options);
    const formOf = async () => (await set(tree, { type: 'TEXT' }, true)).items.map(({ from }) => from);
    const form = await formOf();
    await checkedSet(tree, { type: 'PDF', creator: 'CARO' }, async () => {
      expect([await codesIn(tree), await formOf()]).toEqual([{ a: 'PDF CARO' }, form]);
    });
  });

  it('gets an entry for it, where its header or wrapper has none', async () => {
    const tree = plant(scratch(), { ...UNTYPED, 'b.as': appleSingle({ 4: 'comment', 1: 'data' }) });
    await checkedSet(tree, { type: 'TEXT' }, async () => {
      expect(await codesIn(tree)).toEqual({ a: 'TEXT', b: 'TEXT' });
      expect(attributesOf(join(tree, 'a'))).toEqual({});
    });
  });

  it('and is plain gets native attributes, and its folder a label', async () => {
    const tree = plant(scratch(), { 'd/a': 'data' });
    await checkedSet(tree, { type: 'TEXT', label: 'green' }, () => {
      const infoOf = (name: string) => attributesOf(join(tree, name))['com.apple.FinderInfo'];
      expect([infoOf('d/a'), infoOf('d')]).toEqual([
        finderInfo('TEXT\0\0\0\0', 4),
        finderInfo('\0'.repeat(8), 4),
      ]);
    });
  });

  it('and is plain gets a ._ file on a disk without attributes', async (context) => {
    const tree = plant(mount(context, '-t', 'ramfs', 'ramfs'), { a: 'data' });
    await checkedSet(tree, { type: 'TEXT' }, async () => {
      expect([listing(tree).filter((name) => name.startsWith('._')), await codesIn(tree)]).toEqual([
        ['._a'],
        { a: 'TEXT' },
      ]);
    });
  });
});

it('the files of one FINDER.DAT change together, and the batch can be cleared', async () => {
  const index = finderDat(['A', 'B'].map((name) => finderRecord(name, name)));
  const tree = plant(scratch(), { A: 'data', B: 'data', 'FINDER.DAT': index });
  await checkedSet(tree, { creator: 'mine' }, async () =>
    expect(await codesIn(tree)).toEqual({ A: 'LWFNmine', B: 'LWFNmine' }),
  );
  const { batch } = (await set(tree, { creator: 'mine' })).summary;
  expect(twofork(['history']).stdout).toContain('Finder info set');
  expect((await clearKeptOriginals(batch!)).lastCopies).toEqual([]);
  expect(listBatches()[0]).toMatchObject({ state: 'cleared' });
});

describe('a guess', () => {
  const DOWNLOADS = {
    'manual.pdf': '%PDF-1.4\n',
    picture: 'GIF89a\x01\0\x01\0',
    'notes.txt': 'words',
    'unknown.zzz': '\0\x01\x02',
    'typed.pdf': '%PDF-1.4\n',
    '._typed.pdf': dotUnderscore(finderInfo('MINEmine')),
    'half.pdf': '%PDF-1.4\n',
    '._half.pdf': dotUnderscore(finderInfo('\0\0\0\0mine')),
  };
  const GUESSED = {
    'manual.pdf': 'PDF CARO',
    picture: expect.stringMatching(/^GIFf....$/),
    'notes.txt': 'TEXTttxt',
    'unknown.zzz': '',
    'typed.pdf': 'MINEmine',
    'half.pdf': 'PDF mine',
  };

  it('fills in only what is missing', async () => {
    const tree = plant(scratch(), DOWNLOADS);
    await checkedSet(tree, { guess: true }, async () => expect(await codesIn(tree)).toEqual(GUESSED));
  });

  it.each(['basilisk', 'single', 'zip'])('is made on the way to %s', async (to) => {
    const out = scratch();
    await convert(plant(join(scratch(), 'in'), DOWNLOADS), out, { to, guessTypes: true });
    expect(await codesIn(join(out, fs.readdirSync(out)[0]!))).toEqual(GUESSED);
  });

  it('is made in place, in the form that the files have', async () => {
    const tree = plant(scratch(), DOWNLOADS);
    await convert(tree, 'replace', { to: 'double', guessTypes: true });
    expect(await codesIn(tree)).toEqual(GUESSED);
  });
});

describe('a ProDOS file', () => {
  const prodos = (type: number, aux: number) => Buffer.concat([Buffer.of(0, 0xc3, 0, type), u32(aux)]);
  const GAME = { 'Game.as': appleSingle({ 3: 'Game', 11: prodos(0x06, 0x2000), 1: 'code' }) };

  it.each(FORMS)('takes its own type and auxiliary type in %j', async (options) => {
    const [tree, back] = [await inForm(GAME, options), scratch()];
    await checkedSet(tree, { type: 'S16', auxType: '$DB07' }, () =>
      convert(tree, back, { to: 'single' }, { mirror: true }),
    );
    expect(fs.readFileSync(join(back, 'Game.as')).includes(prodos(0xb3, 0xdb07))).toBe(true);
  });

  it('shows them, and a plain file keeps them in its Finder info', () => {
    const cwd = plant(scratch(), { ...GAME, plain: 'code' });
    expect(twofork(['set', '.', '--type', 'S16', '--creator', '$DB07'], { cwd }).stdout).toContain(
      'S16 / $DB07',
    );
    for (const name of ['Game.as', 'plain'])
      expect(twofork(['inspect', name], { cwd }).stdout).toMatch(
        /GS\/OS application.*Type +S16\n.*Auxiliary type +\$DB07/s,
      );
  });
});

it('says what becomes of hard links', async () => {
  const tree = plant(scratch(), { 'a.as': single('a'), plain: 'text' });
  const paths = ['a.as', 'plain'].map((name) => join(tree, name));
  for (const path of paths) fs.linkSync(path, `${path} link`);
  const { named } = await set(paths, { type: 'APPL' });
  expect(named('a').notices[0]!.message).toContain('no longer one file');
  expect(named('plain').notices[0]!.message).toContain('change with it');
  expect(await codesIn(tree)).toMatchObject({ 'plain link': 'APPL' });
});

describe('what is refused', () => {
  it('is taking its type from a ProDOS file', async () => {
    const tree = plant(scratch(), { 'a.as': appleSingle({ 11: Buffer.from('00c3000600002000', 'hex') }) });
    const { items } = await set(join(tree, 'a.as'), { type: '', creator: '' }, true);
    expect(items).toMatchObject([{ error: { advice: 'Give NON for none.' } }]);
  });

  it('is a member of a container, with what to do, and a damaged file', async () => {
    const tree = plant(scratch(), { 'a.as': single('a'), 'cut.as': single('cut').subarray(0, 90) });
    for (const to of ['zip', 'macbinary']) await convert(join(tree, 'a.as'), 'beside', { to });
    const before = snapshot(tree);
    const { items } = await set(
      ['a.zip/a', 'a.zip', 'a.bin', 'cut.as'].map((name) => join(tree, name)),
      { type: 'APPL' },
    );
    expect(items.map(({ error }) => /--out|--salvage/.exec(error!.advice)?.[0]).sort()).toEqual([
      '--out',
      '--out',
      '--out',
      '--salvage',
    ]);
    expect(snapshot(tree)).toEqual(before);
    expect((await set(join(tree, 'a.zip'), { guess: true })).items).toMatchObject([
      { fileType: 'ZIP ', status: 'converted' },
    ]);
  });

  it.each([
    [[]],
    [['--type', 'TOOLONG']],
    [['--flag', 'bundle']],
    [['--flag', 'bold=on']],
    [['--label', 'pink']],
    [['--type', 'TEXT', '--aux-type', '1']],
  ])('is the wrong usage %j', (flags) => expect(twofork(['set', scratch(), ...flags]).status).toBe(2));
});
