import fs from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_OPTIONS } from '../../shared/model/options';
import { drop, expectAccessible, goTo } from './support/actions';
import { expect, test } from './support/app';
import { mixedCard } from './support/card';
import { savePresets } from './support/home';
import { button, chooseReplace, ending, manySingles, press, row, tree } from './support/queue';
import { namesIn, writeSingle } from './support/rules';

test('a question closes when the list changes under it', async ({ launch, work }) => {
  const [first, second] = ['first', 'second'].map((name) => manySingles(join(work, name), 1));
  const { app, page } = await launch({ args: [first] });
  await chooseReplace(page);
  await press(page, 'Replace…');
  await expect(page.getByRole('dialog')).toBeVisible();
  await drop(page, [second]);
  await expect(row(page, 'second')).toBeVisible();
  await expect(page.getByRole('dialog')).toBeHidden();
  await app.close();
  expect([namesIn(first), namesIn(second)]).toEqual([['f000000.as'], ['f000000.as']]);
});

test('clearing a clean says that its headers are the only copies', async ({ launch, work }) => {
  const { page } = await launch({ args: [mixedCard(work)] });
  await page.getByLabel('I want to').selectOption('clean');
  await page.getByLabel('Useful ones').check();
  await expect(row(page, '._Letter')).toContainText('Will go');
  await press(page, 'Clean up…');
  await button(page, 'Remove').click();
  await expect(ending(page)).toBeVisible();
  await goTo(page, 'History');
  await button(page, 'Clear…').click();
  await expect(page.getByRole('dialog')).toContainText(/only copies.*types, icons/s);
  await expect(page.getByRole('dialog')).not.toContainText('converted');
});

test('a preset that a rule follows is updated or deleted only after a question', async ({
  launch,
  home,
  work,
}) => {
  const folder = join(work, 'Inbox');
  writeSingle(join(folder, 'Note.as'));
  const options = { ...DEFAULT_OPTIONS, to: 'single' };
  savePresets(home, [{ id: 'p', name: 'Mine', options, destination: { mode: 'beside' } }]);
  const rule = { id: 'rule', enabled: true, folder, destination: { mode: 'replace' }, preset: 'p', options };
  const rules = join(home, 'watch-rules.json');
  fs.writeFileSync(rules, JSON.stringify({ version: 2, value: [rule] }));
  const { page } = await launch();
  await button(page, 'Presets').click();
  await page.getByLabel('Save the current choices as').fill('Mine');
  await button(page, 'Update').click();
  const question = page.getByRole('dialog', { name: 'Update the preset' });
  await expect(question).toContainText('Inbox: every file in it would be replaced');
  await expectAccessible(page);
  await question.getByRole('button', { name: 'Update' }).click();
  await expect(page.getByRole('listitem')).toContainText('To AppleDouble');
  const [saved] = JSON.parse(fs.readFileSync(rules, 'utf8')).value;
  expect([saved.preset, saved.options.to, tree(folder)]).toEqual([undefined, 'single', ['Note.as']]);

  await button(page, 'Delete Mine').click();
  await button(page, 'Cancel').click();
  await button(page, 'Delete Mine').click();
  await button(page, 'Delete').click();
  await expect(page.getByText('A preset remembers')).toBeVisible();
});
