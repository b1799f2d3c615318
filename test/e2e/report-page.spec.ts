import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../../resources/scripts/project.mjs';
import { expectAccessible } from './support/actions';
import { expect, test } from './support/app';
import { launchChromium } from './support/chromium';
import { ESSENTIAL } from '../support/worth';

test("a report's page turns, searches and prints its files, with scripts or without", async ({
  home,
  work,
}) => {
  const [share, report] = [join(work, 'Share'), join(work, 'report.html')];
  fs.mkdirSync(share);
  for (let number = 1000; number < 2100; number++) fs.writeFileSync(join(share, `file ${number}`), '');
  fs.writeFileSync(join(share, '._R&D Font'), ESSENTIAL);
  const dryRun = ['convert', share, '--to', 'single', '--replace', '--dry-run', '--report', report];
  execFileSync(process.execPath, [join(root, 'dist/main/cli.cjs'), ...dryRun], {
    env: { ...process.env, TWOFORK_HOME: home },
  });

  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(report).href);
    const [status, rows] = [page.locator('[role=status]'), page.locator('.files tbody tr')];
    await expect(status).toHaveText('1 to 1,000 of 1,102 items.');
    await page.getByText('Next').click();
    await expect(rows.last()).toContainText('file 2099');
    await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
    await expect(rows).toHaveCount(1102);
    await page.locator('[type=search]').fill('r&d');
    await expect(rows).toHaveText([/R&D Font/]);
    await page.locator('[type=search]').fill('');
    await page.locator('[type=checkbox]').check();
    await expect(status).toHaveText('1 item chosen from 1,102.');
    await expectAccessible(page);

    const plain = await browser.newPage({ javaScriptEnabled: false });
    await plain.goto(pathToFileURL(report).href);
    expect(await plain.locator('.files tbody tr').count()).toBe(1102);
  } finally {
    await browser.close();
  }
});
