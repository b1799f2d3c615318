import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../e2e/support/app';
import { expectWorkingCommand, expectWorkingLibrary, freshRepository } from '../e2e/support/installs';
import { SAMPLE_ROWS } from '../e2e/support/queue';
import { shellIn } from '../e2e/support/shell';

test('in a fresh clone, npm start converts with no display and no Electron', async ({ work, home }) => {
  const clone = freshRepository(join(work, 'clone'));
  const { attempt } = shellIn(join(clone, 'resources'), home);
  const start = (...args: string[]) =>
    attempt('npm', ['start', '--silent', '--', ...args], { XDG_CACHE_HOME: join(work, 'cache') });

  const { status, stdout, stderr } = start(
    'convert',
    'samples',
    '--to',
    'double',
    '--out',
    '../../out',
    '--json',
  );
  expect(status, stderr).toBe(0);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toHaveLength(SAMPLE_ROWS + 1);
  expect(readdirSync(join(work, 'out', 'samples'))).toContain('._Read Me');
  expect(existsSync(join(work, 'cache', 'twofork'))).toBe(false);
  expect(existsSync(join(clone, 'node_modules', 'electron', 'dist'))).toBe(false);

  const wrongUsage = start('convert', 'samples');
  expect(wrongUsage.status).toBe(2);
  expect(wrongUsage.stderr).not.toMatch(/installing|building/);
});

test('an install from a git URL gives a working command and library', async ({ work, home }) => {
  const url = `git+file://${freshRepository(join(work, 'repository'))}`;
  shellIn(work, home).run('npm', 'install', '--global', '--prefix', 'prefix', url);
  expectWorkingCommand(work, home);
  expectWorkingLibrary(work, home);
});
