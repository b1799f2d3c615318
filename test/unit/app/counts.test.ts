// What the window counts is compared with a plain listing of the disk.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Queue } from '../../../main/app/queue/queue';
import { listBatches } from '../../../main/engine/history/history';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { twofork } from '../../support/cli';
import { listing, plant, scratch } from '../../support/scratch';
import { single } from '../../support/watching';
import { HOUSEKEEPING } from '../../support/worth';

const CUT = single('most of it').subarray(0, -2);
const FILES = {
  'a/mac1.as': single('1'),
  'a/mac2.as': single('2'),
  'a/cut1.as': CUT,
  'a/deep/mac3.as': single('3'),
  'b/mac4.as': single('4'),
  'b/cut2.as': CUT,
  'b/plain': 'plain',
};
const stem = (path) => basename(path, '.as');

function openQueue(destination) {
  const queue = new Queue({ options: DEFAULT_OPTIONS, destination }, (error) =>
    expect.unreachable(String(error)),
  );
  const step = async (act) => {
    await act();
    await vi.waitUntil(() => queue.status().phase === 'idle', { timeout: 60_000, interval: 5 });
    return queue.status();
  };
  return { queue, step };
}

const STEPS = ['drop', 'remove', 'convert', 'convert', 'cancel', 'retry', 'salvage', 'undo'] as const;
const sequences = fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.nat(6)), { minLength: 5, maxLength: 9 });

test.for(['folder', 'replace'])('after any steps, the counts are those of the disk (%s)', async (mode) => {
  const property = fc.asyncProperty(sequences, async (steps) => {
    const work = plant(scratch(), FILES);
    const out = mode === 'folder' ? scratch() : work;
    const { queue, step } = openQueue({ mode, path: out });
    /** The results on disk. In place, a plain file is no result. */
    const onDisk = () =>
      listing(out)
        .filter((path) => !path.includes('.twofork-'))
        .map((path) => basename(path))
        .filter((name) => /^(mac|cut)\d$/.test(name) || (name === 'plain' && mode === 'folder'));
    const fileRows = () => queue.table.all.filter(({ result }) => result.kind === 'file');
    const pick = (rows, number) => (rows.length > 0 ? [rows[number % rows.length].id] : []);

    const actions = {
      drop: (number) => queue.add([join(work, number % 2 ? 'b' : 'a')]),
      remove: (number) => queue.remove(pick(fileRows(), number)),
      convert: () => queue.start({ rows: 'planned' }),
      cancel: () => queue.start({ rows: 'planned' }).then(() => queue.cancel()),
      retry: () => queue.start({ rows: 'unfinished' }),
      salvage: (number) =>
        queue.start({
          rows: pick(
            fileRows().filter(({ result }) => result.error?.code === 'damaged'),
            number,
          ),
          salvage: true,
        }),
      async undo() {
        const before = onDisk().length;
        const result = await queue.undoLatest();
        if (result) expect(result.written?.files).toBe(before - onDisk().length);
      },
    };

    for (const [name, number] of [['drop', 0] as const, ...steps]) {
      const [before, earlier] = [onDisk(), queue.status().ending];
      const { planned, settled, survey, ending, counts } = await step(() => actions[name](number));
      const now = onDisk();
      const rows = fileRows().map(({ result, stage }) => ({ ...result, stage, stem: stem(result.source) }));
      const stems = (test) =>
        rows
          .filter(test)
          .map((row) => row.stem)
          .sort();

      // Every row keeps its worth, and says that it is done only if it is.
      expect(planned.found.files + settled.found.files).toBe(rows.length);
      expect(survey.files).toBe(rows.length);
      expect(stems(({ appraisal, stem }) => !appraisal && stem.startsWith('mac'))).toEqual([]);
      const written = stems(({ status }) => status === 'converted' || status === 'copied');
      expect(now).toEqual(expect.arrayContaining(written));
      expect(settled.written.files).toBe(written.length);
      expect(
        stems(
          ({ status, stem }) =>
            (status === 'planned' || status === 'cancelled') && now.includes(stem) && !before.includes(stem),
        ),
      ).toEqual([]);
      expect(stems(({ status, stem }) => status === 'planned' && now.includes(stem))).toEqual([]);
      expect(planned.written.files).toBe(stems(({ status }) => status === 'planned').length);
      expect(counts.attention).toBe(stems(({ error }) => error).length);

      // The ending and the history count what the batch added to the disk.
      const added = now.filter((each) => !before.includes(each));
      if (!ending || ending === earlier) {
        expect(added).toEqual([]);
        continue;
      }
      expect(written).toEqual(expect.arrayContaining(added));
      expect(ending.tally.written).toMatchObject({
        files: added.length,
        macFiles: added.filter((each) => each !== 'plain').length,
      });
      if (added.length === 0) continue;
      expect(ending.tally.withNotice.salvaged ?? 0).toBe(
        added.filter((each) => each.startsWith('cut')).length,
      );
      expect(listBatches()[0].written).toEqual(ending.tally.written);
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 6),
    endOnFailure: true,
  });
});

