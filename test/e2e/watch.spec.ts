import fs from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { DEFAULT_OPTIONS } from '../../shared/model/options';
import { appleSingle } from '../support/apple-bytes';
import { ESSENTIAL, HOUSEKEEPING } from '../support/worth';
import { answerOpenDialog, expectAccessible, goTo, resizeWindow, setTheme } from './support/actions';
import { expect, test } from './support/app';
import { savePresets } from './support/home';
import { namesIn, saveRule, writeSingle } from './support/rules';

const rulesOf = (page: Page) => page.getByRole('list', { name: 'Rules' });

test('a rule is made by keyboard, previewed, run, and taken up again after a restart', async ({
  launch,
  work,
}) => {
  const [inbox, out] = [join(work, 'Inbox'), join(work, 'Out')];
  const hostile = '<img src=x onerror=alert(1)>';
  writeSingle(join(inbox, `${hostile}.as`));
  writeSingle(join(inbox, 'Draft.as'));
  const { app, page } = await launch();
  await resizeWindow(app, page, 800, 560);
  await goTo(page, 'Watch folders');
  await page.getByRole('button', { name: 'Add folder' }).press('Enter');
  for (const [text, tabs] of [
    [inbox, 5],
    [out, 3],
    ['Draft*', 2],
  ] as const) {
    await page.keyboard.insertText(text);
    for (let tab = 0; tab < tabs; tab++) await page.keyboard.press('Tab');
  }
  const preview = page.getByRole('region', { name: 'Preview' });
  await expect(preview.getByRole('listitem')).toHaveText([`${hostile}.as → ${hostile} + ._${hostile}`]);
  await expect(preview).toBeFocused();
  expect(fs.existsSync(out)).toBe(false);
  await expectAccessible(page);
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);

  await expect(page.getByRole('list', { name: 'Recent activity' })).toContainText(`${hostile}.as`);
  await expect(rulesOf(page)).toContainText('Watching');
  await expect(rulesOf(page).getByRole('button')).toBeFocused();
  expect(namesIn(out)).toEqual([`._${hostile}`, hostile]);
  await app.close();

  fs.rmSync(out, { recursive: true });
  writeSingle(join(inbox, 'While closed.as'));
  const again = await launch();
  await goTo(again.page, 'Watch folders');
  await expect(again.page.getByRole('list', { name: 'Recent activity' }).getByRole('listitem')).toContainText(
    ['While closed', hostile],
  );
  expect(namesIn(out)).toEqual(['._While closed', 'While closed']);
});

test('the screen shows waiting and failed files and an offline folder, and switches a rule off', async ({
  launch,
  home,
  work,
}) => {
  test.skip(process.platform !== 'linux', 'only Linux has no room for a large fork');
  const { inbox, out } = saveRule(home, work, { to: 'native', ifTooBig: 'fail' });
  fs.writeFileSync(join(inbox, 'Cut.as'), appleSingle({ 1: 'data' }).subarray(0, -1));
  fs.writeFileSync(join(inbox, 'Note.as'), appleSingle({ 1: 'data', 2: 'fork' }));
  fs.writeFileSync(join(inbox, 'Big.as'), appleSingle({ 2: 'x'.repeat(100_000) }));
  const { app, page } = await launch();
  await goTo(page, 'Watch folders');
  await expect(page.getByRole('list', { name: 'Waiting' })).toContainText(
    'Cut.as Waiting for the rest of it',
  );
  await expect(page.getByRole('list', { name: 'Failed' })).toContainText('Big.as');
  await expect(rulesOf(page)).toContainText('1 failure');
  for (const theme of ['dark', 'light'] as const) {
    await setTheme(app, page, theme);
    await expectAccessible(page);
  }

  fs.rmSync(join(inbox, 'Big.as'));
  await expect(rulesOf(page)).toContainText('Watching');

  fs.renameSync(inbox, `${inbox} away`);
  await expect(rulesOf(page)).toContainText('Offline');
  await expect(page.getByRole('alert')).toContainText(`${inbox} is missing.`);
  fs.renameSync(`${inbox} away`, inbox);
  await expect(rulesOf(page)).toContainText('Watching');

  await page.getByRole('switch', { name: 'Watch Inbox' }).click();
  await expect(rulesOf(page)).toContainText(/Inbox\s+Off\s/);
  writeSingle(join(inbox, 'Later.as'));
  await page.getByRole('tab', { name: 'Preview' }).click();
  await expect(page.getByRole('list', { name: 'What it would do' })).toContainText('Later.as → Later');
  await expect(page.getByRole('tabpanel')).toContainText('1 item would fail.');
  expect(namesIn(out)).not.toContain('Later');

  await page.getByRole('button', { name: 'Remove' }).click();
  await page.getByRole('button', { name: 'Remove rule' }).click();
  await expect(page.getByText('Convert files as they arrive')).toBeVisible();
  expect(JSON.parse(fs.readFileSync(join(home, 'watch-rules.json'), 'utf8'))).toEqual({
    version: 3,
    value: [],
  });
});

test('a preview can be given up for the next at any moment', async ({ launch, work }) => {
  const folder = join(work, 'Inbox');
  for (let index = 0; index < 300; index++) writeSingle(join(folder, `${index}.as`));
  const destination = { mode: 'folder', path: fs.mkdtempSync(join(work, 'Out')) };
  const rule = { id: 'rule', enabled: true, folder, destination, options: DEFAULT_OPTIONS };
  const { page } = await launch();
  const last = await page.evaluate(`(async (rule) => {
    for (let wait = 20; wait <= 300; wait += 20) {
      void twofork.invoke('watch:preview', rule);
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
    return twofork.invoke('watch:preview', rule);
  })(${JSON.stringify(rule)})`);
  expect(last).toMatchObject({ value: { items: { count: 300 }, failing: 0 } });
});

