import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { undoBatch } from '../../../main/engine/history/history';
import { mistakeIn } from '../../../main/watch/availability';
import { previewRule } from '../../../main/watch/preview';
import { twofork } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';
import { eventually, folders, header, single, specOf, visible, watch } from '../../support/watching';
import { HOUSEKEEPING } from '../../support/worth';

const lines = ({ status }) =>
  status.activity.map(({ source, outcome }) => `${basename(source)}: ${outcome}`).sort();
const failed = ({ status }) => status.failed.first.map(({ path }) => basename(path)).sort();

/** A zip in which each member with "bad" in its data fails its checksum. */
function spoiledZip(files) {
  const folder = plant(scratch(), files);
  execFileSync('zip', ['-q0r', 'all.zip', '.'], { cwd: folder });
  return Buffer.from(
    fs.readFileSync(join(folder, 'all.zip'), 'latin1').replaceAll('bad data', 'BAD DATA'),
    'latin1',
  );
}

describe('a container with damaged members', () => {
  const members = {
    'Good.as': single('good'),
    'Box/Fine.as': single('fine'),
    'Box/One.as': single('bad data'),
    'Two.as': single('bad data'),
  };

  test('names each of them, and repeats nothing after a restart', async () => {
    const { inbox, out } = folders();
    const spec = specOf(plant(inbox, { 'all.zip': spoiledZip(members) }), out, { unpack: true });
    const first = watch(spec, { incomplete: 0 });
    await eventually(() => [failed(first), first.status.state]).toEqual([['One.as', 'Two.as'], 'watching']);
    expect(first.items.filter(({ error }) => error)).toHaveLength(2);
    expect(visible(out).map((path) => basename(path))).toEqual(expect.arrayContaining(['Good', 'Fine']));
    await first.watcher.stop();
    for (const name of fs.readdirSync(out)) fs.rmSync(join(out, name), { recursive: true });

    const again = watch(spec, { incomplete: 0 });
    await eventually(() => [failed(again), again.status.failed.count]).toEqual([['One.as', 'Two.as'], 2]);
    expect([again.items, visible(out)]).toEqual([[], []]);

    again.watcher.retry();
    await again.idleAfter(2);
    expect([failed(again), again.written()]).toEqual([['One.as', 'Two.as'], []]);
  });

  test('is taken again once a sound copy comes', async () => {
    const { inbox, out } = folders();
    const run = watch(specOf(plant(inbox, { 'all.zip': spoiledZip(members) }), out, { unpack: true }), {
      incomplete: 0,
    });
    await eventually(() => failed(run)).toHaveLength(2);
    plant(inbox, { 'all.zip': spoiledZip({ ...members, 'Box/One.as': single('1'), 'Two.as': single('2') }) });
    await eventually(() => visible(out).map((path) => basename(path))).toEqual(
      expect.arrayContaining(['One', 'Two']),
    );
    await eventually(() => failed(run)).toEqual([]);
  });
});

test('a rule that is made again starts afresh, and one that is only restarted does not', async () => {
  const { inbox, out } = folders();
  const spec = specOf(plant(inbox, { 'A.as': single('a'), 'B.as': single('b') }), out, {}, { since: 1 });
  const first = watch(spec);
  await first.idleAfter(2);
  for (const name of ['A', '._A']) fs.rmSync(join(out, name));
  await eventually(() => lines(first)).toEqual(['A.as: gone', 'B.as: written']);
  await first.watcher.stop();
  expect((await previewRule(spec)).items.count).toBe(0);

  const remade = { ...spec, since: Date.now() };
  expect((await previewRule(remade)).items.count).toBe(1);
  const second = watch(remade);
  await second.idleAfter(2);
  expect([lines(second), visible(out)]).toEqual([
    ['A.as: written', 'B.as: present'],
    ['._A', '._B', 'A', 'B'],
  ]);
});

describe('undone files are left alone until they change', () => {
  test.for([
    ['cleaned', ['clean'], {}, { action: 'clean' }],
    ['converted', ['convert', '--to', 'single', '--replace'], { to: 'single' }, {}],
    ['given attributes', ['convert', '--to', 'native', '--replace'], { to: 'native' }, {}],
  ] as const)('when another program %s them', async ([name, command, options, rest]) => {
    const sidecar = name === 'cleaned' ? HOUSEKEEPING : header();
    const folder = plant(scratch(), { Photo: 'data', '._Photo': sidecar });
    const spec = specOf(folder, 'replace', options, { ...rest, since: Date.now() - 1000 });
    expect(twofork([...command, folder]).status).toBe(0);
    const run = watch(spec);
    await run.idleAfter(0);
    await undoBatch();
    await eventually(() => lines(run)).toEqual(['Photo: undone']);
    expect([visible(folder), run.written()]).toEqual([['._Photo', 'Photo'], []]);
    plant(folder, { '._Photo': sidecar });
    await eventually(run.written).toEqual(['Photo']);
  });

  test('after the rule has changed its format, and until it starts afresh', async () => {
    const folder = plant(scratch(), { 'A.as': single('a') });
    const spec = specOf(folder, 'replace', {}, { since: Date.now() - 1000 });
    const first = watch(spec);
    await first.idleAfter(1);
    await first.watcher.stop();
    await undoBatch();
    const changed = { ...spec, options: { ...spec.options, to: 'netatalk2' } };
    expect((await previewRule(changed)).items.count).toBe(0);
    const second = watch(changed);
    await eventually(() => lines(second)).toEqual(['A.as: undone']);
    await second.watcher.stop();
    expect(visible(folder)).toEqual(['A.as']);
    await eventually(watch({ ...changed, since: Date.now() }).written).toEqual(['A.as']);
  });
});

test('the activity follows an undo, and keeps its notices across a restart', async () => {
  const { inbox, out } = folders();
  const spec = specOf(plant(inbox, { 'What?.as': single('a') }), out, { names: 'windows' });
  const first = watch(spec);
  await first.idleAfter(1);
  const [{ notices }] = first.status.activity as any;
  expect(notices).toHaveLength(1);
  await undoBatch();
  await eventually(() => lines(first)).toEqual(['What?.as: undone']);
  await first.watcher.stop();
  const again = watch(spec);
  await eventually(() => again.status.activity).toMatchObject([{ outcome: 'undone', notices }]);
});

test('a file, or a stray space, is refused as a folder, and a folder that is only missing is not', () => {
  const root = plant(scratch(), { file: '', 'in/a': '', 'spaced /a': '' });
  const mistake = (folder, out = 'out') => mistakeIn(specOf(join(root, folder), join(root, out)));
  expect([mistake('file'), mistake('in', 'file/out')]).toEqual(
    Array(2).fill(`${join(root, 'file')} is a file, not a folder.`),
  );
  expect([mistake('in '), mistake('in', 'out ')]).toEqual(
    Array(2).fill(expect.stringContaining('ends in a space')),
  );
  expect([mistake('spaced '), mistake('unplugged')]).toEqual([undefined, undefined]);
});