test('a retry that fails again makes no second archive', async () => {
  const work = plant(scratch(), FILES);
  const { queue, step } = openQueue({ mode: 'beside' });
  await step(() => queue.choose({ extraOptions: { to: 'zip' } }));
  await step(() => queue.add([join(work, 'a')]));
  await step(() => queue.start({ rows: 'planned' }));
  const { ending } = await step(() => queue.start({ rows: 'unfinished' }));
  expect([ending.tally.counts.failed, fs.readdirSync(work).sort()]).toEqual([1, ['a', 'a.zip', 'b']]);
});

test('the rows follow an undo on the command line', async () => {
  const work = plant(scratch(), { 'a/mac1.as': single('1') });
  const { queue, step } = openQueue({ mode: 'replace' });
  await step(() => queue.add([join(work, 'a')]));
  await step(() => queue.start({ rows: 'planned' }));
  expect(twofork(['undo']).status).toBe(0);
  expect(await step(() => queue.followHistory())).toMatchObject({
    ending: undefined,
    counts: { done: 0 },
    planned: { written: { files: 1 } },
    can: { undo: false },
  });
});

test('the result of a replaced zip is a path that exists', async () => {
  const work = plant(scratch(), { 'a.as': single('1'), 'b.as': single('2') });
  execFileSync('zip', ['-qm', 'both.zip', 'a.as', 'b.as'], { cwd: work });
  const { queue, step } = openQueue({ mode: 'replace' });
  await step(() => queue.add([join(work, 'both.zip')]));
  const { ending } = await step(() => queue.start({ rows: 'planned' }));
  expect(fs.readdirSync(ending.place)).toEqual(expect.arrayContaining(['a', 'b']));
});

test('a destination that fails is one cause, and makes no source unreadable', async () => {
  const work = plant(scratch(), { 'a/mac1.as': single('1'), 'a/plain': 'plain', 'out/': '' });
  const { queue, step } = openQueue({ mode: 'folder', path: join(work, 'out/here') });
  await step(() => queue.add([join(work, 'a')]));
  fs.rmSync(join(work, 'out'), { recursive: true });
  plant(work, { out: 'a file' });
  const { ending, survey } = await step(() => queue.start({ rows: 'planned' }));
  expect([survey.failed, survey.macFiles, ending.tally.counts.failed]).toEqual([0, 1, 3]);
  expect(ending.cause.message).toContain('folder');
});

test('a clean counts and reports each file that it removes', async () => {
  const clutter = {
    '.DS_Store': '\0\0\0\x01Bud1'.padEnd(64, '\0'),
    '._.DS_Store': HOUSEKEEPING,
    'song.mp3': 'song',
    '._song.mp3': HOUSEKEEPING,
  };
  const work = scratch();
  for (const name of ['a', 'b', 'c']) plant(join(work, name), clutter);
  const { queue, step } = openQueue({ mode: 'beside' });
  const shown = await step(() =>
    queue.startList([work], {
      action: 'clean',
      cleaning: { useful: false, dsStore: true },
      extraOptions: {},
    }),
  );
  const { ending } = await step(() => queue.start({ rows: 'planned' }));
  expect([
    shown.planned.written.files,
    ending.removed.headers + ending.removed.dsStores,
    listing(work).length,
  ]).toEqual([9, 9, 6]);
});
