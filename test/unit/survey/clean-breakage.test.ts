import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, type TestContext } from 'vitest';
import { dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { CLI, twofork } from '../../support/cli';
import { pascal, resourceFork } from '../../support/resource-bytes';
import { listing, plant, scratch } from '../../support/scratch';
import { BLANK, ESSENTIAL, HOUSEKEEPING, USEFUL } from '../../support/worth';
import { clean } from './cleaning';

const DS_STORE = '\0\0\0\x01Bud1 and the rest';

describe('what worked before a clean works after it', () => {
  it.each([
    ['a repository', '.git/refs/heads', {}],
    ['a bare repository of any name', 'store/refs/tags', { 'store/HEAD': 'ref', 'store/objects/': '' }],
    ['a bundle', 'Tool.app/Contents/Resources/en.lproj', {}],
  ])('%s keeps its emptied folders', async (_, folder, files) => {
    const tree = plant(scratch(), { ...files, [`${folder}/._gone`]: HOUSEKEEPING });
    await clean(tree, { allowLoss: true });
    expect(fs.readdirSync(join(tree, folder))).toEqual([]);
  });

  it('a link keeps the emptied folder that it leads to', async () => {
    const tree = plant(scratch(), { 'a/b/._gone': HOUSEKEEPING, '__MACOSX/._gone': HOUSEKEEPING, 'z/': '' });
    fs.symlinkSync('../a/b', join(tree, 'z/one'));
    fs.symlinkSync('../__MACOSX', join(tree, 'z/two'));
    await clean(tree);
    expect(listing(tree)).toEqual(['__MACOSX', 'a', 'a/b', 'z', 'z/one', 'z/two']);
  });

  it('a header that a link leads to goes only as an accepted loss', async () => {
    const tree = plant(scratch(), { 'a/x': 'data', 'a/._x': HOUSEKEEPING, 'z/': '' });
    fs.symlinkSync('../a/._x', join(tree, 'z/link'));
    expect((await clean(tree)).items).toMatchObject([{ status: 'skipped', stays: 'linked' }]);
    const { items } = await clean(tree, { allowLoss: true });
    expect(items).toMatchObject([{ status: 'converted', notices: [{ code: 'loss' }] }]);
  });
});

describe('the header of a .DS_Store', () => {
  it('goes with it, useful or not, and has a result of its own', async () => {
    const tree = plant(scratch(), { '.DS_Store': DS_STORE, '._.DS_Store': USEFUL });
    const { items } = await clean(tree, { dsStore: true });
    expect(items.map(({ source }) => source)).toEqual([join(tree, '.DS_Store'), join(tree, '._.DS_Store')]);
    expect(listing(tree)).toEqual([]);
  });

  it.each([
    ['is essential', DS_STORE, ESSENTIAL],
    ['is useful, and its file only has the name', 'mine', USEFUL],
  ])('stays with its file when it %s', async (_, view, header) => {
    const tree = plant(scratch(), { '.DS_Store': view, '._.DS_Store': header });
    await clean(tree, { dsStore: true });
    expect(listing(tree)).toEqual(['.DS_Store', '._.DS_Store']);
  });
});

it.each([BLANK, finderInfo('TEXTttxt')])(
  'the fork of a Sound Designer II file is essential',
  async (info) => {
    const fork = resourceFork(
      ['2', '44100', '1'].map((text, at) => ({ type: 'STR ', id: 1000 + at, data: pascal(text) })),
    );
    const tree = plant(scratch(), { 'Take 1.L': 'samples', '._Take 1.L': dotUnderscore(info, {}, fork) });
    expect((await clean(tree, { allowLoss: true })).items).toMatchObject([{ stays: 'essential' }]);
  },
);

it('the advice says what wrapping does to a document', () => {
  const tree = plant(scratch(), { Font: '', '._Font': ESSENTIAL, 'tax.pdf': 'data', '._tax.pdf': USEFUL });
  expect(twofork(['clean', tree]).stdout).toContain('"tax.pdf" would become "tax.pdf.as"');
});

it('the history says that what a clean removed has no other copy', async () => {
  await clean(plant(scratch(), { x: 'data', '._x': USEFUL }), { allowLoss: true });
  expect(twofork(['history']).stdout).toMatch(/only copies.*useful/);
});

describe('for a user without special rights', () => {
  function asNobody(context: TestContext, tree: string) {
    if (process.getuid?.() !== 0) context.skip('needs root, to act as another user');
    for (const path of [tree, process.env.TWOFORK_HOME!]) fs.chownSync(path, 65534, 65534);
    const user = ['--reuid=65534', '--regid=65534', '--clear-groups', process.execPath, CLI];
    const run = (...args: string[]) => spawnSync('setpriv', [...user, ...args]).status;
    if (run('--version') !== 0) context.skip('another user cannot run this build');
    return run;
  }

  it.for([0o555, 0o1777])(
    'a dry run fails what the real run would, in a folder of mode %d',
    (mode, context) => {
      const tree = plant(scratch(), { 'd/a': 'data', 'd/._a': HOUSEKEEPING });
      const run = asNobody(context, tree);
      fs.chmodSync(join(tree, 'd'), mode);
      expect([run('clean', tree, '--dry-run'), run('clean', tree)]).toEqual([1, 1]);
    },
  );

  it("undo gives another user's header its mode and time", (context) => {
    const header = join(plant(scratch(), { a: 'data', '._a': HOUSEKEEPING }), '._a');
    const run = asNobody(context, join(header, '..'));
    fs.chmodSync(header, 0o644);
    fs.utimesSync(header, 1e9, 1e9);
    expect([run('clean', join(header, '..')), fs.existsSync(header), run('undo')]).toEqual([0, false, 0]);
    expect(fs.statSync(header)).toMatchObject({ mode: 0o100644, mtimeMs: 1e12 });
  });
});

it('--exclude leaves a file with its header, an orphan by its name, and a whole folder', () => {
  const headers = ['._a.txt', '._gone.txt', '._b', 'keep/._c', '._keep'].map((name) => [name, HOUSEKEEPING]);
  const tree = plant(scratch(), { 'a.txt': '', b: '', ...Object.fromEntries(headers) });
  twofork(['clean', tree, '--exclude', '*.txt', '--exclude', 'keep/']);
  expect(listing(tree)).toEqual(['._a.txt', '._gone.txt', '._keep', 'a.txt', 'b', 'keep', 'keep/._c']);
});
