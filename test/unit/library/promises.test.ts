// A job as a promise, and beside other jobs.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { clean, convert } from '../../../main/library';
import { plant, scratch } from '../../support/scratch';
import { numbered } from '../../support/trees';

const folder = (files) => plant(join(scratch(), 'in'), files);

async function countItems(job) {
  let items = 0;
  for await (const { type } of job) if (type === 'item') items++;
  return items;
}

test('a job has catch and finally', async () => {
  const ends: string[] = [];
  const source = folder(numbered(1));
  expect(await convert(source, { to: 'synology' }).catch(({ code }) => code)).toBe('unsupported');
  const { total } = await convert(source, { to: 'double' }).finally(() => ends.push('end'));
  expect([total, ends]).toEqual([2, ['end']]);
});

test('no event is lost to a then before the loop, or to awaiting the job first', async () => {
  const source = folder(numbered(5));
  const [early, awaited] = [0, 1].map(() => convert(source, { to: 'double', dryRun: true }));
  const total = early.then((summary) => summary.total);
  await awaited;
  expect([await countItems(early), await countItems(awaited), await total]).toEqual([6, 6, 6]);
});

test('a loop may await a second job on the same folder, however many events pile up', async () => {
  const names = Array.from({ length: 14_000 }, (_, at) => [`${at % 50}/${at}`, '']);
  const source = folder(Object.fromEntries(names));
  let items = 0;
  const job = convert(source, { to: 'double', replace: true });
  for await (const { type } of job) if (type === 'item' && items++ === 0) await clean(join(source, '0'));
  expect(items).toBe((await job).total);
});

test('a job lets go of its events if it is only awaited, and never of its loop', () => {
  const entry = pathToFileURL(join(import.meta.dirname, '../../../dist/library/index.js'));
  const program = `
    import { convert } from '${entry}';
    let queue, wasFreed = false;
    globalThis.WeakRef = class extends WeakRef { constructor(target) { super(target); queue = this; } };
    setInterval(() => { gc(); wasFreed ||= !queue.deref(); }, 20).unref();
    async function run() { return (await convert(process.argv[1], { to: 'double', dryRun: true })).total; }
    async function loop(items = 0) {
      for await (const { type } of convert(process.argv[1], { to: 'double', dryRun: true })) if (type === 'item') items++;
      console.log(items);
    }
    console.log(await run(), wasFreed);
    loop();`;
  const args = ['--expose-gc', '--input-type=module', '-e', program, folder(numbered(5))];
  const env = { ...process.env, FORCE_COLOR: '0' };
  expect(spawnSync(process.execPath, args, { encoding: 'utf8', env }).stdout).toBe('6 true\n6\n');
});
