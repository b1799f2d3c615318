import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from '@playwright/test';
import { drop, expectAccessible, goTo, resizeWindow, setTheme, tabTo } from './support/actions';
import { expect, test } from './support/app';
import {
  button,
  chooseMenuItem,
  copySamples,
  damagedSingle,
  expectStatus,
  press,
  row,
  rows,
  SAMPLE_ITEMS,
  SAMPLE_ROWS,
} from './support/queue';

test('the page has no Node, no network, no way out, and its arguments are checked', async ({
  launch,
  work,
}) => {
  const asked: unknown[] = [];
  const server = createServer((request, response) => response.end(String(asked.push(request.url))));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  writeFileSync(join(work, 'private.txt'), 'private');
  const { app, page } = await launch();

  const window = await app.browserWindow(page);
  expect(await window.evaluate((window) => window.webContents.getLastWebPreferences())).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);
  const ranInline = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
    return 'ran' in window;
  });
  expect(ranInline).toBe(false);
  for (const target of [url, pathToFileURL(join(work, 'private.txt')).href]) {
    await expect(page.evaluate((target) => fetch(target), target)).rejects.toThrow('Failed to fetch');
  }
  await expect(app.evaluate(({ net }, url) => net.fetch(url), url)).rejects.toThrow('ERR_BLOCKED_BY_CLIENT');

  for (const call of [
    `'queue:add', ['relative']`,
    `'settings:update', { theme: 7 }`,
    `'history:clear', '../x'`,
  ]) {
    await expect(page.evaluate(`twofork.invoke(${call})`)).rejects.toThrow('invalid argument');
  }

  expect(await page.evaluate((url) => open(url), url)).toBeNull();
  const prevented = await window.evaluate(({ webContents }, url) => {
    void webContents.executeJavaScript(`location.href = '${url}'`);
    return new Promise((resolve) =>
      webContents.once('will-navigate', (event: Event) => resolve(event.defaultPrevented)),
    );
  }, url);
  expect(prevented).toBe(true);
  expect(asked).toEqual([]);
  server.close();
});

test('settings, presets and the size of the window are remembered', async ({ launch }) => {
  const first = await launch();
  await button(first.page, 'Native').click();
  await button(first.page, 'Presets').click();
  await first.page.getByLabel('Save the current choices as').fill('Archive');
  await first.page.keyboard.press('Enter');
  await button(first.page, 'Done').click();
  await button(first.page, 'AppleSingle').click();
  await chooseMenuItem(first.app, 'Settings…');
  await first.page.getByLabel('Appearance').selectOption('Dark');
  await resizeWindow(first.app, first.page, 900, 600);
  await first.app.close();

  const { page } = await launch();
  expect(await page.evaluate(() => [innerWidth, matchMedia('(prefers-color-scheme: dark)').matches])).toEqual(
    [900, true],
  );
  await expect(button(page, 'AppleSingle')).toHaveAttribute('aria-pressed', 'true');
  await button(page, 'Presets').click();
  await button(page, 'Use Archive').click();
  await expect(button(page, 'Native')).toHaveAttribute('aria-pressed', 'true');
  await button(page, 'Presets').click();
  await button(page, 'Delete Archive').click();
  await button(page, 'Delete').click();
  await expect(button(page, 'Use Archive')).toBeHidden();
});

test('a crashed page comes back with the queue', async ({ launch, work }) => {
  const { app, page } = await launch({ args: [copySamples(work)] });
  await expectStatus(page, `${SAMPLE_ITEMS} ready`);
  const window = await app.browserWindow(page);
  const status = await window.evaluate(async ({ webContents }) => {
    process.kill(webContents.getOSProcessId(), 'SIGSEGV');
    await new Promise((resolve) => webContents.once('did-finish-load', resolve));
    return webContents.executeJavaScript(`twofork.invoke('queue:status')`);
  });
  expect(status.value.counts.all).toBe(SAMPLE_ROWS);
});

test('damaged settings are kept and reported', async ({ launch, home }) => {
  writeFileSync(join(home, 'settings.json'), '{ "version": 1, "val');
  const { page } = await launch();
  await expect(page.getByRole('alert')).toContainText('settings.json was damaged');
  const kept = readdirSync(home).find((name) => name.startsWith('settings.json.damaged'))!;
  expect(readFileSync(join(home, kept), 'utf8')).toBe('{ "version": 1, "val');
  await button(page, 'Dismiss').click();
  await expect(page.getByRole('alert')).toBeHidden();
});

test('a batch can be run with the keyboard alone', async ({ launch, work }) => {
  const { page } = await launch({ env: { TMPDIR: work } });
  await tabTo(page, button(page, 'Options'));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(button(page, 'Options')).toBeFocused();
  await tabTo(page, button(page, 'Try the sample files'));
  await page.keyboard.press('Space');
  await expectStatus(page, `${SAMPLE_ITEMS} ready`);

  await tabTo(page, page.getByRole('tree'));
  for (const key of ['End', 'ArrowUp', 'Shift+ArrowDown']) await page.keyboard.press(key);
  await expect(rows(page).and(page.locator('[aria-selected="true"]'))).toHaveCount(2);
  await page.keyboard.press('Delete');
  await expectStatus(page, `5 files and 2 folders ready`);
  await tabTo(page, page.locator('footer').getByRole('button', { name: 'Convert' }));
  await page.keyboard.press('Enter');
  await expectStatus(page, `5 files and 2 folders done`);
});

/** Controls that lie outside the window's width, or are squeezed to nothing. */
function misplacedControls(page: Page) {
  return page.evaluate(() =>
    [...document.querySelectorAll('button, select, input[type=search]')]
      .filter((control) => control.checkVisibility())
      .filter((control) => {
        const { left, right, width } = control.getBoundingClientRect();
        return left < 0 || right > innerWidth || (width < 20 && !control.closest('aside'));
      })
      .map((control) => control.outerHTML),
  );
}

test('every screen is accessible and fits 800×560, in light and dark', async ({ launch, work }) => {
  const { app, page } = await launch();
  await resizeWindow(app, page, 800, 560);
  const check = async () => {
    for (const theme of ['light', 'dark'] as const) {
      await setTheme(app, page, theme);
      await expectAccessible(page);
    }
    expect(await misplacedControls(page)).toEqual([]);
  };
  await check();
  damagedSingle(join(copySamples(work), 'Cut.as'));
  await drop(page, [join(work, 'Samples')]);
  await page.getByLabel('More targets').selectOption('MacBinary');
  await press(page, 'Convert');
  await expectStatus(page, / done$/);
  await row(page, 'Cut.as').click();
  await check();
  for (const name of ['Options', 'Presets', 'Names Automatic']) {
    await button(page, name).click();
    await check();
    await button(page, 'Done').click();
  }
  for (const screen of ['History', 'Settings'] as const) {
    await goTo(page, screen);
    await page.getByRole('heading', { name: screen }).waitFor();
    await check();
  }
});
