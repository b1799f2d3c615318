import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chownSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { comparePaths } from '../../../main/engine/compare-paths';
import { startJob } from '../../../main/engine/start';
import { startJobInThread } from '../../../main/engine/threads/in-thread';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { appleSingle, finderInfo, parse } from '../../support/apple-bytes';
import { attempt, convert, noticeCodes } from '../../support/cli';
import { attributesOf, listing, plant, scratch, snapshot } from '../../support/scratch';
import { BIG_FORK, HEADER, mixedTree, single } from '../../support/trees';

const TARGETS = ['single', 'double', 'native'] as const;
const mismatches = async (a: string, b: string) =>
  (await comparePaths(a, b, { encoding: 'auto' })).mismatches;

const LISTINGS = {
  single:
    '._folder One.as big.as empty folder folder/served.as folder/zipped.as link native.as pair.as plain.txt',
  double:
    '._One ._big ._folder ._native ._pair One big empty folder folder/._served folder/._zipped folder/served folder/zipped link native pair plain.txt',
  native: '._big One big empty folder folder/served folder/zipped link native pair plain.txt',
};

describe('all nine directions', () => {
  it.each(TARGETS.flatMap((from) => TARGETS.map((to) => [from, to] as const)))(
    '%s to %s',
    async (from, to) => {
      const tree = mixedTree();
      const before = snapshot(tree);
      const [first, second] = [scratch(), scratch()];
      await convert(tree, first, { to: from });
      await convert(join(first, 'tree'), second, { to });
      const result = join(second, 'tree');

      expect(listing(result).join(' ')).toBe(LISTINGS[to]);
      expect(await mismatches(tree, result)).toEqual([]);
      expect(snapshot(tree)).toEqual(before);
      expect(readlinkSync(join(result, 'link'))).toBe('pair');
      for (const [source, output] of [
        ['pair', to === 'single' ? 'pair.as' : 'pair'],
        ['folder', 'folder'],
        ['plain.txt', 'plain.txt'],
      ]) {
        const { mode, mtimeMs } = statSync(join(tree, source!));
        expect(statSync(join(result, output!))).toMatchObject({ mode, mtimeMs });
      }
      expect(
        (await convert(join(first, 'tree'), second, { to })).items.filter(
          ({ status }) => status !== 'unchanged',
        ),
      ).toEqual([]);
    },
  );
});

describe('native storage', () => {
  it('is seen by getfattr, on folders too, with a sidecar only for what does not fit', async () => {
    const out = scratch();
    const { named } = await convert(mixedTree(), out, { to: 'native' });
    expect(attributesOf(join(out, 'tree/pair'))).toEqual({
      'com.apple.FinderInfo': finderInfo(),
      'com.apple.ResourceFork': Buffer.from('fork'),
      'com.example.note': Buffer.from('hello'),
    });
    expect(attributesOf(join(out, 'tree/folder'))['com.example.tag']).toEqual(Buffer.from('red'));
    expect(attributesOf(join(out, 'tree/plain.txt'))).toEqual({});
    expect(attributesOf(join(out, 'tree/big'))).toEqual({ 'com.apple.FinderInfo': finderInfo() });
    expect(parse(readFileSync(join(out, 'tree/._big'))).entries[2]).toEqual(BIG_FORK);
    expect(noticeCodes(named('big'))).toEqual(['fallback']);
  });

  it('refuses instead when asked to', async () => {
    const out = scratch();
    const { named, summary } = await attempt(mixedTree(), out, { to: 'native', ifTooBig: 'fail' });
    expect(named('big').error).toMatchObject({
      code: 'no-room-for-attributes',
      message: expect.stringContaining('ResourceFork'),
    });
    expect(summary.counts.failed).toBe(1);
    expect(listing(out).filter((name) => /big|twofork/.test(name))).toEqual([]);
  });
});

describe('where output goes', () => {
  it('beside a file, and into a sibling of a folder', async () => {
    const folder = plant(scratch(), { 'a.as': single('a'), 'Fonts/b.as': single('b') });
    for (let run = 0; run < 2; run++)
      await convert([join(folder, 'a.as'), join(folder, 'Fonts')], 'beside', { to: 'double' });
    expect(listing(folder)).toEqual([
      '._a',
      'Fonts',
      'Fonts (AppleDouble)',
      'Fonts (AppleDouble)/._b',
      'Fonts (AppleDouble)/b',
      'Fonts/b.as',
      'a',
      'a.as',
    ]);
  });

  it('never over its own source, even when told to overwrite', async () => {
    const folder = plant(scratch(), { a: 'data', '._a': HEADER });
    const before = snapshot(folder);
    await convert(join(folder, 'a'), 'beside', { to: 'native', onConflict: 'overwrite' });
    expect(snapshot(folder)).toMatchObject(before);
    expect(listing(folder)).toEqual(['._a', 'a', 'a 2']);
  });

  it.each(['out', 'deep/out', ''])(
    'does not loop when the destination is "%s" inside the source',
    async (inside) => {
      const tree = plant(join(scratch(), 'tree'), { 'a.as': single('a'), 'deep/b.as': single('b') });
      await convert(tree, join(tree, inside), { to: 'double' });
      const once = listing(tree);
      await convert(tree, join(tree, inside), { to: 'double' });
      expect(listing(tree)).toEqual(once);
      expect(once).toContain(join(inside, 'tree/deep/._b'));
    },
  );

  it('nowhere in a dry run, whose plan is what then happens', async () => {
    const tree = mixedTree();
    const out = join(scratch(), 'out');
    const plan = await convert(tree, out, { to: 'native' }, { dryRun: true });
    expect(listing(join(out, '..'))).toEqual([]);
    expect(listing(process.env.TWOFORK_HOME!)).toEqual([]);
    const facts = ({ items }: typeof plan) =>
      items.map(({ source, outputs, notices }) => ({ source, outputs, notices }));
    expect(facts(await convert(tree, out, { to: 'native' }))).toEqual(facts(plan));
    expect(new Set(plan.items.map(({ status }) => status))).toEqual(new Set(['planned']));
  });
});

