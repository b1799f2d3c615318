import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { appleSingle, finderInfo } from '../support/apple-bytes';
import { expectAccessible, resizeWindow, setTheme } from './support/actions';
import { expect, test } from './support/app';
import { button, press, row } from './support/queue';

function writeNamed(work: string, file: string, name: string) {
  writeFileSync(join(work, file), appleSingle({ 3: name, 9: finderInfo(), 1: file }));
  return join(work, file);
}

test('chooses a file system and a sidecar convention from live examples', async ({ launch, work }) => {
  const { app, page } = await launch({ args: [writeNamed(work, 'a.as', 'Q1/Q2?')] });
  await resizeWindow(app, page, 800, 560);
  await row(page, 'a.as').click();
  await page.getByRole('button', { name: /^Names/ }).click();
  const dialog = page.getByRole('dialog');
  const choice = (name: string) => dialog.getByRole('radio', { name, exact: true });
  await expect(choice('macOS')).toHaveAccessibleDescription(/Q1 ?: ?Q2\?$/);
  await expect(choice('MS-DOS')).toHaveAccessibleDescription(/Q ?1 ?_? ?Q ?2.*\.TXT$/);
  await choice('Linux').check();
  await page.keyboard.press('ArrowDown');
  await expect(choice('Windows')).toBeChecked();
  await expectAccessible(page);

  await button(page, 'Use a hard one').click();
  await expect(choice('MS-DOS')).toHaveAccessibleDescription(/\.TXT$/);
  await dialog.getByLabel('Try a name').fill('a<b>');
  await dialog.getByRole('tab', { name: 'Companion file' }).click();
  await expect(choice('Visible, ending in .rsrc')).toHaveAccessibleDescription(/a_b_\.rsrc$/);
  await expect(choice('In a __MACOSX folder')).toHaveAccessibleDescription(/__MACOSX\/\._a_b_$/);
  await choice('Starting with %').check();
  await setTheme(app, page, 'dark');
  await expectAccessible(page);
  await button(page, 'Done').click();

  await expect(row(page, 'a.as')).toContainText('%Q1_Q2_');
  await press(page, 'Convert');
  await expect.poll(() => readdirSync(work).sort()).toEqual(['%Q1_Q2_', 'Q1_Q2_', 'a.as']);
});

test('tables a name on every file system, with its changes and collisions', async ({ launch, work }) => {
  writeNamed(work, 'a.as', 'Café: notes 1');
  writeNamed(work, 'b.as', 'Café: Notes 1');
  const { page } = await launch({ args: [work] });
  await row(page, 'a.as').click();
  await page.getByRole('tab', { name: 'Names' }).click();
  const system = (name: string) =>
    page.getByRole('row').filter({ has: page.getByRole('rowheader', { name, exact: true }) });
  await expect(page.getByRole('rowheader')).toHaveCount(9);
  await expect(system('Windows')).toContainText('Collides with “Café: Notes 1”');
  await expect(system('Windows').locator('mark')).toHaveText(['_', ' 2']);
  await expect(system('Linux')).toHaveText(/^Linux\s*Café: notes 1\s*\._Café: notes 1\s*$/);
  await expect(system('Linux').locator('mark')).toHaveCount(0);
  await expect(system('Unix, ASCII').locator('mark')).toHaveText(['%8e']);
  await expect(system('MS-DOS')).toContainText('Shortened');

  await page.getByRole('group', { name: 'Convert to' }).getByText('AppleSingle').click();
  await expect(system('Linux')).toHaveText(/^Linux\s*Café: notes 1\.as\s*$/);
});
