import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pathsOf } from '../../../main/engine/commit/journal/entry';
import { readDescribed } from '../../../main/engine/history/batches/descriptions';
import { findKeptOriginals } from '../../../main/engine/history/finding/find';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import { convert, interposed, twofork } from '../../support/cli';
import { mount } from '../../support/mounts';
import { listing, plant, scratch, snapshot } from '../../support/scratch';
import { mixedTree, single } from '../../support/trees';

const otherDisk = (context: Parameters<typeof mount>[0]) => mount(context, '-t', 'tmpfs', 'tmpfs');
const loseHistory = () => fs.rmSync(process.env.TWOFORK_HOME!, { recursive: true });

async function undoAll() {
  for (const { id } of listBatches()) expect((await undoBatch(id)).leftAlone).toEqual([]);
}

describe('a renamed folder is found, and undone through a chain of batches', () => {
  it.for(['the same disk', 'another disk', 'lost'])('with the history on %s', async (history, context) => {
    const tree = mixedTree(history === 'the same disk' ? scratch() : otherDisk(context));
    const before = snapshot(tree);
    await convert(tree, 'replace', { to: 'double' });
    await convert(tree, 'replace', { to: 'single', names: 'msdos' });
    const [old] = fs.readdirSync(dirname(tree)).filter((name) => /^tree$/i.test(name));
    const moved = join(dirname(tree), 'moved');
    fs.renameSync(join(dirname(tree), old!), moved);
    if (history === 'lost') loseHistory();

    expect(await findKeptOriginals(moved)).toHaveLength(2);
    expect(await findKeptOriginals(moved)).toHaveLength(2);
    await undoAll();
    expect(snapshot(moved)).toEqual(before);
  });
});

it('a folder that was renamed inside the converted one is found', async () => {
  const tree = plant(scratch(), { 'a.as': single('a'), 'd/b.as': single('b') });
  await convert(tree, 'replace', { to: 'native' });
  fs.renameSync(join(tree, 'd'), join(tree, 'e'));
  await findKeptOriginals(tree);
  await undoAll();
  expect(listing(tree)).toEqual(['a.as', 'e', 'e/b.as']);
});

it('an archive comes back without the history, and the folders that it made go', async (context) => {
  const tree = plant(otherDisk(context), { 'd/e/a.as': single('a') });
  await convert(join(tree, 'd'), 'replace', { to: 'zip' });
  await clearKeptOriginals(listBatches()[0]!.id);
  await convert(join(tree, 'd.zip'), 'replace', { to: 'double' });
  loseHistory();
  await findKeptOriginals(tree);
  await undoAll();
  expect(listing(tree)).toEqual(['d.zip']);
});

it('the sources of a copy are not taken for its outputs', async () => {
  const [tree, out] = [plant(scratch(), { 'd/plain': 'x' }), scratch()];
  await convert(join(tree, 'd'), out, {});
  fs.rmSync(join(out, 'd'), { recursive: true });
  expect(await findKeptOriginals(tree)).toEqual([]);
  await undoBatch();
  expect(listing(tree)).toEqual(['d', 'd/plain']);
});

it('a history that was set aside is found', async () => {
  const [tree, aside] = [plant(scratch(), { 'a.as': single('a') }), join(scratch(), 'old')];
  await convert(tree, 'replace', { to: 'native' });
  fs.renameSync(process.env.TWOFORK_HOME!, aside);
  await findKeptOriginals(aside);
  await undoAll();
  expect(listing(tree)).toEqual(['a.as']);
});

it('a copy of the disk, without its times, is a batch of its own', async (context) => {
  const tree = plant(join(otherDisk(context), 'tree'), { 'd/a.as': single('a') });
  const { summary } = await convert(tree, 'replace', { to: 'double' });
  const copy = join(scratch(), 'copy');
  execFileSync('cp', ['-r', tree, copy]);
  const { status, items } = twofork(['history', '--find', copy, '--json']);
  expect([status, items[0]]).toMatchObject([0, { type: 'found', folder: copy }]);
  await undoBatch();
  expect(listing(copy)).toEqual(['d', 'd/a.as']);
  expect((await clearKeptOriginals(summary.batch!)).lastCopies).toEqual([]);
  expect(listing(tree)).toEqual(['d', 'd/._a', 'd/a']);
});

it('originals that were found are checked before they are cleared', async (context) => {
  const tree = plant(join(otherDisk(context), 'tree'), { 'a.as': single('a'), 'b.as': single('b') });
  await convert(tree, 'replace', { to: 'native' });
  loseHistory();
  fs.rmSync(join(tree, 'b'));
  const [found] = await findKeptOriginals(tree);
  expect(listBatches()).toMatchObject([{ items: 2, request: { paths: [tree], options: { to: 'native' } } }]);
  expect((await clearKeptOriginals(found!.batch)).lastCopies).toMatchObject([{ path: join(tree, 'b.as') }]);
});