describe('when another file has the name', () => {
  const setUp = () => ({
    source: join(plant(scratch(), { 'a.as': single('a') }), 'a.as'),
    out: plant(scratch(), { a: 'theirs' }),
  });

  it('keeps both, once', async () => {
    const { source, out } = setUp();
    expect(noticeCodes((await convert(source, out, {})).named('a'))).toEqual(['renamed']);
    expect((await convert(source, out, {})).named('a').status).toBe('unchanged');
    expect(listing(out)).toEqual(['._a 2', 'a', 'a 2']);
  });

  it('skips', async () => {
    const { source, out } = setUp();
    expect((await convert(source, out, { onConflict: 'skip' })).named('a').status).toBe('skipped');
    expect(listing(out)).toEqual(['a']);
  });

  it('overwrites, and takes the old sidecar along', async () => {
    const { source, out } = setUp();
    plant(out, { '._a': HEADER });
    await convert(source, out, { to: 'native', onConflict: 'overwrite' });
    expect(listing(out)).toEqual(['a']);
    expect(readFileSync(join(out, 'a'), 'utf8')).toBe('data');
  });

  it('copies a plain file under a second name and nothing more', async () => {
    const { out } = setUp();
    await convert(join(plant(scratch(), { a: 'mine' }), 'a'), out, { to: 'single' });
    expect(listing(out)).toEqual(['a', 'a 2']);
  });

  it('replaces the output that a source had before', async () => {
    const [folder, out] = [plant(scratch(), { a: 'data' }), scratch()];
    const early = await convert(folder, out, { to: 'single' }, { mirror: true });
    plant(folder, { '._a': HEADER });
    await convert(
      folder,
      out,
      { to: 'single' },
      { mirror: true, supersede: { [join(folder, 'a')]: early.named('a').outputs } },
    );
    expect(listing(out)).toEqual(['a.as']);
  });
});

describe('plain files', () => {
  it('are wrapped only with --all', async () => {
    const out = scratch();
    await convert(join(plant(scratch(), { a: 'text' }), 'a'), out, { to: 'single', all: true });
    expect(parse(readFileSync(join(out, 'a.as'))).entries).toMatchObject({
      1: Buffer.from('text'),
      3: Buffer.from('a'),
    });
  });

  it.each(TARGETS)('get their names back, and nothing else, after a rename for %s', async (to) => {
    const [first, second] = [scratch(), scratch()];
    await convert(
      plant(scratch(), { 'why?/a:b': 'text' }),
      first,
      { to, names: 'windows' },
      { mirror: true },
    );
    expect(listing(first).join()).not.toMatch(/[?:]/);
    await convert(first, second, { to }, { mirror: true });
    expect(listing(second)).toEqual(['why?', 'why?/a:b']);
    expect(attributesOf(join(second, 'why?/a:b'))).toEqual({});
  });
});

describe('stored names', () => {
  it.each([
    '../../x',
    '/abs',
    '..',
    '.',
    '',
    'a\0b',
    'Icon\r',
    'n'.repeat(300),
    '.twofork-x.tmp',
    '._x',
    '.AppleDouble',
    '__MACOSX',
  ])('%j stays inside the destination and comes back', async (name) => {
    const root = plant(scratch(), { 'in/x.as': single(name) });
    const [out, back] = [join(root, 'a/b/out'), scratch()];
    await convert(join(root, 'in'), out, { to: 'double' }, { mirror: true });
    expect(listing(root).filter((path) => !path.startsWith('a/b/out/'))).toEqual([
      'a',
      'a/b',
      'a/b/out',
      'in',
      'in/x.as',
    ]);
    expect(listing(out)).toHaveLength(2);
    await convert(out, back, { to: 'single' }, { mirror: true });
    expect(readFileSync(join(back, listing(back)[0]!))).toEqual(single(name));
  });

  it('are read in the encoding asked for, and keep their bytes', async () => {
    const name = Buffer.from('93fa967b', 'hex');
    const [out, back] = [scratch(), scratch()];
    await convert(
      plant(scratch(), { 'x.as': appleSingle({ 3: name }) }),
      out,
      { to: 'native', encoding: 'mac-japanese' },
      { mirror: true },
    );
    expect(listing(out)).toEqual(['日本']);
    await convert(out, back, { to: 'single' }, { mirror: true });
    expect(parse(readFileSync(join(back, '日本.as'))).entries[3]).toEqual(name);
  });
});

