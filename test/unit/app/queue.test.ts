import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { Queue } from '../../../main/app/queue/queue';
import { startJobInThread, startPlanInThread } from '../../../main/engine/in-thread';
import type { Destination } from '../../../shared/model/job';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { scratch } from '../../support/scratch';

vi.mock('../../../main/engine/in-thread', { spy: true });

let work: string;
let samples: string;
beforeEach(() => {
  work = scratch();
  samples = join(work, 'Samples');
  cpSync('resources/samples', samples, { recursive: true });
});

/** Each step waits until the queue is at rest. */
function openQueue(destination: Destination = { mode: 'beside' }) {
  const queue = new Queue({ options: DEFAULT_OPTIONS, destination }, (error) =>
    expect.unreachable(String(error)),
  );
  const step = async (act: () => unknown) => {
    await act();
    await vi.waitUntil(() => queue.status().phase === 'idle', { timeout: 60_000, interval: 5 });
  };
  const idOf = (name: string) => queue.table.all.find(({ result }) => basename(result.source) === name)!.id;
  return {
    queue,
    step,
    idOf,
    add: (...names: string[]) => step(() => queue.add(names.map((name) => join(work, name)))),
    remove: (name: string) => step(() => queue.remove([idOf(name)])),
    convert: () => step(() => queue.start({ rows: 'planned' })),
    rows: () => queue.table.all.map(({ result }) => `${basename(result.source)}: ${result.status}`),
  };
}

test('rows are sorted by path, numbers by value, and later additions last', async () => {
  for (const name of ['b 10', 'B 9', 'a']) writeFileSync(join(samples, 'Letters', name), '');
  const { add, rows } = openQueue();
  await add('Samples/Letters');
  await add('Samples/HELLO.as');
  const names = ['Letters', 'a', 'B 9', 'b 10', 'Cafe menu.as', 'Index.txt', 'Q1-Q2 notes.as', 'HELLO.as'];
  expect(rows()).toEqual(names.map((name) => `${name}: planned`));
});

test('a folder takes in its files that were added before it, and no file is converted twice', async () => {
  const { add, convert, queue } = openQueue();
  await add('Samples/Read Me.as');
  await add('Samples', 'Samples/Letters');
  expect(queue.table.all[0]!.result.source).toBe(samples);
  await convert();
  expect(queue.status().counts).toMatchObject({ all: 9, done: 9 });
  expect(readdirSync(samples)).toEqual(readdirSync('resources/samples'));
});

test('a removed folder takes its contents along, and one of them can be added again', async () => {
  const { add, remove, convert, rows } = openQueue({ mode: 'folder', path: join(work, 'out') });
  await add('Samples');
  await remove('Letters');
  expect(rows()).toHaveLength(5);
  await add('Samples/Letters/Index.txt');
  await add('Samples/HELLO.as');
  await convert();
  expect(rows()).toContain('Index.txt: copied');
  expect(readdirSync(join(work, 'out', 'Samples', 'Letters'))).toEqual(['Index.txt']);
});

test('a header stands for its pair, when added, removed and added again', async () => {
  const { add, remove, convert, rows, queue } = openQueue({ mode: 'folder', path: join(work, 'out') });
  await add('Samples/._Sunset.png');
  await remove('Sunset.png');
  expect([rows(), queue.status().can.convert]).toEqual([[], false]);
  await add('Samples/._Sunset.png');
  await convert();
  expect(rows()).toEqual(['Sunset.png: converted']);
});

test('a header that cannot be reached fails alone', async () => {
  symlinkSync('loop', join(work, 'loop'));
  const { add, rows } = openQueue();
  await add('Samples/HELLO.as', 'loop/._Note');
  expect(rows().sort()).toEqual(['._Note: failed', 'HELLO.as: planned']);
});

test('a member of a zip can be left out', async () => {
  execFileSync('zip', ['-q', '../two.zip', 'HELLO.as', 'Read Me.as'], { cwd: samples });
  const { add, remove, convert, queue } = openQueue({ mode: 'folder', path: join(work, 'out') });
  await add('two.zip');
  await remove('HELLO.as');
  await convert();
  const written = readdirSync(join(work, 'out'), { recursive: true }).map((path) => basename(String(path)));
  expect(written).toContain('Read Me');
  expect(written).not.toContain('HELLO');
  expect(queue.status().can).toMatchObject({ convert: false, again: true });
});

