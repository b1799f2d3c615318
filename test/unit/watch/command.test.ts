import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { twofork } from '../../support/cli';
import { listing, plant } from '../../support/scratch';
import { eventually, folders, single, watchCommand } from '../../support/watching';

test('mirrors what is there and what arrives, and ends cleanly on Ctrl-C', async () => {
  const { inbox, out } = folders();
  plant(inbox, { 'Early.as': single('x'), 'Left.as': single('x') });
  const run = watchCommand([inbox, '--to', 'double', '--out', out, '--exclude', 'Left*']);
  await eventually(run.summaries).toHaveLength(1);
  plant(inbox, { 'Late.as': single('x') });
  await eventually(run.summaries).toHaveLength(2);
  expect(await run.stop()).toBe(0);
  expect(listing(out)).toEqual(['._Early', '._Late', 'Early', 'Late']);
  expect(twofork(['history', '--json']).stdout).toContain('"origin":"watch"');
});

test('after a kill in mid-batch, the next run finishes with no duplicates', async () => {
  const { inbox, out } = folders();
  const names = Array.from({ length: 1500 }, (_, index) => `File ${index}`);
  plant(inbox, Object.fromEntries(names.map((name) => [`${name}.as`, single(name)])));
  const args = [inbox, '--to', 'double', '--out', out];
  const first = watchCommand(args);
  await eventually(() => listing(out).length).toBeGreaterThan(100);
  await first.stop('SIGKILL');

  plant(inbox, { 'Last.as': single('x') });
  const second = watchCommand(args);
  await eventually(second.summaries).toHaveLength(1);
  expect(listing(out)).toEqual([...names, 'Last'].flatMap((name) => [name, `._${name}`]).sort());
});

test('falls back to polling when the system has no more watches, and says so', async ({ skip }) => {
  // The limit is lowered inside a user namespace, where it touches no other program.
  const limited = [
    'unshare',
    '-Ur',
    'sh',
    '-c',
    'echo 2 > /proc/sys/user/max_inotify_watches && exec "$@"',
    'sh',
  ];
  if (spawnSync(limited[0]!, [...limited.slice(1), 'true']).status !== 0)
    skip('user namespaces are not allowed here');
  const { inbox, out } = folders();
  plant(inbox, { 'a/': '', 'b/': '', 'c/': '' });
  const run = watchCommand([inbox, '--to', 'native', '--out', out], limited);
  await eventually(() => run.output.stderr).toContain('run out of watches');
  plant(inbox, { 'a/A.as': single('x'), 'b/B.as': single('x'), 'c/C.as': single('x') });
  await eventually(() => listing(out)).toEqual(['a', 'a/A', 'b', 'b/B', 'c', 'c/C']);
  expect(run.output.stderr.match(/run out of watches/g)).toHaveLength(1);
});

test('refuses to feed a rule that another process is running', async () => {
  const { inbox, out } = folders();
  const first = watchCommand([inbox, '--to', 'double', '--out', out]);
  await first.started();
  const backwards = [out, '--to', 'single', '--out', inbox];
  const second = watchCommand(backwards);
  expect(await second.exited).toBe(1);
  expect(second.output.stderr).toContain('taken up again');
  await first.stop('SIGKILL');
  await watchCommand(backwards).started();
});

test('refuses a missing folder, and a folder as its own destination', () => {
  const { root, inbox, out } = folders();
  expect(twofork(['watch', join(root, 'typo'), '--to', 'single', '--out', out])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('There is no folder'),
  });
  expect(twofork(['watch', inbox, '--to', 'single', '--out', `${inbox}/`])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('watched folder itself'),
  });
});
