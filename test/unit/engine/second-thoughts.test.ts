// What happens later: second runs, and undo after the world has moved on.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import { appleDouble, appleSingle, dates, finderInfo } from '../../support/apple-bytes';
import { attempt, convert, expectSameFiles, interposed, noticeCodes, twofork } from '../../support/cli';
import { mount, mountExfat, remountExfat } from '../../support/mounts';
import { attributesOf, listing, plant, scratch, setAttribute, snapshot } from '../../support/scratch';
import { HEADER, single } from '../../support/trees';

const OTHER = appleDouble({ 9: finderInfo('TEXTothr'), 2: 'other fork' });

describe('undo', () => {
  it('that failed is not finished later behind the back of the user', async (context) => {
    const [tree, out] = [plant(scratch(), { 'a.as': single('a') }), mount(context, '-t', 'tmpfs', 'tmpfs')];
    await convert(tree, out, { to: 'native' }, { mirror: true });
    execFileSync('mount', ['-o', 'remount,ro', out]);
    await undoBatch().catch(() => {});
    execFileSync('mount', ['-o', 'remount,rw', out]);
    rmSync(join(tree, 'a.as'));
    expect(listBatches()).toMatchObject([{ canUndo: true }]);
    expect(listing(out)).toEqual(['a']);
  });

  it('that was killed does not overwrite an attribute edited since', async () => {
    const tree = plant(scratch(), { a: 'data', '._a': HEADER });
    await convert(tree, 'replace', { to: 'native' });
    expect(twofork(['undo'], { env: interposed({ on: 'fremovexattr', run: 'kill -9 $PPID' }) }).signal).toBe(
      'SIGKILL',
    );
    setAttribute(join(tree, 'a'), 'com.apple.ResourceFork', 'edited');
    listBatches();
    expect(attributesOf(join(tree, 'a'))['com.apple.ResourceFork']!.toString()).toBe('edited');
  });

  it.each<[string, (tree: string) => void]>([
    ['data', (tree) => writeFileSync(join(tree, 'a'), '')],
    ['header', (tree) => writeFileSync(join(tree, '._a'), OTHER)],
    ['attributes', (tree) => setAttribute(join(tree, 'a'), 'note', 'x')],
  ])("keeps a copy when its source's %s changed", async (_part, change) => {
    const [tree, out] = [plant(scratch(), { a: 'data', '._a': HEADER }), scratch()];
    await convert(join(tree, 'a'), out, { to: 'single' });
    change(tree);
    expect((await undoBatch()).leftAlone).toMatchObject([{ reason: expect.stringContaining('only copy') }]);
    expect(listing(out)).toEqual(['a.as']);
  });

  it('waits for a folder that was moved away', async () => {
    const tree = plant(join(scratch(), 'tree'), { 'a.as': single('a') });
    await convert(tree, 'replace', { to: 'native' });
    renameSync(tree, `${tree} moved`);
    expect((await undoBatch()).leftAlone).toHaveLength(1);
    renameSync(`${tree} moved`, tree);
    expect(await undoBatch()).toMatchObject({ restored: 1, leftAlone: [] });
  });

  it('of an older batch does not double what a later one converted', async () => {
    const tree = plant(scratch(), { a: 'data', '._a': HEADER });
    const { summary } = await convert(tree, 'replace', { to: 'single' });
    await convert(tree, 'replace', { to: 'native', names: 'msdos' });
    expect((await undoBatch(summary.batch)).leftAlone).toMatchObject([
      { reason: expect.stringContaining('later batch') },
    ]);
    expect(listing(tree)).toEqual(['A.TXT']);
  });
});

it('originals on a disk that is away are not marked as cleared', async (context) => {
  const volume = mount(context, '-t', 'tmpfs', 'tmpfs');
  const { summary } = await convert(plant(volume, { 'a.as': single('a') }), 'replace', {});
  execFileSync('mount', ['-t', 'tmpfs', 'tmpfs', volume]);
  await expect(clearKeptOriginals(summary.batch!)).rejects.toThrow('not at');
  execFileSync('umount', [volume]);
  await clearKeptOriginals(summary.batch!);
  expect(listing(volume)).toEqual(['._a', 'a']);
});

it('dates that exFAT cannot hold survive its next mount', async (context) => {
  const disk = mountExfat(context);
  const dated = (time: string) => appleSingle({ 8: dates(time, time), 9: finderInfo(), 1: 'data' });
  const tree = plant(scratch(), { 'old.as': dated('1968-12-09'), 'odd.as': dated('2001-01-01T00:00:01Z') });
  await convert(tree, disk, { to: 'double' }, { mirror: true });
  remountExfat(disk);
  await expectSameFiles(tree, disk);
  expect((await convert(tree, disk, { to: 'double' }, { mirror: true })).summary.counts.unchanged).toBe(2);
  await convert(disk, 'replace', { to: 'single' });
  remountExfat(disk);
  expect(await undoBatch()).toMatchObject({ restored: 2, leftAlone: [] });
});

describe('a header that is in the destination already', () => {
  it.each(['._a', '%a', '.AppleDouble/a', '__MACOSX/._a'])(
    'as %s never attaches itself to another file',
    async (header) => {
      for (const source of [{ a: 'plain' }, { 'a.as': single('a') }] as Record<string, string | Buffer>[]) {
        const tree = plant(scratch(), source);
        for (const [onConflict, there, name] of [
          ['keep-both', {}, 'a 2'],
          ['overwrite', { a: 'theirs' }, 'a'],
        ] as const) {
          const out = plant(scratch(), { [header]: OTHER, ...there });
          await convert(tree, out, { to: 'native', onConflict }, { mirror: true });
          await expectSameFiles(join(tree, listing(tree)[0]!), join(out, name));
        }
      }
    },
  );
});

