import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { linkSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { comparePaths } from '../../../main/engine/compare-paths';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import type { ConvertOptions } from '../../../shared/model/options';
import { appleDouble, finderInfo } from '../../support/apple-bytes';
import { CLI, convert, expectSameFiles } from '../../support/cli';
import { mount } from '../../support/mounts';
import { attributesOf, listing, plant, scratch, setAttribute, snapshot } from '../../support/scratch';
import { HEADER, mixedTree, numbered, single } from '../../support/trees';

const WAYS: Partial<ConvertOptions>[] = [
  { to: 'single' },
  { to: 'single', header: '1' },
  { to: 'native' },
  ...(['dot', 'percent', 'rsrc', 'prodos', 'msdos', 'macosx'] as const).map((sidecar) => ({
    to: 'double' as const,
    sidecar,
  })),
  { to: 'netatalk2' },
  { to: 'samba' },
  { to: 'mime' },
  { to: 'zip' },
];

describe('replace, then undo', () => {
  it.each(WAYS)('%j holds the same files, is not done twice, and is taken back exactly', async (options) => {
    const parent = scratch();
    const tree = mixedTree(parent);
    const before = snapshot(parent);
    await convert(tree, 'replace', options);
    const result = options.to === 'zip' ? `${tree}.zip` : tree;
    const after = snapshot(parent);
    expect(after).not.toEqual(before);
    await expectSameFiles(mixedTree(), result, { unpack: true });
    if (options.sidecar !== 'macosx' && options.to !== 'netatalk2')
      expect(listing(parent).join()).not.toMatch(/__MACOSX|twofork/);

    if (options.to !== 'zip') expect((await convert(tree, 'replace', options)).summary.batch).toBeUndefined();
    expect(snapshot(parent)).toEqual(after);
    expect(await undoBatch()).toMatchObject({ leftAlone: [] });
    expect(snapshot(parent)).toEqual(before);
    expect(listBatches()).toMatchObject([{ state: 'undone', keptBytes: 0, canUndo: false }]);
  });

  it('goes back through several batches', async () => {
    const tree = mixedTree();
    const states = [];
    for (const to of ['native', 'double', 'single', 'native'] as const) {
      states.push(snapshot(tree));
      await convert(tree, 'replace', { to, names: to === 'double' ? 'msdos' : 'auto' });
    }
    for (const state of states.reverse()) {
      expect((await undoBatch()).leftAlone).toEqual([]);
      expect(snapshot(tree)).toEqual(state);
    }
  });

  it('renames nested folders, and reports their contents where they end up', async () => {
    const tree = plant(scratch(), {
      'a:b/c:d/e.as': single('e'),
      '._a:b': HEADER,
      'a:b/c:d/.AppleDouble/.Parent': HEADER,
    });
    const before = snapshot(tree);
    const { items } = await convert(tree, 'replace', { to: 'native', names: 'windows' });
    expect(listing(tree).join()).not.toMatch(/:|AppleDouble/);
    expect(items.flatMap(({ outputs }) => outputs).sort()).toEqual([
      tree,
      ...listing(tree).map((name) => join(tree, name)),
    ]);
    await undoBatch();
    expect(snapshot(tree)).toEqual(before);
  });

  it('does not rewrite the data between a pair and native attributes', async () => {
    const tree = mixedTree();
    const { ino, mtimeMs } = statSync(join(tree, 'pair'));
    for (const to of ['native', 'double'] as const) {
      await convert(tree, 'replace', { to });
      expect(statSync(join(tree, 'pair'))).toMatchObject({ ino, mtimeMs });
      expect(Object.keys(attributesOf(join(tree, 'pair')))).toHaveLength(to === 'native' ? 3 : 0);
    }
  });

  it("leaves a hard link's other name as it was", async () => {
    const tree = plant(scratch(), { a: 'data', '._a': HEADER });
    linkSync(join(tree, 'a'), join(tree, 'b'));
    await convert(tree, 'replace', { to: 'native' });
    expect([attributesOf(join(tree, 'a'))['com.apple.FinderInfo'], attributesOf(join(tree, 'b'))]).toEqual([
      finderInfo(),
      {},
    ]);
  });

  it('keeps a header folder that still holds something', async () => {
    const tree = plant(scratch(), {
      a: '',
      'd/b': '',
      '.AppleDouble/a': HEADER,
      '.AppleDouble/notes': 'x',
      '__MACOSX/d/._b': HEADER,
      '__MACOSX/.DS_Store': 'x',
    });
    await convert(tree, 'replace', { to: 'native' });
    expect(listing(tree)).toEqual([
      '.AppleDouble',
      '.AppleDouble/notes',
      '__MACOSX',
      '__MACOSX/.DS_Store',
      'a',
      'd',
      'd/b',
    ]);
  });

  it('counts a result that is there already, and retires its source', async () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    await convert(join(tree, 'a.as'), 'beside', { to: 'double' });
    await convert(tree, 'replace', { to: 'double' });
    expect(listing(tree)).toEqual(['._a', 'a']);
  });

  it.each([
    ['', '', ['a']],
    ['A description\n\n', '', ['a', 'a.hqx']],
    ['', '-- a signature\n', ['a', 'a.hqx']],
  ])('keeps a BinHex file only when it has text around it: %j, %j', async (before, after, left) => {
    const tree = scratch();
    await convert(plant(scratch(), { 'a.as': single('a') }), tree, { to: 'binhex' }, { mirror: true });
    plant(tree, { 'a.hqx': before + readFileSync(join(tree, 'a.hqx'), 'latin1') + after });
    await convert(join(tree, 'a.hqx'), 'replace', { to: 'native' });
    expect(listing(tree)).toEqual(left);
  });

  it('rewrites a ._ file that macOS would refuse', async () => {
    const tree = plant(scratch(), { a: '', '._a': appleDouble({ 3: 'a', 9: finderInfo(), 2: '' }) });
    await convert(tree, 'replace', { to: 'double' });
    expect(readFileSync(join(tree, '._a')).readUInt16BE(24)).toBe(2);
  });
});

