// Large jobs, stopping them, and choosing their items.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, statfsSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { startJob } from '../../../main/engine/start';
import { startJobInThread } from '../../../main/engine/in-thread';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { appleSingle, finderInfo, parse } from '../../support/apple-bytes';
import { attempt, convert } from '../../support/cli';
import { mountImage } from '../../support/mounts';
import { listing, plant, scratch } from '../../support/scratch';
import { HEADER, mixedTree, numbered } from '../../support/trees';

describe('large work', () => {
  it('streams forks that are read in many blocks', async () => {
    const data = execFileSync('head', ['-c', '6000000', '/dev/urandom'], { maxBuffer: 1e7 });
    const fork = Buffer.concat([Buffer.from('text'), data.subarray(1, 1_500_000)]);
    const [out, back] = [scratch(), scratch()];
    const source = appleSingle([
      [3, 'a'],
      [9, finderInfo()],
      [2, fork],
      [1, data],
    ]);
    const { named } = await convert(
      plant(scratch(), { 'a.as': source }),
      out,
      { to: 'native' },
      { mirror: true, checksums: true },
    );
    expect(named('a').checksums!.data).toBe(createHash('sha256').update(data).digest('hex'));
    await convert(out, back, { to: 'single' }, { mirror: true });
    const { entries } = parse(readFileSync(join(back, 'a.as')));
    expect([entries[1]!.equals(data), entries[2]!.equals(fork)]).toEqual([true, true]);
  });

  it('sets aside the room that a long file needs, and none for one that cannot fit', async (context) => {
    const volume = mountImage(context, 'ext4', '48M', '-q');
    const folder = plant(scratch(), {
      a: Buffer.alloc(20e6, 'long '),
      '._a': HEADER,
      b: Buffer.alloc(60e6, 'longer '),
      '._b': HEADER,
    });
    const free = () => statfsSync(volume).bfree * statfsSync(volume).bsize;
    const before = free();
    const { named } = await attempt(folder, volume, { to: 'single' }, { mirror: true });
    expect([named('a').status, named('b').error?.code]).toEqual(['converted', 'disk-full']);
    expect(
      parse(readFileSync(join(volume, 'a.as'))).entries[1]!.equals(readFileSync(join(folder, 'a'))),
    ).toBe(true);
    expect(before - free()).toBeLessThan(20.1e6);
  });

  it('refuses a fork past 32 bits before anything is written', async () => {
    const [folder, out] = [plant(scratch(), { a: '', '._a': HEADER }), scratch()];
    truncateSync(join(folder, 'a'), 2 ** 32);
    const before = statSync(out).mtimeMs;
    expect((await attempt(join(folder, 'a'), out, { to: 'single' })).named('a').error!.code).toBe(
      'too-large',
    );
    expect(statSync(out).mtimeMs).toBe(before);
  });

  it.each([startJob, startJobInThread])(
    'can be paused, resumed and cancelled, with one result for each item',
    async (start) => {
      const out = scratch();
      const statuses: string[] = [];
      const request = {
        paths: [plant(scratch(), numbered(1500))],
        destination: { mode: 'folder', path: out },
        options: DEFAULT_OPTIONS,
        origin: 'window',
        mirror: true,
      } as const;
      let events = 0;
      const job = start({ ...request, paths: [...request.paths] }, (event) => {
        if (event.type === 'planned') {
          job.pause();
          setTimeout(job.resume, 50);
        }
        if (event.type !== 'items') return;
        statuses.push(...event.results.map(({ status }) => status));
        if (events++ === 0) job.cancel();
      });
      const { counts, cancelled } = await job.done;
      expect(cancelled).toBe(true);
      expect(statuses).toHaveLength(1500);
      expect(counts.converted + counts.cancelled).toBe(1500);
      expect(listing(out)).toHaveLength(2 * counts.converted);
    },
  );
});

describe('a selection', () => {
  it('takes only the items asked for, by either half', async () => {
    const [tree, out] = [mixedTree(), scratch()];
    const { items } = await convert(
      tree,
      out,
      { to: 'single' },
      { only: [join(tree, '._pair'), join(tree, '__MACOSX/folder/._zipped')] },
    );
    expect(items.map(({ name }) => name).sort()).toEqual(['pair', 'zipped']);
    expect(listing(out)).toEqual(['tree', 'tree/folder', 'tree/folder/zipped.as', 'tree/pair.as']);
  });

  it('leaves out whole items, their headers included', async () => {
    const [tree, out] = [mixedTree(), scratch()];
    await convert(
      tree,
      out,
      { to: 'single' },
      { except: ['folder', 'pair', 'big'].map((name) => join(tree, name)) },
    );
    expect(listing(join(out, 'tree'))).toEqual(['One.as', 'empty', 'link', 'native.as', 'plain.txt']);
  });
});