it.each(['in use', 'left behind'])(
  'a history that has moved with its files, and is %s, still undoes',
  async (use) => {
    const [disk, home] = [
      plant(join(scratch(), 'disk'), { 'tree/a.as': single('a') }),
      process.env.TWOFORK_HOME!,
    ];
    process.env.TWOFORK_HOME = join(disk, 'home');
    await convert(join(disk, 'tree'), 'replace', { to: 'native' });
    fs.renameSync(disk, `${disk} 2`);
    process.env.TWOFORK_HOME = use === 'in use' ? join(`${disk} 2`, 'home') : home;
    await findKeptOriginals(`${disk} 2`);
    await undoAll();
    expect(listing(join(`${disk} 2`, 'tree'))).toEqual(['a.as']);
    process.env.TWOFORK_HOME = home;
  },
);

it('the index tells a person which file was which', async (context) => {
  const names = ['Café/été 1.as', 'other/été 1.as'];
  const tree = plant(otherDisk(context), Object.fromEntries(names.map((name) => [name, single('x', name)])));
  const { summary } = await convert(tree, 'replace', { to: 'native' });
  const place = join(tree, '.twofork-originals', summary.batch!);
  const lines = fs
    .readFileSync(join(place, 'index.txt'), 'utf8')
    .split('\n')
    .filter((line) => line.includes('\t'));
  const listed = lines
    .map((line) => line.split('\t'))
    .map(([kept, was]) => [was, fs.readFileSync(join(place, kept!))]);
  expect(listed.sort()).toEqual(names.map((name) => [name, single('x', name)]));
});

it.for(['../victim', 'link'])(
  'a description that leads out of its folder by %s is not followed',
  async (way, context) => {
    const disk = plant(otherDisk(context), { 'tree/a.as': single('a'), 'victim/': '' });
    const tree = join(disk, 'tree');
    const { summary } = await convert(tree, 'replace', { to: 'native' });
    loseHistory();
    fs.symlinkSync('../victim', join(tree, 'link'));
    const journal = join(tree, '.twofork-originals', summary.batch!, '1-0.jsonl');
    fs.writeFileSync(
      journal,
      fs.readFileSync(journal, 'utf8').replaceAll(`${tree}/a.as`, `${tree}/${way}/a.as`),
    );
    await findKeptOriginals(tree);
    await expect(undoBatch()).rejects.toThrow('nothing to undo');
    expect(listing(join(disk, 'victim'))).toEqual([]);
  },
);

it('a description with any bytes changed is read without a fault, and stays in its folder', async (context) => {
  const tree = mixedTree(otherDisk(context));
  const { summary } = await convert(tree, 'replace', { to: 'double' });
  const place = join(tree, '.twofork-originals', summary.batch!);
  const whole = fs.readFileSync(join(place, '1-0.jsonl'));
  const edits = fc.array(
    fc.tuple(fc.nat(whole.length - 1), fc.constantFrom(...Buffer.from('\0\n"./9{}[-'))),
    { maxLength: 3 },
  );
  expect(readDescribed(place).length).toBeGreaterThan(3);
  fc.assert(
    fc.property(edits, (changes) => {
      const bytes = Buffer.from(whole);
      for (const [at, byte] of changes) bytes[at] = byte;
      fs.writeFileSync(join(place, '1-0.jsonl'), bytes);
      const paths = readDescribed(place).flatMap(({ steps }) => steps.flatMap(pathsOf));
      return paths.every((path) => `${resolve(path)}/`.startsWith(`${tree}/`));
    }),
  );
});

describe('a disk that is not connected', () => {
  /** Moves the mount away, as unplugging does, and returns how to bring it back. */
  function unplug(point: string) {
    const away = scratch();
    execFileSync('mount', ['--bind', point, away]);
    execFileSync('umount', [point]);
    return () => {
      execFileSync('mount', ['--bind', away, point]);
      execFileSync('umount', [away]);
    };
  }

  it.for(['replaced', 'written to', 'read from'])(
    'holds up the undo of a batch that has %s it',
    async (role, context) => {
      const disk = otherDisk(context);
      const tree = plant(role === 'written to' ? scratch() : disk, { 'a.as': single('a') });
      await convert(tree, { replaced: 'replace', 'written to': disk }[role] ?? scratch(), { to: 'native' });
      const [batch] = listBatches();
      const plugIn = unplug(disk);
      await expect(undoBatch()).rejects.toThrow(`(${disk}), which is not connected`);
      expect(listBatches()).toMatchObject([batch]);
      expect(listing(disk)).toEqual([]);
      plugIn();
      expect(await undoBatch()).toMatchObject({ restored: 1, leftAlone: [] });
    },
  );

  it('holds up recovery, which removes the temporary files once it is back', async (context) => {
    const disk = plant(otherDisk(context), { 'd/a.as': single('a') });
    const env = interposed({ on: 'futimesSync', run: 'kill -9 $PPID' });
    twofork(['convert', disk, '--to', 'native', '--replace'], { env });
    expect(listing(disk).join()).toContain('.tmp');
    const plugIn = unplug(disk);
    expect(listBatches()).toMatchObject([
      { state: 'interrupted', notConnected: [expect.stringContaining(disk)] },
    ]);
    await expect(undoBatch()).rejects.toThrow('not connected');
    plugIn();
    expect(listBatches()[0]!.notConnected).toBeUndefined();
    expect(listing(disk)).toEqual(['d', 'd/a.as']);
  });
});