describe('undo leaves alone', () => {
  const edits: Record<string, (path: string) => void> = {
    'new content': (path) => writeFileSync(path, 'edited since'),
    'new content with the old size and time': (path) => {
      const { atime, mtime } = statSync(path);
      writeFileSync(path, 'DATA');
      utimesSync(path, atime, mtime);
    },
    'a new attribute': (path) => setAttribute(path, 'label', 'x'),
  };

  it.each(Object.keys(edits))('a file with %s, and says so', async (edit) => {
    const tree = plant(scratch(), { 'a.as': single('a'), 'b.as': single('b') });
    await convert(tree, 'replace', { to: 'native' });
    edits[edit]!(join(tree, 'a'));
    const edited = snapshot(tree).a;
    expect(await undoBatch()).toMatchObject({
      restored: 1,
      leftAlone: [{ path: join(tree, 'a'), reason: expect.stringContaining('changed') }],
    });
    expect(snapshot(tree)).toEqual({ a: edited, 'b.as': expect.anything() });
    expect(listBatches()).toMatchObject([{ state: 'partly-undone', keptBytes: single('a').length }]);
  });

  it('a new file that has the old name', async () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    await convert(tree, 'replace', { to: 'native' });
    plant(tree, { 'a.as': 'new' });
    expect((await undoBatch()).leftAlone).toHaveLength(1);
    expect([listing(tree), readFileSync(join(tree, 'a.as'), 'utf8')]).toEqual([['a', 'a.as'], 'new']);
  });

  it('an output whose original was taken from the kept ones', async () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    const { summary } = await convert(tree, 'replace', { to: 'native' });
    rmSync(join(process.env.TWOFORK_HOME!, 'history', summary.batch!, 'originals'), { recursive: true });
    expect((await undoBatch()).leftAlone).toHaveLength(1);
    expect(listing(tree)).toEqual(['a']);
  });

  it('a copy whose source is gone, and removes the other copies', async () => {
    const [tree, out] = [mixedTree(), plant(scratch(), { 'tree/One': 'theirs' })];
    await convert(tree, out, { to: 'single' });
    await convert(tree, out, { to: 'native', onConflict: 'overwrite' });
    await undoBatch();
    expect(readFileSync(join(out, 'tree/One'), 'utf8')).toBe('theirs');
    rmSync(join(tree, 'pair'));
    expect((await undoBatch()).leftAlone).toEqual([
      { path: join(out, 'tree/pair.as'), reason: expect.stringContaining('only copy') },
    ]);
    expect(listing(out)).toEqual(['tree', 'tree/One', 'tree/pair.as']);
  });
});

