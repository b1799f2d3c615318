import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ledgerPath } from '../../../main/watch/ledger-path';
import { previewRule } from '../../../main/watch/preview';
import { convert, twofork } from '../../support/cli';
import { listing, pathIn, plant, setAttribute, snapshot } from '../../support/scratch';
import { eventually, folders, header, NEVER, single, specOf, visible, watch } from '../../support/watching';

type Run = ReturnType<typeof watch>;

/** Drops a file after everything else: once it is done, the watcher has had its look at the rest. */
async function afterMarker(run: Run, inbox: string, name = 'marker') {
  plant(inbox, { [`${name}.as`]: single('marker') });
  await eventually(() => run.items.map(({ source }) => source)).toContain(join(inbox, `${name}.as`));
  await run.idleAfter(1);
  return run.written().filter((source) => !source.startsWith('marker'));
}

describe('across restarts', () => {
  test('new files are converted, and finished ones are not, even if their results were taken away', async () => {
    const { inbox, out } = folders();
    plant(inbox, { 'Old.as': single('old'), 'Box/Inner.as': single('inner'), 'Empty/': '' });
    const first = watch(specOf(inbox, out));
    await first.idleAfter(4);
    await first.watcher.stop();
    expect(listing(out)).toEqual(['._Old', 'Box', 'Box/._Inner', 'Box/Inner', 'Empty', 'Old']);

    fs.rmSync(out, { recursive: true });
    plant(inbox, { 'New.as': single('new') });
    const second = watch(specOf(inbox, out));
    await second.idleAfter(1);
    expect(listing(out)).toEqual(['._New', 'New']);
    expect(second.status.activity.map((entry) => entry.kind === 'written' && entry.source)).toContain(
      join(inbox, 'Old.as'),
    );
  });

  test('a source that changed in between updates its output', async () => {
    const { inbox, out } = folders();
    plant(inbox, { 'Note.as': single('one') });
    const first = watch(specOf(inbox, out));
    await first.idleAfter(1);
    await first.watcher.stop();
    plant(inbox, { 'Note.as': single('two') });
    await watch(specOf(inbox, out)).idleAfter(1);
    expect(visible(out)).toEqual(['._Note', 'Note']);
    expect(fs.readFileSync(join(out, 'Note'), 'utf8')).toBe('two');
  });

  test.for([
    ['cut short by a crash', (text: string) => text.slice(0, -20), 0],
    ['overwritten', () => 'no ledger\nat all\n', 1],
  ] as const)('a ledger that was %s causes no duplicates', async ([, damage, keptCopies]) => {
    const { inbox, out } = folders();
    const spec = specOf(plant(inbox, { 'A.as': single('a'), 'B.as': single('b') }), out);
    const first = watch(spec);
    await first.idleAfter(2);
    await first.watcher.stop();
    fs.writeFileSync(ledgerPath(spec), damage(fs.readFileSync(ledgerPath(spec), 'utf8')));

    const second = watch(spec);
    await second.idleAfter(1);
    expect(second.written()).toEqual([]);
    expect(listing(dirname(ledgerPath(spec))).filter((name) => name.includes('damaged'))).toHaveLength(
      keptCopies,
    );
    expect(second.notes).toHaveLength(keptCopies);
    plant(inbox, { 'B.as': single('changed') });
    await eventually(second.written).toEqual(['B.as']);
    expect(visible(out)).toEqual(['._A', '._B', 'A', 'B']);
  });

  test('a ledger from a newer version stops the rule and is left alone', async () => {
    const { inbox, out } = folders();
    const spec = specOf(plant(inbox, { 'A.as': single('a') }), out);
    plant(dirname(ledgerPath(spec)), { [basename(ledgerPath(spec))]: '{"version":4}\n' });
    const run = watch(spec);
    await eventually(() => run.status.reason).toContain('newer Twofork');
    expect([listing(out), fs.readFileSync(ledgerPath(spec), 'utf8')]).toEqual([[], '{"version":4}\n']);
  });
});

