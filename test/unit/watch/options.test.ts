import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { appleSingle, dotUnderscore, finderInfo, parse } from '../../support/apple-bytes';
import { mfsDisk } from '../../support/disk-bytes';
import { plant } from '../../support/scratch';
import { eventually, folders, specOf, visible, watch } from '../../support/watching';

const disk = mfsDisk([
  { name: 'One', data: 'one', fork: 'first fork' },
  { name: 'Two', data: 'two', fork: 'x'.repeat(9000) },
]);
const singlesIn = (folder: string) => visible(folder).filter((name) => name.endsWith('.as'));

test.for(['out', 'replace'])(
  'with `open`, a disk image that arrives in two parts is opened once (%s)',
  async (where) => {
    const { inbox, out } = folders();
    const result = where === 'out' ? out : inbox;
    const spec = specOf(plant(inbox, { 'Old.img': disk.subarray(0, 8192) }), where === 'out' ? out : where, {
      to: 'single',
      open: true,
    });
    const run = watch(spec);
    await eventually(run.waiting).toEqual(['Old.img: incomplete']);
    fs.appendFileSync(join(inbox, 'Old.img'), disk.subarray(8192));
    await run.idleAfter(2);
    await run.watcher.stop();
    expect(
      singlesIn(result).map((name) => parse(fs.readFileSync(join(result, name))).entries[2]!.length),
    ).toEqual([10, 9000]);
    expect(fs.readFileSync(join(inbox, 'Old.img'))).toEqual(disk);

    plant(inbox, { Marker: 'x' });
    const again = watch(spec);
    await again.idleAfter(1);
    expect(again.items.map(({ name }) => name)).toEqual(['Marker']);
  },
);

test('without `open`, the activity says that it was left closed', async () => {
  const { inbox, out } = folders();
  const run = watch(specOf(plant(inbox, { 'Old.img': disk }), out));
  await run.idleAfter(1);
  expect(run.status.activity).toMatchObject([{ notices: [expect.stringContaining('--open')] }]);
});

test('the options for names and attributes reach the engine, also for a fork that comes late', async () => {
  const { inbox, out } = folders();
  plant(inbox, {
    'Renamed.as': appleSingle({ 3: 'Stored', 2: 'fork', 1: 'data' }),
    Marked: 'data',
    '._Marked': dotUnderscore(finderInfo(), { secret: 'to be left out' }),
    'PROG#b30000': 'data',
  });
  const run = watch(
    specOf(inbox, out, { to: 'single', nameFrom: 'disk', drop: ['secret'], decodeNames: 'naps' }),
  );
  await run.idleAfter(3);
  plant(inbox, { 'PROG#b30000r': 'late fork' });
  await run.idleAfter(4);
  expect(visible(out)).toEqual(['Marked.as', 'PROG.as', 'Renamed.as']);
  expect(fs.readFileSync(join(out, 'Marked.as'), 'latin1')).not.toContain('to be left out');
  expect(String(parse(fs.readFileSync(join(out, 'PROG.as'))).entries[2])).toBe('late fork');
});

test('a rule that follows a preset for a bag converts as any other does', async () => {
  const { inbox, out } = folders();
  plant(inbox, { Note: 'data', '._Note': dotUnderscore(finderInfo()) });
  await watch(specOf(inbox, out, { to: 'single', bag: true })).idleAfter(1);
  await eventually(() => visible(out)).toEqual(['Note.as']);
});
