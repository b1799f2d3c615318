import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../resources/scripts/project.mjs';
import { isCommand } from '../../main/cli/commands';
import { expect, test } from './support/app';
import { expectWorkingCommand, expectWorkingLibrary } from './support/installs';
import { shellIn } from './support/shell';

test.skip(process.platform !== 'linux', 'It uses the layout of a Linux install.');
test.setTimeout(600_000);

test('the npm tarball installs a working command, which can start the app', async ({ work, home }) => {
  const { run, attempt } = shellIn(work, home);
  const tarball = run('npm', 'pack', '--silent', root).trim();
  run('npm', 'install', '--global', '--prefix', 'prefix', `./${tarball}`);
  expectWorkingCommand(work, home);
  expectWorkingLibrary(work, home);

  const twofork = join(work, 'prefix', 'bin', 'twofork');
  const commands = [...run(twofork, '--help').matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => name);
  expect(commands).toContain('convert');
  expect(commands.filter((name) => name !== 'twofork' && !isCommand(name))).toEqual([]);

  const app = join(work, 'app');
  writeFileSync(app, '#!/bin/sh\necho "$@" > "$0.tmp" && mv "$0.tmp" "$0.args"\n', { mode: 0o755 });
  expect(attempt(twofork, ['out'], { TWOFORK_APP: app, DISPLAY: process.env.DISPLAY }).status).toBe(0);
  await expect.poll(() => existsSync(`${app}.args`)).toBe(true);
  expect(readFileSync(`${app}.args`, 'utf8')).toContain(join(work, 'out'));
});