test('a retry lands in the same sibling folder, and is undone by itself', async () => {
  const source = join(samples, 'HELLO.as');
  writeFileSync(source, readFileSync(source).subarray(0, -5));
  const { add, convert, step, rows, queue } = openQueue();
  await add('Samples');
  await convert();
  copyFileSync('resources/samples/HELLO.as', source);
  await step(() => queue.start({ rows: 'unfinished' }));
  expect(readdirSync(work)).toEqual(['Samples', 'Samples (AppleDouble)']);
  expect(readdirSync(join(work, 'Samples (AppleDouble)'))).toContain('HELLO');

  await step(() => queue.undoLatest());
  expect(rows().filter((row) => row.endsWith('planned'))).toEqual(['HELLO.as: planned']);
  await step(() => queue.undoLatest());
  expect(queue.status()).toMatchObject({ counts: { all: 9, waiting: 9 }, can: { undo: false } });
  expect(readdirSync(work)).toEqual(['Samples']);
});

test('a row that was salvaged first is left out of the batch', async () => {
  const source = join(samples, 'HELLO.as');
  writeFileSync(source, readFileSync(source).subarray(0, -5));
  const { add, convert, step, idOf, queue } = openQueue({ mode: 'replace' });
  await add('Samples/HELLO.as', 'Samples/Read Me.as');
  await step(() => queue.start({ rows: [idOf('HELLO.as')], salvage: true }));
  await convert();
  expect(queue.status().counts).toMatchObject({ all: 2, done: 2 });
  expect(readdirSync(samples)).toEqual(expect.arrayContaining(['HELLO', 'HELLO.as', 'Read Me']));
});

test('a file that vanishes after the plan leaves the list', async () => {
  const { add, convert, queue } = openQueue({ mode: 'replace' });
  await add('Samples');
  rmSync(join(samples, 'HELLO.as'));
  await convert();
  expect(queue.status().counts).toMatchObject({ all: 8, done: 8 });
});

test('the batch runs the plan that was shown, with what has changed since', async () => {
  const { add, convert } = openQueue();
  await add('Samples');
  vi.clearAllMocks();
  writeFileSync(join(samples, 'Sunset.png'), 'repainted');
  await convert();
  expect(readFileSync(join(work, 'Samples (AppleDouble)', 'Sunset.png'), 'utf8')).toBe('repainted');
  expect(startJobInThread).not.toHaveBeenCalled();
  expect(startPlanInThread).not.toHaveBeenCalled();
});

test('an opened zip is removed from the list as a whole', async () => {
  execFileSync('zip', ['-q', '../two.zip', 'HELLO.as', 'Read Me.as'], { cwd: samples });
  const { add, step, rows, queue } = openQueue();
  await add('two.zip', 'Samples/Sunset.png');
  const lines = queue.table.view('all', '').slice(0, Infinity);
  await step(() => queue.remove([lines.find(({ folder }) => folder)!.id]));
  expect(rows()).toEqual(['Sunset.png: unchanged']);
  expect(queue.status().added.paths).toEqual([join(samples, 'Sunset.png')]);
});

test('a start that awaits its plan is dropped when the choices change', async () => {
  const { step, queue } = openQueue();
  await step(() => {
    queue.add([samples]);
    const started = queue.start({ rows: 'planned' });
    queue.setChoices({ options: DEFAULT_OPTIONS, destination: { mode: 'replace' } });
    return started;
  });
  expect(readdirSync(samples)).toEqual(readdirSync('resources/samples'));
  expect(readdirSync(work)).toEqual(['Samples']);
});

test('quitting keeps the batch on offer, and cancelling does not', async () => {
  const { add, step, queue } = openQueue({ mode: 'replace' });
  await add('Samples/HELLO.as', 'Samples/Read Me.as');
  await step(() => queue.start({ rows: 'planned' }).then(() => queue.cancel()));
  expect(openQueue().queue.status().interrupted).toBeUndefined();

  await add('Samples/Tuning Fork.as');
  await step(() => queue.start({ rows: 'planned' }).then(() => queue.cancel({ suspended: true })));
  const next = openQueue();
  expect(next.queue.status().interrupted).toContain(join(samples, 'Tuning Fork.as'));
  await next.step(() => next.queue.answerInterrupted('resume'));
  expect(next.queue.status().counts.attention).toBe(0);
  expect(readdirSync(samples)).toContain('Tuning Fork');
  expect(openQueue().queue.status().interrupted).toBeUndefined();
});

test('consent covers only the list that was shown', async () => {
  const { add, step, queue } = openQueue({ mode: 'replace' });
  await add('Samples/Letters');
  const shown = queue.status().revision;
  await add('Samples/HELLO.as');
  await step(() => queue.start({ rows: 'planned', revision: shown }));
  expect(queue.status().ending).toBeUndefined();

  copyFileSync(join(samples, 'Read Me.as'), join(samples, 'Letters', 'Late.as'));
  await step(() => queue.start({ rows: 'planned', allowLoss: true, revision: queue.status().revision }));
  expect(readdirSync(samples)).toContain('HELLO');
  expect(readdirSync(join(samples, 'Letters')).filter((name) => name.endsWith('.as'))).toEqual(['Late.as']);
});