describe('a second run', () => {
  it('does not turn a header that lost a conflict into a file', async () => {
    const tree = plant(scratch(), { a: 'data', '._a': HEADER, '%a': OTHER });
    for (let run = 0; run < 2; run++) await convert(tree, 'replace', { to: 'single' });
    expect(listing(tree)).toEqual(['%a', 'a.as']);
    await convert(tree, 'replace', { to: 'double' });
    expect([listing(tree), readFileSync(join(tree, 'a'), 'utf8')]).toEqual([['%a', '._a', 'a'], 'data']);
  });

  it('over a shell pattern that now matches the results adds nothing', async () => {
    const tree = plant(scratch(), { a: 'data', '._a': HEADER });
    for (let run = 0; run < 3; run++)
      await convert(
        listing(tree).map((name) => join(tree, name)),
        'beside',
        { to: 'native' },
      );
    expect(listing(tree)).toEqual(['._a', 'a', 'a 2']);
  });

  it('does not rename a numbered file whose own name has come free', async () => {
    const tree = plant(scratch(), { 'a.as': single('b'), 'b.as': single('a') });
    await convert(tree, 'replace', { to: 'single' });
    expect((await convert(tree, 'replace', { to: 'single' })).summary.batch).toBeUndefined();
  });

  it('clears the header folders that a cancelled run emptied', async () => {
    const tree = plant(scratch(), { 'd/.AppleDouble/': '', 'd/a.as': single('a') });
    await convert(tree, 'replace', { to: 'native' });
    expect(listing(tree)).toEqual(['d', 'd/a']);
  });
});

describe('replacing keeps', () => {
  it('a file with bytes after its last entry, unless they are padding', async () => {
    const spoilt = appleSingle([
      [3, 'a'],
      [1, 'the whole document'],
    ]);
    spoilt.writeUInt32BE(0, 46);
    const tree = plant(scratch(), {
      'a.as': spoilt,
      'b.as': Buffer.concat([single('b'), Buffer.alloc(100, 0x1a)]),
    });
    const { named } = await attempt(tree, 'replace', { to: 'native' });
    expect(named('a')).toMatchObject({
      error: { code: 'loss-refused' },
      notices: [{ message: expect.stringContaining('18 bytes') }],
    });
    expect(listing(tree)).toEqual(['a.as', 'b']);
  });

  it.each<[string, (zip: string) => void]>([
    ['an attribute', (zip) => setAttribute(zip, 'comment', 'from the donor')],
    ['a header', (zip) => writeFileSync(join(zip, '../._a.zip'), HEADER)],
    [
      'a comment',
      (zip) =>
        writeFileSync(zip, Buffer.concat([readFileSync(zip).subarray(0, -2), Buffer.from('\x02\0hi')])),
    ],
  ])('a wrapper with %s of its own, until the loss is allowed', async (_what, add) => {
    const tree = scratch();
    await convert(plant(scratch(), { 'a.as': single('a') }), tree, { to: 'zip' }, { mirror: true });
    add(join(tree, 'a.zip'));
    expect(noticeCodes((await convert(join(tree, 'a.zip'), 'replace', { to: 'native' })).named('a'))).toEqual(
      ['note'],
    );
    expect(listing(tree)).toContain('a.zip');
    await convert(join(tree, 'a.zip'), 'replace', { to: 'native', allowLoss: true });
    expect(listing(tree)).toEqual(['a']);
  });

  it('the modes and times that an earlier result lacks', async () => {
    const parent = plant(scratch(), { 'tree/plain': 'x', 'a.as': single('a') });
    const paths = [join(parent, 'tree'), join(parent, 'a.as')];
    await convert(paths[0]!, 'beside', { to: 'zip' });
    await convert(paths[1]!, 'beside', { to: 'native' });
    utimesSync(join(parent, 'tree/plain'), 1e9, 1e9);
    chmodSync(paths[1]!, 0o755);
    await convert(paths[0]!, 'replace', { to: 'zip' });
    await convert(paths[1]!, 'replace', { to: 'native' });
    expect(listing(parent)).toEqual(['a', 'a 2', 'tree 2.zip', 'tree.zip']);
  });

  it("a plain folder's own name while it stays under another", async () => {
    const [first, back] = [scratch(), scratch()];
    await convert(plant(scratch(), { 'a:/b:/': '' }), first, { names: 'windows' }, { mirror: true });
    await convert(join(first, 'a_'), 'replace', { to: 'native', names: 'windows' });
    await convert(first, back, {}, { mirror: true });
    expect(listing(back)).toEqual(['a:', 'a:/b:']);
  });

  it('private things private', async () => {
    const [tree, out] = [plant(join(scratch(), 'tree'), { 'private/a.as': single('a') }), scratch()];
    chmodSync(join(tree, 'private'), 0o700);
    await convert(tree, out, { to: 'zip' });
    await convert(tree, out, { sidecar: 'macosx' });
    expect(
      ['tree.zip', '__MACOSX/tree/private'].map((name) => statSync(join(out, name)).mode & 0o77),
    ).toEqual([0, 0]);
  });

  it("the meaning of a plain file's name on a file server", async () => {
    const tree = plant(scratch(), { m: '', '.AppleDouble/m': HEADER, ':2eprofile': 'x', 'd:2fe/f': 'x' });
    const before = snapshot(tree);
    await convert(tree, 'replace', { to: 'samba' });
    expect(listing(tree)).toEqual(['._m', '.profile', 'd\uf022e', 'd\uf022e/f', 'm']);
    await undoBatch();
    expect(snapshot(tree)).toEqual(before);
  });
});
