import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { targetFormats } from '../../../main/stores/formats';
import { writtenByLsof } from '../../../main/watch/open-writers';
import { parse } from '../../support/apple-bytes';
import { convert } from '../../support/cli';
import { listing, plant, scratch, setAttribute } from '../../support/scratch';
import { eventually, folders, header, NEVER, single, specOf, visible, watch } from '../../support/watching';

const forksOf = (path: string) => {
  const { entries } = parse(fs.readFileSync(path));
  return [String(entries[1]), String(entries[2])];
};

describe('a copy that stalls', () => {
  const whole = single('the whole data fork');

  test.for([
    ['into a folder', 0],
    ['into a folder', 3],
    ['into a folder', 20],
    ['into a folder', whole.length - 1],
    ['in place', 2],
    ['in place', whole.length - 1],
  ] as const)('of an AppleSingle file, %s, after %i bytes', async ([where, cut]) => {
    const { inbox, out } = folders();
    const result = where === 'in place' ? inbox : out;
    const run = watch(specOf(inbox, where === 'in place' ? 'replace' : out));
    plant(inbox, { 'Note.as': whole.subarray(0, cut) });
    await eventually(run.waiting).toEqual(['Note.as: incomplete']);
    expect(run.items).toEqual([]);

    fs.appendFileSync(join(inbox, 'Note.as'), whole.subarray(cut));
    await run.idleAfter(1);
    expect(visible(result)).toEqual(['._Note', 'Note']);
    expect(fs.readFileSync(join(result, 'Note'), 'utf8')).toBe('the whole data fork');
    expect(run.items).toHaveLength(1);
  });

  test('of a header that is still empty is left to its writer, in place', async () => {
    const { inbox } = folders();
    const run = watch(specOf(plant(inbox, { Note: 'data', '._Note': '' }), 'replace', { to: 'single' }));
    await eventually(run.waiting).toContain('._Note: incomplete');
    fs.appendFileSync(join(inbox, '._Note'), header());
    await eventually(() => visible(inbox)).toEqual(['Note.as']);
  });

  test('of a header holds its data file back', async () => {
    const { inbox, out } = folders();
    plant(inbox, { Note: 'data', '._Note': header().subarray(0, -2) });
    const run = watch(specOf(inbox, out, { to: 'single' }));
    await eventually(() => run.waiting().sort()).toEqual(['._Note: incomplete', 'Note: incomplete']);
    fs.appendFileSync(join(inbox, '._Note'), 'rk');
    await run.idleAfter(1);
    expect(listing(out)).toEqual(['Note.as']);
    expect(forksOf(join(out, 'Note.as'))).toEqual(['data', 'fork']);
  });

  test.for(['out', 'replace'])('of a data file that its writer keeps open (%s)', async (where) => {
    const { inbox, out } = folders();
    plant(inbox, { '._Note': header() });
    const writer = fs.openSync(join(inbox, 'Note'), 'w');
    fs.writeSync(writer, 'first half, ');
    const run = watch(specOf(inbox, where === 'out' ? out : where, { to: 'single' }));
    await eventually(run.waiting).toContain('Note: open');
    fs.writeSync(writer, 'second half');
    fs.closeSync(writer);
    await run.idleAfter(1);
    const result = where === 'out' ? out : inbox;
    expect(visible(result)).toEqual(['Note.as']);
    expect(forksOf(join(result, 'Note.as'))).toEqual(['first half, second half', 'fork']);
    expect(run.items).toHaveLength(1);
  });

  test('of a data file whose writer cannot be seen ends as one output', async () => {
    const { inbox, out } = folders();
    plant(inbox, { '._Note': header(), Note: 'first half, ' });
    const run = watch(specOf(inbox, out, { to: 'single' }));
    await run.idleAfter(1);
    fs.appendFileSync(join(inbox, 'Note'), 'second half');
    await run.idleAfter(2);
    expect(visible(out)).toEqual(['Note.as']);
    expect(forksOf(join(out, 'Note.as'))).toEqual(['first half, second half', 'fork']);
  });

  test('in place, a data file is not taken from such a writer until it has been quiet for long', async () => {
    const { inbox } = folders();
    plant(inbox, { '._Fresh': header(), Fresh: 'first half', '._Dated': header(), Dated: 'whole' });
    fs.utimesSync(join(inbox, 'Dated'), 1e9, 1e9);
    const run = watch(specOf(inbox, 'replace', { to: 'single' }), { stall: NEVER });
    await eventually(run.written).toEqual(['Dated']);
    expect(visible(inbox)).toEqual(['._Fresh', 'Dated.as', 'Fresh']);
  });

  test.for(['zip', 'macbinary', 'binhex'] as const)('of a %s file that is to be unpacked', async (to) => {
    const { root, inbox, out } = folders();
    const { items } = await convert(
      join(plant(root, { 'Note.as': single('data '.repeat(200)) }), 'Note.as'),
      join(root, 'packed'),
      { to },
    );
    const packed = fs.readFileSync(items[0]!.outputs[0]!);
    const path = join(inbox, `Note${items[0]!.outputs[0]!.slice(-4)}`);
    const cut = Math.floor(packed.length * 0.6);
    fs.writeFileSync(path, packed.subarray(0, cut));
    const run = watch(specOf(inbox, out, { to: 'single', unpack: true }));
    await eventually(run.waiting).toEqual([expect.stringContaining('incomplete')]);
    fs.appendFileSync(path, packed.subarray(cut));
    await run.idleAfter(1);
    expect(listing(out)).toEqual(['Note.as']);
    expect(forksOf(join(out, 'Note.as'))).toEqual(['data '.repeat(200), 'fork']);
  });

  test('and never resumes is reported once, and converted when it is whole', async () => {
    const { inbox, out } = folders();
    plant(inbox, { 'Note.as': whole.subarray(0, -5) });
    const run = watch(specOf(inbox, out), { incomplete: 100 });
    await run.idleAfter(1);
    expect(run.status.failed.first[0]?.failure.message).toContain('cut short');
    expect(listing(out)).toEqual([]);
    plant(inbox, { 'Note.as': whole });
    await run.idleAfter(2);
    expect(run.items.map(({ status }) => status)).toEqual(['failed', 'converted']);
    expect(run.status.failed.count).toBe(0);
  });
});

