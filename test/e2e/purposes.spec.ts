import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mixedCard } from './support/card';
import { answerOpenDialog, drop, expectAccessible, tabTo } from './support/actions';
import { expect, PLAIN_TAR, SAMPLES, test } from './support/app';
import {
  button,
  chooseReplace,
  copySamples,
  ending,
  footer,
  overview,
  press,
  row,
  rows,
  suggestion,
  tree,
} from './support/queue';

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
  await page.getByLabel('I want to').selectOption('export');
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
    await page.keyboard.press('ArrowDown');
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

test('one folder goes to usable copies, an emulator’s disk, a bag, and a replace with proof', async ({
  launch,
  work,
}) => {
  const folder = copySamples(work);
  mkdirSync(join(folder, '.git'));
  writeFileSync(join(folder, '.git', 'HEAD'), 'ref');
  writeFileSync(join(folder, 'big.pdf'), '%PDF-1.2'.padEnd(900_000));
  const { app, page } = await launch({ args: [folder] });
  const dialog = page.getByRole('dialog');

  await test.step('usable copies', async () => {
    await expect(suggestion(page)).toContainText('do not open 4 texts');
    await expect(page.locator('.primary')).toHaveText('Open on this computer');
    await button(page, 'Leave it out').click();
    await button(page, 'Open on this computer').click();
    await expect(suggestion(page)).toContainText(/You get \d texts, 1 picture, 1 document/);
    await press(page, 'Export');
    await expect(ending(page)).toContainText(/^\s*Exported \d texts, 1 picture, 1 document/);
    expect(tree(join(work, 'Samples (usable copies)'))).toContain(join('Samples', 'Read Me.txt'));
    await button(page, 'Go back').click();
  });

  await test.step('a disk image', async () => {
    await page.getByLabel('I want to').selectOption('emulator');
    await page.getByLabel('A disk image for Mini vMac').check();
    await expect(suggestion(page)).toContainText(/6\d%\s+of\s+1440k/);
    await expectAccessible(page);
    await suggestion(page).getByLabel('Disk size').selectOption('800k');
    await expect(suggestion(page)).toContainText('does not fit a disk of 800k');
    await button(page, 'Options').click();
    await dialog.getByLabel('Volume name').fill('Mine');
    await dialog.getByLabel('Disk size').fill('large');
    await button(page, 'Done').click();
    await dialog.getByLabel('Disk size').fill('2 MB');
    await expectAccessible(page);
    await button(page, 'Done').click();
    await expect(suggestion(page)).toContainText(/%\s+of\s+2M/);
    await press(page, 'Convert');
    await expect(ending(page)).toContainText('Samples.dsk');
    const disk = readFileSync(join(work, 'Samples.dsk'), 'latin1');
    expect([disk.length, ...['\x04Mine', 'PDF CARO', '.git'].map((text) => disk.includes(text))]).toEqual([
      2 ** 21,
      true,
      true,
      false,
    ]);
  });

  await test.step('a bag', async () => {
    await page.getByLabel('I want to').selectOption('archive');
    await answerOpenDialog(app, [work]);
    await page.getByLabel('Make a bag').click();
    await expect(page.getByLabel('Make a bag')).toBeChecked();
    await press(page, 'Convert');
    await expect(ending(page)).toContainText('The bag, with');
    const bag = join(work, 'Samples bag');
    appendFileSync(join(bag, 'data', 'Samples', 'big.pdf'), 'more');
    await drop(page, [bag]);
    await expect(dialog).toContainText(/Different: 1 item\..*Changed: data.Samples.big\.pdf/s);
    await expectAccessible(page);
    await button(page, 'Done').click();
  });

  await test.step('a replace with a manifest', async () => {
    await page.getByLabel('I want to').selectOption('mac');
    await chooseReplace(page);
    await press(page, 'Replace…');
    await page.getByLabel('Save a manifest first').check();
    await button(page, 'Replace').click();
    await expect(ending(page)).toContainText('Checked against the manifest. The same: 12 items compared.');
    await drop(page, [join(work, 'Samples.manifest')]);
    await expect(dialog).toContainText('The same: 12 items compared.');
    await answerOpenDialog(app, [join(folder, 'Letters')]);
    await button(page, 'Another folder…').click();
    await expect(dialog).toContainText('Missing: big.pdf');
  });
});
