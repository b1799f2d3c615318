import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { listBatches, recover, undoBatch } from '../../../main/engine/history/history';
import type { ConvertOptions } from '../../../shared/model/options';
import { appleDouble, dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { CLI, convert, expectSameFiles, interposed, twofork } from '../../support/cli';
import { listing, plant, scratch, setAttribute, snapshot } from '../../support/scratch';
import { BIG_FORK, HEADER, numbered, single } from '../../support/trees';

interface Scenario {
  options: Partial<ConvertOptions>;
  files: Record<string, string | Buffer>;
  native?: string;
}

// Between them these take every kind of step: new files, kept data, a name that is reused, attributes
// that are set and removed, a renamed folder, and an emptied header folder.
const SCENARIOS: Record<string, Scenario> = {
  'to native': {
    options: { to: 'native' },
    files: {
      'a.as': single('a'),
      b: 'data',
      '._b': dotUnderscore(finderInfo(), { note: 'x' }, BIG_FORK),
      c: 'data',
      '.AppleDouble/c': appleDouble({ 4: 'comment' }),
    },
  },
  'to pairs': {
    options: { to: 'double', names: 'windows' },
    files: { a: single('a'), n: 'data', 'd:/x': 'plain', '._d:': HEADER },
    native: 'n',
  },
};

function setUp({ files, native, options }: Scenario) {
  const template = plant(join(scratch(), 'tree'), files);
  if (native) setAttribute(join(template, native), 'com.apple.FinderInfo', finderInfo());
  const parent = scratch();
  const tree = join(parent, 'tree');
  const reset = () => {
    for (const folder of [tree, process.env.TWOFORK_HOME!]) rmSync(folder, { recursive: true, force: true });
    execFileSync('cp', ['-a', template, tree]);
  };
  const args = [
    'convert',
    tree,
    '--replace',
    ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]),
  ];
  reset();
  return { template, tree, parent, reset, args, before: snapshot(parent) };
}

function callsOf(args: string[]): string[] {
  const log = join(scratch(), 'calls');
  expect(twofork(args, { env: interposed({ log }) }).status).toBe(0);
  return readFileSync(log, 'utf8').trimEnd().split('\n');
}

/** Each step costs a process. "npm run test:power" tries them all. */
const STRIDE = process.env.MODE === 'full' ? 1 : 3;

/** Numbered from 1, without those that only lead to another call, or change nothing that a later run could see. */
function stepsOf(calls: string[], passedOver: RegExp): [number, string][] {
  return calls
    .flatMap((call, at) => (passedOver.test(call) ? [] : [[at + 1, call] as [number, string]]))
    .filter((_step, index) => index % STRIDE === 0);
}
const WRAPPERS = /^(writeFileSync |openSync \S+\.(jsonl|ndjson|new)\b)/;
const UNSEEN = new RegExp(`${WRAPPERS.source}|^(syncfs|futimesSync|writevSync)`);

describe.each(Object.entries(SCENARIOS))('a replace %s', (_name, scenario) => {
  it('killed at any step is recovered, finished by the next run, and undone as one batch', async () => {
    const { template, tree, parent, reset, args, before } = setUp(scenario);
    const calls = callsOf(args);
    const finished = listing(tree);
    expect(calls.length).toBeGreaterThan(30);

    for (const [at, call] of stepsOf(calls, UNSEEN)) {
      reset();
      expect(twofork(args, { env: interposed({ killAt: at }) }).signal, call).toBe('SIGKILL');
      recover();
      await expectSameFiles(template, tree);
      expect(listing(tree).join(), call).not.toContain('twofork');
      await convert(tree, 'replace', scenario.options);
      expect(listing(tree), call).toEqual(finished);
      expect((await undoBatch()).leftAlone, call).toEqual([]);
      expect(snapshot(parent), call).toEqual(before);
    }
  }, 300_000);

  it('with a disk error at any step leaves every file whole', async () => {
    const { template, tree, reset, args } = setUp(scenario);
    for (const [at, call] of stepsOf(callsOf(args), WRAPPERS)) {
      reset();
      const { status, stderr } = twofork(args, { env: interposed({ failAt: at }) });
      if (status !== 0) expect(stderr, call).toContain('input/output error');
      recover();
      await expectSameFiles(template, tree);
      expect(listing(tree).join(), call).not.toContain('.tmp');
    }
  }, 300_000);

  it('whose undo is killed at any step can still be undone exactly', async () => {
    const { template, tree, parent, reset, before } = setUp(scenario);
    await convert(tree, 'replace', scenario.options);
    for (const [at, call] of stepsOf(callsOf(['undo']), UNSEEN)) {
      reset();
      await convert(tree, 'replace', scenario.options);
      expect(twofork(['undo'], { env: interposed({ killAt: at }) }).signal, call).toBe('SIGKILL');
      recover();
      await expectSameFiles(template, tree);
      if (listBatches()[0]!.canUndo) await undoBatch();
      expect(snapshot(parent), call).toEqual(before);
    }
  }, 300_000);
});