test('an empty data file with the name of a header is no stalled copy once it has a header', async () => {
  const { inbox, out } = folders();
  plant(inbox, { 'Icons.rsrc': '', '._Icons.rsrc': header() });
  await watch(specOf(inbox, out, { to: 'single' })).idleAfter(1);
  expect(listing(out)).toEqual(['Icons.rsrc.as']);
});

test('partial downloads are left until they have their names', async () => {
  const { inbox, out } = folders();
  const partial = ['a.as.part', 'b.as.crdownload', 'c.download/c.as', '.d.as.Xk29fQ', 'e.as.aria2', 'e.as'];
  plant(inbox, {
    ...Object.fromEntries(partial.map((name) => [name, single('x')])),
    'a.as': '',
    '.env.sample': 'kept',
  });
  const run = watch(specOf(inbox, out));
  await eventually(run.written).toEqual(['.env.sample']);
  fs.renameSync(join(inbox, 'a.as.part'), join(inbox, 'a.as'));
  fs.rmSync(join(inbox, 'e.as.aria2'));
  await run.idleAfter(3);
  expect(listing(out)).toEqual(['._a', '._e', '.env.sample', 'a', 'e']);
});

test('lsof, which macOS is asked through, tells writers from readers', ({ skip }) => {
  if (spawnSync('lsof', ['-v']).error) skip('lsof is not installed');
  const folder = plant(scratch(), { read: '', written: '' });
  const files = [fs.openSync(join(folder, 'read'), 'r'), fs.openSync(join(folder, 'written'), 'a')];
  const found = writtenByLsof(NEVER).filter((path) => path.startsWith(folder));
  files.forEach((fd) => fs.closeSync(fd));
  expect([...new Set(found)]).toEqual([join(folder, 'written')]);
});