describe('what the host keeps', () => {
  it.skipIf(process.getuid?.() !== 0)('includes the owner', async () => {
    const [tree, out] = [mixedTree(), scratch()];
    for (const name of ['pair', 'folder']) chownSync(join(tree, name), 1234, 4321);
    await convert(tree, out, { to: 'double' });
    for (const name of ['pair', '._pair', 'folder'])
      expect(statSync(join(out, 'tree', name))).toMatchObject({ uid: 1234, gid: 4321 });
  });

  it('is never read through a link', async () => {
    const [tree, out] = [plant(join(scratch(), 'tree'), { './': '' }), scratch()];
    symlinkSync(plant(scratch(), { 'secret.as': single('secret') }), join(tree, 'elsewhere'));
    plant(tree, { '._elsewhere': HEADER });
    await convert(tree, out, { to: 'single' });
    expect(listing(out)).toEqual(['tree', 'tree/._elsewhere', 'tree/elsewhere']);
  });
});

describe('large work', () => {
  it('streams forks that are read in many blocks', async () => {
    const data = execFileSync('head', ['-c', '6000000', '/dev/urandom'], { maxBuffer: 1e7 });
    const fork = Buffer.concat([Buffer.from('text'), data.subarray(1, 1_500_000)]);
    const [out, back] = [scratch(), scratch()];
    const source = appleSingle([
      [3, 'a'],
      [9, finderInfo()],
      [2, fork],
      [1, data],
    ]);
    const { named } = await convert(
      plant(scratch(), { 'a.as': source }),
      out,
      { to: 'native' },
      { mirror: true, checksums: true },
    );
    expect(named('a').checksums!.data).toBe(createHash('sha256').update(data).digest('hex'));
    await convert(out, back, { to: 'single' }, { mirror: true });
    const { entries } = parse(readFileSync(join(back, 'a.as')));
    expect([entries[1]!.equals(data), entries[2]!.equals(fork)]).toEqual([true, true]);
  });

  it('refuses a fork past 32 bits before anything is written', async () => {
    const [folder, out] = [plant(scratch(), { a: '', '._a': HEADER }), scratch()];
    truncateSync(join(folder, 'a'), 2 ** 32);
    const before = statSync(out).mtimeMs;
    expect((await attempt(join(folder, 'a'), out, { to: 'single' })).named('a').error!.code).toBe(
      'too-large',
    );
    expect(statSync(out).mtimeMs).toBe(before);
  });

  const many = () => {
    const folder = scratch();
    for (let at = 0; at < 1500; at++) writeFileSync(join(folder, `${at}.as`), single(`${at}`));
    return folder;
  };

  it.each([startJob, startJobInThread])(
    'can be paused, resumed and cancelled, with one result for each item',
    async (start) => {
      const out = scratch();
      const statuses: string[] = [];
      const request = {
        paths: [many()],
        destination: { mode: 'folder', path: out },
        options: DEFAULT_OPTIONS,
        origin: 'window',
        mirror: true,
      } as const;
      let events = 0;
      const job = start({ ...request, paths: [...request.paths] }, (event) => {
        if (event.type === 'planned') {
          job.pause();
          setTimeout(job.resume, 50);
        }
        if (event.type !== 'items') return;
        statuses.push(...event.results.map(({ status }) => status));
        if (events++ === 0) job.cancel();
      });
      const { counts, cancelled } = await job.done;
      expect(cancelled).toBe(true);
      expect(statuses).toHaveLength(1500);
      expect(counts.converted + counts.cancelled).toBe(1500);
      expect(listing(out)).toHaveLength(2 * counts.converted);
    },
  );
});

describe('a selection', () => {
  it('takes only the items asked for, by either half', async () => {
    const [tree, out] = [mixedTree(), scratch()];
    const { items } = await convert(
      tree,
      out,
      { to: 'single' },
      { only: [join(tree, '._pair'), join(tree, '__MACOSX/folder/._zipped')] },
    );
    expect(items.map(({ name }) => name).sort()).toEqual(['pair', 'zipped']);
    expect(listing(out)).toEqual(['tree', 'tree/folder', 'tree/folder/zipped.as', 'tree/pair.as']);
  });

  it('leaves out whole items, their headers included', async () => {
    const [tree, out] = [mixedTree(), scratch()];
    await convert(
      tree,
      out,
      { to: 'single' },
      { except: ['folder', 'pair', 'big'].map((name) => join(tree, name)) },
    );
    expect(listing(join(out, 'tree'))).toEqual(['One.as', 'empty', 'link', 'native.as', 'plain.txt']);
  });
});