test('a header in a folder of its own is listed with that folder', async ({ launch, home, work }) => {
  const { inbox } = saveRule(home, work, { to: 'netatalk2' });
  writeSingle(join(inbox, 'Note.as'));
  const { page } = await launch();
  await goTo(page, 'Watch folders');
  await expect(page.getByRole('list', { name: 'Recent activity' })).toContainText(
    'Note.as → Note + .AppleDouble/Note',
  );
});

test('a rule that would feed another is refused, and a rule follows its preset', async ({
  launch,
  home,
  work,
}) => {
  const { inbox, out } = saveRule(home, work);
  const preset = {
    id: 'p',
    name: 'For Unix',
    options: { ...DEFAULT_OPTIONS, sidecar: 'percent' },
    destination: { mode: 'beside' },
  };
  savePresets(home, [preset]);
  const { app, page } = await launch();
  await goTo(page, 'Watch folders');
  await page.getByRole('button', { name: 'Add folder' }).click();
  await answerOpenDialog(app, [out]);
  await page.getByRole('button', { name: 'Choose folder' }).click();
  await page.getByRole('textbox', { name: 'Destination' }).fill(inbox);
  await page.getByRole('button', { name: 'Save rule' }).click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText(
    'its results would be taken up again',
  );
  await page.keyboard.press('Escape');
  await expect(rulesOf(page).getByRole('listitem')).toHaveCount(1);

  await page.getByRole('button', { name: 'Edit' }).click();
  await page.getByRole('combobox', { name: 'Convert to' }).selectOption({ label: 'For Unix' });
  await page.getByRole('button', { name: 'Save rule' }).click();
  await expect(rulesOf(page)).toContainText('For Unix');
  const presets = [{ ...preset, options: { ...preset.options, sidecar: 'rsrc' } }];
  await page.evaluate((presets) => (window as any).twofork.invoke('settings:update', { presets }), presets);
  writeSingle(join(inbox, 'Note.as'));
  await expect.poll(() => namesIn(out)).toEqual(['Note', 'Note.rsrc']);
});

test('a damaged rules file is kept and reported, and start at login is a desktop entry', async ({
  launch,
  home,
}) => {
  fs.writeFileSync(join(home, 'watch-rules.json'), '{"version": 1, "value": [{"folder": "/precious');
  const { page } = await launch();
  await expect(page.getByRole('alert')).toContainText('watch-rules.json was damaged');
  const kept = namesIn(home).find((name) => name.startsWith('watch-rules.json.damaged'))!;
  expect(fs.readFileSync(join(home, kept), 'utf8')).toContain('/precious');

  test.skip(process.platform !== 'linux', 'would change the real login items');
  const autostart = join(home, 'config/autostart');
  await goTo(page, 'Settings');
  await page.getByLabel('Start at login').check();
  await expect.poll(() => namesIn(autostart)).toEqual(['twofork.desktop']);
  expect(fs.readFileSync(join(autostart, 'twofork.desktop'), 'utf8')).toMatch(
    /^Exec=.*electron.* "--hidden"$/m,
  );
  await page.getByLabel('Start at login').uncheck();
  await expect.poll(() => namesIn(autostart)).toEqual([]);
});

test('a rule takes options of its own, or cleans or exports instead of converting', async ({
  launch,
  home,
  work,
}) => {
  const { inbox, out } = saveRule(home, work);
  const saved = () => JSON.parse(fs.readFileSync(join(home, 'watch-rules.json'), 'utf8')).value[0];
  const { page } = await launch();
  await goTo(page, 'Watch folders');
  await page.getByRole('button', { name: 'Edit' }).click();
  await page.getByRole('button', { name: 'Options…' }).click();
  await page.getByLabel('Open disk images').check();
  await page.getByLabel('Attributes to leave out').fill('com.apple.quarantine');
  await page.getByRole('button', { name: 'Done' }).click();
  await page.getByRole('button', { name: 'Save rule' }).click();
  await expect
    .poll(() => saved().options)
    .toMatchObject({ to: 'double', open: true, drop: ['com.apple.quarantine'] });

  await page.getByRole('switch', { name: 'Watch Inbox' }).click();
  const files = { Photo: 'data', '._Photo': HOUSEKEEPING, Font: '', '._Font': ESSENTIAL };
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(join(inbox, name), content);
  await page.getByRole('button', { name: 'Edit' }).click();
  await page.getByRole('combobox', { name: 'Convert to' }).selectOption({ label: 'Clean up ._ files' });
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText(
    '1 file would be cleaned. 1 file keeps its header.',
  );
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Save rule' }).click();
  await expect.poll(saved).toMatchObject({ action: 'clean', destination: { mode: 'replace' } });

  writeSingle(join(inbox, 'Note.as'));
  await page.getByRole('button', { name: 'Edit' }).click();
  await page.getByRole('combobox', { name: 'Action' }).selectOption({ label: 'Open on this computer' });
  await page.getByRole('textbox', { name: 'Destination' }).fill(out);
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('would be exported');
  await page.getByRole('button', { name: 'Options…' }).click();
  await expect(page.getByLabel('Attributes to leave out')).toBeHidden();
  await page.getByRole('button', { name: 'Done' }).click();
  await page.getByRole('button', { name: 'Save rule' }).click();
  await page.getByRole('switch', { name: 'Watch Inbox' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('Note.as → Note.txt');
});