describe('halves that arrive apart end as if they had come together', () => {
  const pair = { Note: 'the data', '._Note': header('the fork') };
  const arrive = (folder: string, name: keyof typeof pair) => {
    const staged = join(plant(scratch(), { [name]: pair[name] }), name);
    fs.utimesSync(staged, 1e9, 1e9);
    fs.renameSync(staged, join(folder, name));
  };
  /** Wrappers are compared by what they hold. */
  const contentOf = async (folder: string) => {
    const opened = scratch();
    await convert(folder, opened, { to: 'single', open: true }, { mirror: true });
    // A file on a disk image lies in its volume's folder, which has a header.
    const files = listing(opened).filter((path) => !['Note', '._Note'].includes(path));
    return {
      names: visible(folder),
      files: files.map((path) => [basename(path), ...forksOf(join(opened, path))]),
    };
  };
  const cases = targetFormats().flatMap(({ id: to }) =>
    (['out', 'replace'] as const).flatMap((where) =>
      (['Note', '._Note'] as const).map((first) => ({ to, where, first })),
    ),
  );

  test.for(cases)('$first first, to $to, $where', async ({ to, where, first }) => {
    const together = folders();
    arrive(together.inbox, 'Note');
    arrive(together.inbox, '._Note');
    await convert(together.inbox, where === 'out' ? together.out : where, { to }, { mirror: true });

    const { inbox, out } = folders();
    arrive(inbox, first);
    const run = watch(specOf(inbox, where === 'out' ? out : where, { to }), { orphan: 0 });
    const isHeld = where === 'replace' && first === '._Note';
    if (isHeld) await eventually(run.waiting).toEqual(['._Note: orphan']);
    else await run.idleAfter(1);
    arrive(inbox, first === 'Note' ? '._Note' : 'Note');
    await run.idleAfter(isHeld ? 1 : 2);
    await run.watcher.stop();

    const expected = await contentOf(where === 'out' ? together.out : together.inbox);
    expect(expected.files).toEqual([['Note.as', 'the data', 'the fork']]);
    expect(await contentOf(where === 'out' ? out : inbox)).toEqual(expected);
    expect(run.status.failed.first).toEqual([]);
  });

  test.for(['%Note', 'Note.rsrc', '.AppleDouble/Note', '__MACOSX/._Note', 'NOTE.ADF'])(
    'with the header %s',
    async (name) => {
      const { inbox, out } = folders();
      plant(inbox, { [name]: header() });
      const run = watch(specOf(inbox, out, { to: 'single' }));
      await eventually(run.waiting).toEqual([`${name}: orphan`]);
      plant(inbox, { Note: 'data' });
      await run.idleAfter(1);
      expect(listing(out)).toEqual(['Note.as']);
      expect(forksOf(join(out, 'Note.as'))).toEqual(['data', 'fork']);
    },
  );

  test.for([
    ['double', ['._Box', 'Box', 'Box/inner']],
    ['native', ['Box', 'Box/inner']],
    ['single', ['._Box', 'Box', 'Box/inner']],
  ] as const)('with a folder that comes after its header, to %s', async ([to, expected]) => {
    const { inbox, out } = folders();
    plant(inbox, { '._Box': header('') });
    const run = watch(specOf(inbox, out, { to }), { orphan: 0 });
    await run.idleAfter(1);
    plant(inbox, { 'Box/inner': 'text' });
    await run.idleAfter(3);
    expect(visible(out)).toEqual(expected);
  });

  test('with attributes that are set after the data', async () => {
    const { inbox, out } = folders();
    plant(inbox, { Note: 'data' });
    const run = watch(specOf(inbox, out, { to: 'single' }));
    await run.idleAfter(1);
    setAttribute(join(inbox, 'Note'), 'com.apple.ResourceFork', 'fork');
    await run.idleAfter(2);
    expect(visible(out)).toEqual(['Note.as']);
    expect(forksOf(join(out, 'Note.as'))).toEqual(['data', 'fork']);
  });
});
