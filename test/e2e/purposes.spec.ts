import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mixedCard } from './support/card';
import { answerOpenDialog, drop, expectAccessible, tabTo } from './support/actions';
import { expect, PLAIN_TAR, SAMPLES, test } from './support/app';
import { button, ending, footer, overview, press, row, rows, suggestion, tree } from './support/queue';

test('a dropped folder says what it holds, and each figure narrows its tree', async ({ launch, work }) => {
  const { page } = await launch({ args: [mixedCard(work)] });
  await expect(overview(page)).toContainText('4 items have Mac metadata');
  await expect(row(page, 'Photos')).toContainText('2 Mac files · 3 in all');
  await expect(suggestion(page)).toContainText('already in AppleDouble form');
  await expect(button(page, 'Copy anyway')).toBeVisible();
  await expect(row(page, 'plain.jpg')).toBeHidden();
  await button(page, 'Show all files').click();
  await expect(row(page, 'plain.jpg')).toBeVisible();
  await overview(page)
    .getByRole('button', { name: /^Essential.*1$/ })
    .click();
  await expect(rows(page).locator('.name')).toHaveText(['Card', 'Fonts', 'Geneva']);
  await expectAccessible(page);

  const list = page.getByRole('tree');
  for (const key of ['End', 'ArrowLeft', 'ArrowLeft']) await list.press(key);
  await expect(row(page, 'Fonts')).toHaveAttribute('aria-expanded', 'false');
  await expect(row(page, 'Geneva')).toBeHidden();
  for (const key of ['ArrowRight', 'ArrowRight']) await list.press(key);
  await expect(row(page, 'Geneva')).toHaveAttribute('aria-selected', 'true');
  await list.press('Escape');
  await expect(overview(page)).toBeVisible();
});

test('each converting purpose works by keyboard, and ends with where the result is', async ({
  launch,
  work,
}) => {
  const { app, page } = await launch();
  await drop(page, [SAMPLES]);
  const purposes = [
    ['Keep safe in an archive', 'samples/Sunset.png.as'],
    ['Use on a Mac', process.platform === 'darwin' ? 'samples/Read Me' : 'samples/._Read Me'],
    ['Use in an emulator', 'samples/.rsrc/Tuning Fork'],
    ['Move to a Samba share', 'samples/._Tuning Fork'],
    ['Send to someone', 'samples.zip'],
  ];
  for (const [index, [title, written]] of purposes.entries()) {
    const out = join(work, String(index));
    await page.getByLabel('I want to').focus();
    await page.keyboard.press(index === 0 ? 'Home' : 'ArrowDown');
    await expect(page.getByLabel('I want to').locator(':checked')).toHaveText(title);
    await answerOpenDialog(app, [out]);
    await page.getByLabel('Save', { exact: true }).selectOption('In a folder…');
    await expect(row(page, 'samples')).toContainText(`in ${index}`);
    await tabTo(page, footer(page).getByRole('button', { name: 'Convert' }));
    await page.keyboard.press('Enter');
    await expect(ending(page)).toContainText(/^\s*Converted \d Mac files/);
    await expect(ending(page)).toContainText(`The result: ${join(out, 'samples')}`);
    await expect(button(page, 'Start over')).toBeFocused();
    expect(tree(out)).toContain(join(written));
  }
  await app.evaluate(
    ({ shell }) => void (shell.showItemInFolder = (shown) => void Object.assign(global, { shown })),
  );
  await press(page, 'Show');
  await expect.poll(() => app.evaluate(() => (global as any).shown)).toBe(join(work, '4', 'samples.zip'));
});

test('cleaning shows what goes and what stays, asks, and is undone', async ({ launch, work }) => {
  const card = mixedCard(work);
  const before = tree(card);
  const { page } = await launch();
  await page.getByRole('button', { name: /^Clean up \._ files/ }).click();
  await drop(page, [card]);
  await expect(row(page, '._a.jpg')).toContainText('Will go');
  await expect(row(page, '._Geneva')).toContainText(/Essential.*Stays/);
  await tabTo(page, button(page, 'Clean up…'));
  await page.keyboard.press('Enter');
  await expectAccessible(page);
  await button(page, 'Remove').press('Enter');
  await expect(ending(page)).toContainText(/Removed 2 hidden \._ files.*2 files stayed/s);
  expect(before.filter((path) => !tree(card).includes(path))).toEqual([
    join('Photos', '._a.jpg'),
    join('Photos', '._b.jpg'),
  ]);
  await press(page, 'Undo');
  await expect(row(page, '._a.jpg')).toContainText('Will go');
  expect(tree(card)).toEqual(before);

  await page.getByLabel('Useful ones').check();
  await expect(row(page, '._Letter')).toContainText('Will go');
  await press(page, 'Clean up…');
  await expect(page.getByRole('dialog')).toContainText(/1 file would lose something.*Letter/s);
  await button(page, 'Remove').click();
  await expect(ending(page)).toContainText('Removed 3 hidden ._ files');
  expect(tree(card).filter((path) => path.includes('._'))).toEqual([join('Fonts', '._Geneva')]);
});

test('a dropped archive is opened in one click, for this list only', async ({ launch, work, home }) => {
  mixedCard(work);
  const archive = join(work, 'card.tar');
  execFileSync('tar', ['-cf', archive, '-C', work, 'Card'], { env: PLAIN_TAR });
  const { page } = await launch({ args: [archive] });
  await expect(row(page, 'card.tar')).toContainText('Not all read');
  await button(page, 'Open it').click();
  await row(page, 'Geneva').click();
  await expect(page.getByRole('tabpanel')).toContainText('FFIL');
  await button(page, 'AppleSingle').click();
  await press(page, 'Convert');
  await expect(ending(page)).toContainText('Converted 4 Mac files');
  expect(tree(work).some((path) => path.endsWith('Geneva.as'))).toBe(true);
  expect(JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8')).value.options.open).toBeUndefined();
});
