import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { root, SANDBOX_SWITCHES } from '../../resources/scripts/project.mjs';
import { expect, SAMPLES, test } from './support/app';
import { withAttachedApp } from './support/attach.mjs';
import { button, expectStatus, press, row, SAMPLE_ITEMS } from './support/queue';
import { finderInfoOf, shellIn } from './support/shell';

test.skip(process.platform !== 'linux', 'It uses the layout of a Linux package.');
test.setTimeout(600_000);

test('the packaged app converts to native attributes, in its window and as a command', async ({
  work,
  home,
}) => {
  const { run, attempt } = shellIn(work, home);
  run(process.execPath, join(root, 'resources/scripts/package.mjs'), '--dir', 'release');
  const program = join(work, 'release', 'linux-unpacked', 'twofork');
  run(program, ...SANDBOX_SWITCHES, 'convert', join(SAMPLES, 'HELLO.as'), '--to', 'native', '--out', 'out');
  expect(finderInfoOf(join(work, 'out', 'HELLO'))).toMatch(/^TEXTpdos/);
  const notUtf8 = String.raw`name=$(printf 'caf\351') && : > "$name" && "$@" inspect "$name"`;
  run('sh', '-c', notUtf8, 'sh', program, ...SANDBOX_SWITCHES);
  expect(attempt(program, [...SANDBOX_SWITCHES, 'convert']).status).toBe(2);

  copyFileSync(join(SAMPLES, 'Read Me.as'), join(work, 'Read Me.as'));
  const env = { ...process.env, TWOFORK_HOME: home, TMPDIR: work };
  await withAttachedApp(program, ['Read Me.as'], { cwd: work, env }, async (page: Page) => {
    await button(page, 'Native').click();
    await press(page, 'Convert');
    await expectStatus(page, '1 item done');
    expect(finderInfoOf(join(work, 'Read Me'))).toMatch(/^TEXTttxt/);

    await button(page, 'Clear').click();
    await button(page, 'Try the sample files').click();
    await expectStatus(page, `${SAMPLE_ITEMS} ready`);
    await row(page, 'Sunset.png').click();
    await expect(page.getByRole('complementary')).toContainText('PNGf');
  });
});
