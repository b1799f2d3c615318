import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { release } from '../../main/engine/history/claims';
import { drop } from './support/actions';
import { expect, SAMPLES, test } from './support/app';
import { occupy } from './support/home';
import {
  button,
  chooseMenuItem,
  damagedSingle,
  ending,
  expectStatus,
  footer,
  manySingles,
  press,
  row,
  rows,
  saveIn,
  singleNamed,
} from './support/queue';

test('a long list is virtual, and can be searched, selected from and pruned', async ({ launch, work }) => {
  const { app, page } = await launch({ args: [manySingles(join(work, 'in'), 500)] });
  await saveIn(app, page, join(work, 'out'));
  await expectStatus(page, '500 files and 1 folder ready');
  expect(await rows(page).count()).toBeLessThan(40);
  await page.getByRole('tree').press('End');
  await expect(rows(page).last()).toContainText('f000499.as');
  await expect(rows(page).last()).toBeInViewport();

  await page.getByLabel('Search').fill('F00000');
  await expect(rows(page)).toHaveCount(11);
  await row(page, 'f000002.as').click();
  await row(page, 'f000005.as').click({ modifiers: ['Shift'] });
  await row(page, 'f000003.as').click({ modifiers: ['ControlOrMeta'] });
  await expect(page.getByText('3 items selected')).toBeVisible();
  await page.keyboard.press('Delete');
  await expectStatus(page, '497 files and 1 folder ready');

  await page.getByLabel('Search').fill('f0004');
  await expect(row(page, 'f000400.as')).toBeVisible();
  await page.getByRole('tree').press('ControlOrMeta+a');
  await expect(page.getByText('100 items selected')).toBeVisible();
  await button(page, 'Remove selected').click();
  await expectStatus(page, '397 files and 1 folder ready');

  await press(page, 'Convert');
  await expectStatus(page, '397 files and 1 folder done');
  const written = readdirSync(join(work, 'out', 'in')).filter((name) => name.startsWith('f'));
  expect(written).toHaveLength(397);
  expect(written.slice(0, 4)).toEqual(['f000000', 'f000001', 'f000003', 'f000006']);

  await app.evaluate(
    ({ shell }) => void (shell.showItemInFolder = (path) => Object.assign(global, { shown: path })),
  );
  await page.getByLabel('Search').fill('f000001');
  await row(page, 'f000001.as').click();
  await button(page, 'Show in folder').click();
  await expect.poll(() => app.evaluate(() => (global as any).shown)).toBe(join(work, 'out/in/f000001'));
});

test('a failure says what to do, and can be salvaged or retried alone', async ({ launch, work }) => {
  const folder = manySingles(join(work, 'in'), 2);
  damagedSingle(join(folder, 'cut.as'));
  damagedSingle(join(folder, 'mended.as'));
  const { app, page } = await launch({ args: [folder] });
  await saveIn(app, page, join(work, 'out'));
  await expect(row(page, 'cut.as')).toContainText(
    /data fork.*Get another copy, or use salvage to save.*Damaged/,
  );
  await press(page, 'Convert');
  await expectStatus(page, '2 files and 1 folder done');
  await press(page, '2 need attention');
  await expect(rows(page).locator('.name')).toHaveText(['in', 'cut.as', 'mended.as']);

  await row(page, 'cut.as').click();
  await button(page, 'Salvage').click();
  await expectStatus(page, '3 files and 1 folder done');
  await expect(ending(page)).toContainText(
    /Converted 1 Mac file to AppleDouble\.\s+1 salvaged file is incomplete/,
  );
  expect(readFileSync(join(work, 'out/in/Damaged'), 'utf8')).toMatch(
    /^A Mac file has two forks.*Tuning Fork/s,
  );
  expect(existsSync(join(folder, 'cut.as'))).toBe(true);

  writeFileSync(join(folder, 'mended.as'), singleNamed('Mended!'));
  writeFileSync(join(folder, 'later.as'), singleNamed('Later!!'));
  await press(page, 'Retry failed');
  await expectStatus(page, '4 files and 1 folder done');
  await page.getByLabel('Show', { exact: true }).selectOption('done');
  await expect(row(page, 'f000000.as')).toContainText('Verified');
  expect(readdirSync(join(work, 'out/in')).filter((name) => !name.startsWith('._'))).toEqual([
    'Damaged',
    'Mended!',
    'f000000',
    'f000001',
  ]);
});

test('a running batch shows progress, and can be paused, resumed and cancelled', async ({ launch, work }) => {
  // Sparse, and far too long to be finished before the test cancels it.
  const large = join(work, 'in', 'Large');
  mkdirSync(join(work, 'in'));
  writeFileSync(large, '');
  truncateSync(large, 16 * 2 ** 30);
  copyFileSync(join(SAMPLES, '._Sunset.png'), join(work, 'in', '._Large'));
  writeFileSync(join(work, 'late.as'), singleNamed('Late'));

  const { app, page } = await launch({ args: [large] });
  const window = await app.browserWindow(page);
  await window.evaluate(
    (window) => void (window.setProgressBar = (value: number) => (window.taskbar = value)),
  );
  const taskbar = () => window.evaluate((window) => window.taskbar);
  await saveIn(app, page, join(work, 'out'));
  await press(page, 'Convert');
  await expect(row(page, 'Large').getByRole('progressbar')).toBeVisible();
  await expectStatus(page, /^0 of 1 · about .* left$/);
  await press(page, 'Pause');
  await expectStatus(page, 'Paused at 0 of 1');
  await expect(button(page, 'Native')).toBeDisabled();
  const pausedAt = await taskbar();
  expect(pausedAt).toBeGreaterThan(0);

  await drop(page, [join(work, 'late.as')]);
  await expectStatus(page, /1 more added for later/);
  await chooseMenuItem(app, 'Pause or Resume');
  await expect.poll(taskbar).toBeGreaterThan(pausedAt);
  await press(page, 'Cancel');
  await expectStatus(page, '1 item ready · 1 not converted');
  await expect(row(page, 'Large')).toContainText('Cancelled');
  await expect(footer(page).getByRole('progressbar')).toBeHidden();
  expect(await taskbar()).toBe(-1);
  expect(existsSync(join(work, 'out')) ? readdirSync(join(work, 'out')) : []).toEqual([]);

  truncateSync(large, 10);
  await press(page, 'Retry unfinished');
  await expectStatus(page, '1 item done · 1 item ready');
  expect(readdirSync(join(work, 'out'))).toEqual(['._Large', 'Large']);
});

test('the tray stops saying that it converts when a whole batch fails', async ({ launch, work, home }) => {
  const { app, page } = await launch({ args: [manySingles(join(work, 'in'), 1)] });
  await expectStatus(page, '1 file and 1 folder ready');
  await app.evaluate(({ Tray }) => {
    const tips: string[] = ((global as any).tips = []);
    Tray.prototype.setToolTip = (tip) => void tips.push(tip);
  });
  const claim = occupy(work, home);
  await press(page, 'Convert');
  const lastTip = () => app.evaluate(() => (global as any).tips.at(-1));
  await expect.poll(lastTip).toBe('Twofork: Converting…');

  rmSync(join(home, 'history'), { recursive: true, force: true });
  writeFileSync(join(home, 'history'), 'in the way');
  release(claim);
  await expect(page.getByRole('alert').first()).toContainText('history');
  await expect.poll(lastTip).toBe('Twofork: Ready');
});
