import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { compare, convert, inspect, survey, TwoforkError, undo } from '../../../main/library';
import { twofork } from '../../support/cli';
import { listing, plant, scratch, snapshot } from '../../support/scratch';
import { HEADER, numbered } from '../../support/trees';

const folder = (files) => plant(join(scratch(), 'in'), files);
const PAIR = { a: 'data', '._a': HEADER };

async function eventsOf(job) {
  const events: any[] = [];
  for await (const event of job) events.push(event);
  return events;
}

test("a job's items are the command's, and a bad file fails alone with its code", async () => {
  const source = folder({ ...PAIR, b: 'data', '._b': HEADER.subarray(0, 60) });
  const job = convert(source, { to: 'single', dryRun: true, sidecar: undefined });
  const events = await eventsOf(job);
  const command = twofork(['convert', source, '--to', 'single', '--dry-run', '--json']);
  expect(JSON.parse(JSON.stringify(events.filter(({ type }) => type === 'item')))).toEqual(command.items);
  expect(events.find(({ name }) => name === 'b').error.code).toBe('damaged');
  expect(events.at(-1)).toMatchObject({ type: 'progress', done: 3, total: 3, fraction: 1 });
  expect((await job).counts).toEqual(command.summary.counts);
});

test('a replace is undone, and compare tells the states apart', async () => {
  const source = folder(PAIR);
  const before = snapshot(source);
  const { batch } = await convert(source, { to: 'macbinary', replace: true, allowLoss: true });
  expect(await compare(source, folder(PAIR), { unpack: true })).toMatchObject({
    same: false,
    differences: [{ reasons: expect.arrayContaining([expect.stringContaining('com.example.note')]) }],
  });
  expect(await undo()).toMatchObject({ batch, restored: 1, leftAlone: [] });
  expect(snapshot(source)).toEqual(before);
});

test('inspect reports what it cannot read, and goes on', async () => {
  const source = folder(PAIR);
  const job = inspect([join(source, 'missing'), join(source, 'a')]);
  expect(await eventsOf(job)).toMatchObject([
    { type: 'failure', error: { code: 'not-found' } },
    { type: 'file', name: 'a' },
  ]);
  expect(await job).toEqual({ files: 1, damaged: 0, failed: 1 });
});

test('leaving the loop cancels the job, and leaves no partial file', async () => {
  const [source, out] = [folder(numbered(3000)), scratch()];
  const job = convert(source, { to: 'double', out });
  for await (const event of job) if (event.type === 'progress') break;
  const { cancelled, counts } = await job;
  expect([cancelled, listing(out).filter((name) => name.startsWith('in/')).length]).toEqual([
    true,
    2 * counts.converted,
  ]);
});

test.each([
  ['survey', (path, signal) => survey(path, { signal })],
  ['inspect', (path, signal) => inspect(path, { signal })],
  ['compare', (path, signal) => compare(path, path, { signal })],
])('an aborted %s throws "cancelled"', async (_name, start) => {
  const stop = new AbortController();
  const work = start(folder(PAIR), stop.signal);
  stop.abort();
  await expect(Promise.resolve(work)).rejects.toMatchObject({ code: 'cancelled' });
});

test('a job that cannot run throws from its loop, and wrong options throw at once', async () => {
  const failure = await eventsOf(convert(folder(PAIR), { to: 'synology' })).catch((error) => error);
  expect([failure instanceof TwoforkError, failure.code]).toEqual([true, 'unsupported']);
  await expect(
    Promise.resolve(convert(folder(PAIR), { to: 'single', signal: AbortSignal.abort() })),
  ).rejects.toMatchObject({ code: 'cancelled' });
  for (const wrong of [
    {},
    { to: 'single', dryrun: true },
    { to: 'single', out: 'x', replace: true },
    { to: 'single', out: '' },
  ])
    expect(() => convert('a', wrong as any)).toThrow(TypeError);
});

test('importing it starts nothing, and a job prints nothing and lets the process end', () => {
  const [home, source] = [scratch(), folder(PAIR)];
  const entry = pathToFileURL(join(import.meta.dirname, '../../../dist/library/index.js'));
  const run = (code) =>
    spawnSync(
      process.execPath,
      ['--input-type=module', '-e', `import * as twofork from '${entry}'; ${code}`],
      {
        env: { ...process.env, TWOFORK_HOME: home },
        encoding: 'utf8',
      },
    );
  // The pipe is standard error, which Node's `assert` looks at as it loads.
  const imported = run(
    `console.log(Object.keys(twofork).join(), process.getActiveResourcesInfo().filter((kind) => !['CloseReq', 'PipeWrap'].includes(kind)))`,
  );
  expect([imported.stdout, imported.stderr, listing(home)]).toEqual([
    'TwoforkError,clean,compare,convert,extract,inspect,manifest,survey,undo,verify []\n',
    '',
    [],
  ]);
  expect(run(`twofork.convert(${JSON.stringify(source)}, { to: 'single', replace: true })`)).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
  expect(listing(source)).toEqual(['a.as']);
});