describe('kept originals', () => {
  it('stay on their own volume, out of later scans, until they are cleared', async (context) => {
    const volume = mount(context, '-t', 'tmpfs', 'tmpfs');
    const tree = plant(join(volume, 'tree'), { 'd/a.as': single('a') });
    const { summary } = await convert(tree, 'replace', { to: 'double' });
    expect(listing(tree).filter((name) => name.endsWith('a.as'))).toEqual([
      expect.stringMatching(/^\.twofork-originals\//),
    ]);
    expect(
      (await convert(volume, scratch(), { to: 'double' }, { dryRun: true })).items
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['a', 'd', 'mount', 'tree']);
    expect(listBatches()).toMatchObject([{ items: 1, keptBytes: single('a').length, canUndo: true }]);

    await clearKeptOriginals(summary.batch!);
    expect(listing(tree)).toEqual(['d', 'd/._a', 'd/a']);
    expect(listBatches()).toMatchObject([{ state: 'cleared', keptBytes: 0, canUndo: false }]);
    await expect(undoBatch(summary.batch)).rejects.toThrow('cleared');
  });

  it.for(['native', 'zip'] as const)('come back from another volume after %s', async (to, context) => {
    const volume = mount(context, '-t', 'tmpfs', 'tmpfs');
    const tree = mixedTree(volume);
    const before = snapshot(volume);
    await convert(tree, 'replace', { to });
    await undoBatch();
    expect(snapshot(volume)).toEqual(before);
  });

  it('are found a place under a second mount of the home volume', async (context) => {
    const tree = mount(context, '--bind', plant(scratch(), { 'a.as': single('a') }));
    await convert(tree, 'replace', { to: 'native' });
    await undoBatch();
    expect(listing(tree)).toEqual(['a.as']);
  });

  it('are not scanned when the home folder lies inside the tree', async () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    const home = process.env.TWOFORK_HOME!;
    process.env.TWOFORK_HOME = join(tree, 'home');
    try {
      await convert(tree, 'replace', { to: 'native' });
      expect((await convert(tree, 'replace', { to: 'double' })).summary.counts.converted).toBe(1);
    } finally {
      process.env.TWOFORK_HOME = home;
    }
  });
});

describe('the history', () => {
  it.each(['{"cut', '{"version": 99}'])('keeps and reports a record that reads %s', async (content) => {
    const { summary } = await convert(plant(scratch(), { 'a.as': single('a') }), 'replace', {});
    const record = join(process.env.TWOFORK_HOME!, 'history', summary.batch!, 'batch.json');
    writeFileSync(record, content);
    expect(listBatches()).toMatchObject([{ id: summary.batch, state: 'unreadable', canUndo: false }]);
    await expect(undoBatch(summary.batch)).rejects.toThrow('damaged');
    expect(readFileSync(record, 'utf8')).toBe(content);
  });

  it('lets three jobs on one tree take turns', async () => {
    const files = numbered(300);
    const tree = plant(scratch(), files);
    const runs = ['double', 'native', 'double'].map((to) =>
      spawn(process.execPath, [CLI, 'convert', tree, '--to', to, '--replace'], { stdio: 'ignore' }),
    );
    expect((await Promise.all(runs.map((run) => once(run, 'exit')))).map(([status]) => status)).toEqual([
      0, 0, 0,
    ]);
    expect(await comparePaths(tree, plant(scratch(), files), { encoding: 'auto' })).toEqual({
      compared: 301,
      mismatches: [],
    });
  });
});
