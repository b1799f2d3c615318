import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { spoolRoot } from '../../main/engine/spool/folders';
import { startJob } from '../../main/engine/start';
import { reasonToSkip } from '../../resources/scripts/test-programs.mjs';
import { DEFAULT_OPTIONS } from '../../shared/model/options';
import { CLI, expectSameFiles, twofork } from '../support/cli';
import { listing, plant, scratch, setAttribute } from '../support/scratch';
import { skipFor } from '../support/skipping';
import { mountSlowDisk } from '../support/slow-disk.mjs';
import { HEADER } from '../support/trees';

const FILES = 120;
const LIMIT = { timeout: 120_000, killSignal: 'SIGKILL' } as const;
const SOON = { timeout: 60_000, interval: 5 };
const LOST = 'connection to the disk or share was lost';

function treeOf(headerEvery: number) {
  const files = {};
  for (let at = 0; at < FILES; at++) {
    files[`tree/${at % 6}/${at}`] = `data ${at}`;
    if (at % headerEvery === 0) files[`tree/${at % 6}/._${at}`] = HEADER;
  }
  return join(plant(scratch(), files), 'tree');
}

/** The share is unmounted before the test's folders are removed. */
async function onShare(tree: string, milliseconds: number, use: (share) => unknown) {
  skipFor(reasonToSkip('cc', '/usr/include/fuse3/fuse.h', 'getfattr', 'umount'));
  skipFor((process.getuid!() !== 0 || !fs.existsSync('/dev/fuse')) && 'needs root and FUSE');
  const disk = mountSlowDisk(join(tree, '..'), scratch(), milliseconds);
  try {
    await use({ ...disk, tree: join(disk.path, 'tree') });
  } finally {
    disk.unmount();
  }
}

function start(...args: string[]) {
  const job = spawn(process.execPath, [CLI, ...args], LIMIT);
  onTestFinished(() => void job.kill('SIGKILL'));
  let said = '';
  for (const stream of [job.stdout, job.stderr]) stream.on('data', (text) => (said += text));
  return { job, ended: once(job, 'close').then(([status]) => ({ status, said })) };
}

const converted = (tree: string) => listing(tree).filter((path) => path.endsWith('.as')).length;

test('a slow share is asked for each file once, and for many at a time unless --jobs says 1', () => {
  const tree = treeOf(FILES);
  return onShare(tree, 2, (share) => {
    expect(twofork(['compare', share.tree, tree, '--jobs', '1'], LIMIT).status).toBe(0);
    const first = share.requests();
    expect(first.atOnce).toBe(1);
    // Folders and the header take a few more.
    for (const kind of ['open', 'read', 'attribute']) expect(first[kind], kind).toBeLessThan(FILES * 1.2);
    expect(twofork(['compare', share.tree, tree], LIMIT).status).toBe(0);
    expect(share.requests().atOnce).toBeGreaterThan(2);
  });
});

test('a copy from a share reads each small file once, and again one that has changed since', async () => {
  const tree = treeOf(FILES);
  // A file that has only just been written is not trusted to show its next change.
  await setTimeout(2100);
  return onShare(tree, 2, async (share) => {
    for (const to of ['single', 'zip']) {
      const [out, before] = [scratch(), share.requests().open];
      expect(twofork(['convert', share.tree, '--to', to, '--out', out], LIMIT).status).toBe(0);
      expect(share.requests().open - before, to).toBeLessThan(FILES * 1.2);
      await expectSameFiles(tree, join(out, fs.readdirSync(out)[0]!));
    }

    const out = scratch();
    const request = {
      paths: [share.tree],
      destination: { mode: 'folder', path: out },
      options: DEFAULT_OPTIONS,
    };
    await startJob(request, ({ type }) => {
      if (type !== 'planned') return;
      const { atime, mtime } = fs.statSync(join(share.tree, '1/1'));
      fs.writeFileSync(join(share.tree, '1/1'), 'edit 1');
      fs.utimesSync(join(share.tree, '1/1'), atime, mtime);
      setAttribute(join(share.tree, '2/2'), 'added', 'later');
    }).done;
    await expectSameFiles(tree, join(out, 'tree'));
    expect(fs.readFileSync(join(out, 'tree/1/1'), 'utf8')).toBe('edit 1');
    expect(fs.readdirSync(spoolRoot())).toEqual([]);
  });
});

test('a replace waits out a stall, and after a drop says so and has lost nothing', () => {
  const [tree, original] = [treeOf(1), treeOf(1)];
  return onShare(tree, 2, async (share) => {
    const replace = ['convert', share.tree, '--to', 'single', '--replace'];
    const dropped = start(...replace);
    await expect.poll(() => converted(tree), SOON).toBeGreaterThan(0);
    share.cutOrMend();
    expect(await dropped.ended).toEqual({ status: 1, said: expect.stringContaining(LOST) });
    share.cutOrMend();
    share.stall();
    expect(await start(...replace).ended).toMatchObject({ status: 0 });
    await expectSameFiles(original, tree);
    expect(listing(join(tree, '3')).filter((name) => !name.endsWith('.as'))).toEqual([]);
  });
});

test('a comparison with a share that drops cannot tell, and names no difference', () => {
  const tree = treeOf(FILES);
  return onShare(tree, 20, async (share) => {
    const { ended } = start('compare', share.tree, tree, '--jobs', '2');
    await expect.poll(() => share.requests().open, SOON).toBeGreaterThan(5);
    share.cutOrMend();
    const { status, said } = await ended;
    expect([status, said]).toEqual([1, expect.stringContaining(LOST)]);
    expect(said.trimEnd().split('\n').at(-1)).toMatch(/^Cannot tell/);
  });
});

test('after a cancel, no thread starts on another file', () => {
  const tree = treeOf(FILES);
  return onShare(tree, 20, async (share) => {
    const { job, ended } = start(
      'convert',
      tree,
      '--to',
      'single',
      '--out',
      join(share.path, 'cancelled'),
      '--jobs',
      '3',
    );
    await expect.poll(() => share.requests().write, SOON).toBeGreaterThan(3);
    job.kill('SIGINT');
    const before = share.requests().write;
    expect((await ended).status).not.toBe(0);
    expect(share.requests().write - before).toBeLessThanOrEqual(2 * 3);
    expect(listing(join(tree, '../cancelled')).filter((path) => path.endsWith('.tmp'))).toEqual([]);
  });
});