it('flushes the output before any original goes, once for a whole group', () => {
  const tree = plant(scratch(), numbered(20));
  const calls = callsOf(['convert', tree, '--to', 'double', '--replace']).map((call) => call.split(' '));
  const renames = (ending: string) =>
    calls.map(([name, from]) => name === 'renameat2' && from!.endsWith(ending));
  const lastPublished = renames('.tmp').lastIndexOf(true);
  const firstRetired = renames('.as').indexOf(true);
  expect(Math.min(lastPublished, firstRetired)).toBeGreaterThan(0);
  expect(calls.slice(lastPublished, firstRetired).map(([name]) => name)).toContain('syncfs');
  expect(calls.filter(([name]) => /^(syncfs|f(data)?sync)/.test(name!)).length).toBeLessThan(6);
});

describe('real signals, with worker threads', () => {
  /** Starts a job and signals it once it has reported some items. */
  async function interrupt(args: string[], signal: NodeJS.Signals) {
    const child = spawn(process.execPath, [CLI, ...args, '--json'], { stdio: ['ignore', 'pipe', 'ignore'] });
    child.stdout.once('data', () => child.kill(signal)).resume();
    return once(child, 'exit');
  }
  const count = process.env.MODE === 'full' ? 6000 : 2500;
  const files = Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`d${at % 7}/${at}.as`, single(`${at}`)]),
  );

  it('SIGKILL: the next run recovers and finishes, with no duplicates', async () => {
    const tree = plant(scratch(), files);
    const before = snapshot(tree);
    const args = ['convert', tree, '--to', 'double', '--replace'];
    for (let kill = 0; kill < 2; kill++) expect(await interrupt(args, 'SIGKILL')).toEqual([null, 'SIGKILL']);
    expect(twofork(args).status).toBe(0);
    expect(listing(tree)).toHaveLength(2 * count + 7);
    expect(listBatches()).toMatchObject([{ state: 'done', items: count }]);
    await undoBatch();
    expect(snapshot(tree)).toEqual(before);
  });

  it('SIGKILL: files named one by one are not missed by the next run', async () => {
    const tree = plant(scratch(), { 'a.as': single('a'), 'b.as': single('b') });
    const args = ['convert', join(tree, 'a.as'), join(tree, 'b.as'), '--to', 'native', '--replace'];
    const env = interposed({ on: 'fsyncSync', run: 'kill -9 $PPID' });
    expect(twofork(args, { env }).signal).toBe('SIGKILL');
    expect(twofork(args).status).toBe(0);
  });

  it('SIGINT: a large file that is half written leaves nothing behind', async () => {
    const [tree, out] = [plant(scratch(), { big: '', '._big': HEADER }), scratch()];
    truncateSync(join(tree, 'big'), 3e9);
    const child = spawn(
      process.execPath,
      [CLI, 'convert', join(tree, 'big'), '--to', 'single', '--out', out],
      { stdio: 'ignore' },
    );
    await expect.poll(() => listing(out).length, { timeout: 60_000, interval: 5 }).toBe(1);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([1, null]);
    expect(listing(out)).toEqual([]);
  });
});