describe('a source that changes', () => {
  test('never replaces an output that the user has edited, nor its other half', async () => {
    const { inbox, out } = folders();
    const run = watch(specOf(plant(inbox, { 'Note.as': single('one') }), out));
    await run.idleAfter(1);
    fs.writeFileSync(join(out, 'Note'), 'own');
    const edited = snapshot(out);
    plant(inbox, { 'Note.as': single('two', 'new fork') });
    await run.idleAfter(2);
    plant(inbox, { 'Note.as': single('three', 'new fork') });
    await run.idleAfter(3);
    expect(snapshot(out)).toMatchObject(edited);
    expect(visible(out)).toHaveLength(4);
    expect(fs.readFileSync(run.items[2]!.outputs[0]!, 'utf8')).toBe('three');
  });

  test('never replaces the file that it was skipped for', async () => {
    const { inbox, out } = folders();
    plant(out, { Note: 'own' });
    const run = watch(specOf(plant(inbox, { 'Note.as': single('one') }), out, { onConflict: 'skip' }));
    await run.idleAfter(1);
    plant(inbox, { 'Note.as': single('two') });
    await run.idleAfter(2);
    expect([listing(out), fs.readFileSync(join(out, 'Note'), 'utf8')]).toEqual([['Note'], 'own']);
  });

  test('is a new file once the old one has been gone for a while', async () => {
    const { inbox, out } = folders();
    const spec = specOf(plant(inbox, { 'Scan.as': single('first scan') }), out, { to: 'native' });
    const run = watch(spec, { forget: 0 });
    await run.idleAfter(1);
    fs.rmSync(join(inbox, 'Scan.as'));
    await eventually(() => fs.readFileSync(ledgerPath(spec), 'utf8')).toContain('"forget"');
    plant(inbox, { 'Scan.as': single('second scan') });
    await run.idleAfter(2);
    expect(listing(out).map((name) => fs.readFileSync(join(out, name), 'utf8'))).toEqual([
      'first scan',
      'second scan',
    ]);
  });

  test('updates each member of a zip', async () => {
    const { root, inbox, out } = folders();
    const deliver = async (text: string) => {
      const source = plant(join(root, text, 'Set'), { 'A.as': single(text), 'B.as': single('same') });
      fs.renameSync(
        (await convert(source, join(root, text), { to: 'zip' })).items[0]!.outputs[0]!,
        join(inbox, 'Set.zip'),
      );
    };
    await deliver('one');
    const spec = specOf(inbox, out, { to: 'native', unpack: true });
    const run = watch(spec);
    await run.idleAfter(3);
    await deliver('two');
    await run.idleAfter(6);
    await run.watcher.stop();
    expect(visible(out)).toEqual(['Set', 'Set/A', 'Set/B']);
    expect(fs.readFileSync(join(out, 'Set/A'), 'utf8')).toBe('two');
    const again = watch(spec);
    await afterMarker(again, inbox);
    expect(again.items).toHaveLength(1);
  });
});

describe('its own output', () => {
  test.for(['inside', 'above', 'in place'])('triggers nothing when it is %s', async (where) => {
    const { root, inbox } = folders();
    const destination = { inside: join(inbox, 'done'), above: root }[where] ?? 'replace';
    const run = watch(
      specOf(plant(inbox, { 'Note.as': single('x'), 'in/Deep.as': single('y') }), destination),
    );
    await run.idleAfter(3);
    await afterMarker(run, inbox);
    expect(run.items.map(({ source }) => pathIn(inbox, source)).sort()).toEqual([
      'Note.as',
      'in',
      'in/Deep.as',
      'marker.as',
    ]);
  });
});

describe('undo', () => {
  const sources = {
    single: (inbox: string) => plant(inbox, { 'Note.as': single('data') }),
    double: (inbox: string) => plant(inbox, { Note: 'data', '._Note': header() }),
    native: (inbox: string) =>
      setAttribute(
        join(plant(inbox, { Note: 'data' }), 'Note'),
        'com.apple.FinderInfo',
        'TEXTttxt'.padEnd(32, '\0'),
      ),
  };

  test.for([
    ['single', 'double', 'out'],
    ['single', 'double', 'replace'],
    ['double', 'single', 'replace'],
    ['double', 'native', 'replace'],
    ['native', 'double', 'replace'],
    ['native', 'netatalk', 'replace'],
  ] as const)('from %s to %s (%s) is not redone, now or after a restart', async ([from, to, where]) => {
    const { inbox, out } = folders();
    sources[from](inbox);
    const before = snapshot(inbox);
    const spec = specOf(inbox, where === 'out' ? out : where, { to });
    const run = watch(spec);
    await run.idleAfter(1);
    expect(twofork(['undo']).status).toBe(0);
    expect(await afterMarker(run, inbox)).toHaveLength(1);
    await run.watcher.stop();
    const again = watch(spec);
    expect(await afterMarker(again, inbox, 'marker 2')).toEqual([]);
    expect(snapshot(inbox)).toMatchObject(before);

    if (from === 'single') plant(inbox, { 'Note.as': single('edited') });
    else fs.appendFileSync(join(inbox, 'Note'), ', edited');
    await eventually(again.written).toContain(from === 'single' ? 'Note.as' : 'Note');
  });
});

test('the preview tells what would happen, and writes nothing', async () => {
  const { inbox, out } = folders();
  const spec = specOf(
    plant(inbox, { 'Done.as': single('done'), 'Changed.as': single('one') }),
    out,
    {},
    { exclude: ['Left*'] },
  );
  const run = watch(spec, { poll: NEVER });
  await run.idleAfter(2);
  await run.watcher.stop();
  plant(inbox, {
    'Changed.as': single('two'),
    'Cut.as': single('data').subarray(0, -1),
    'Left.as': single(''),
  });
  const before = snapshot(out);
  const { items, ...counts } = await previewRule(spec);
  expect(items.first.map(({ status, outputs }) => [status, outputs[0]])).toEqual([
    ['failed', undefined],
    ['planned', join(out, 'Changed')],
  ]);
  expect(counts).toEqual({ failing: 1, done: 1, orphans: 0 });
  expect(snapshot(out)).toEqual(before);
});
