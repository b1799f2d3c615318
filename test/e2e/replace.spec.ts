import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { answerOpenDialog, expectAccessible, goTo } from './support/actions';
import { expect, SAMPLES, test } from './support/app';
import {
  button,
  chooseReplace,
  copySamples,
  expectStatus,
  manySingles,
  press,
  replace,
  row,
  singleNamed,
  tree,
} from './support/queue';

const visibleTree = (folder: string) => tree(folder).filter((path) => !path.includes('.twofork-'));

test('replacing asks first, and Undo in the footer brings the originals back', async ({ launch, work }) => {
  const folder = copySamples(work);
  const { page } = await launch({ args: [folder] });
  await chooseReplace(page);
  await press(page, 'Replace…');
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  expect(tree(folder)).toEqual(tree(SAMPLES));

  await replace(page);
  await expectStatus(page, '5 items done · 4 need no change');
  expect(visibleTree(folder)).toContain('._Read Me');
  expect(visibleTree(folder)).not.toContain('Read Me.as');

  await press(page, 'Undo');
  await expect(page.getByText(/^Undid \d items\./)).toBeVisible();
  await expect(row(page, 'Read Me.as')).toContainText('Ready');
  expect(tree(folder)).toEqual(tree(SAMPLES));
  expect(readFileSync(join(folder, 'Read Me.as'))).toEqual(readFileSync(join(SAMPLES, 'Read Me.as')));
});

test('a file that would lose something is replaced only with consent', async ({ launch, work }) => {
  const source = join(work, 'Letter.as');
  writeFileSync(source, singleNamed('Letter1'));
  const { page } = await launch({ args: [source] });
  await chooseReplace(page);
  await page.getByLabel('More targets').selectOption('BinHex');
  await expect(row(page, 'Letter.as')).toContainText('Would lose');
  await replace(page);
  await expect(button(page, 'Retry failed')).toBeVisible();
  expect(readdirSync(work)).toEqual(['Letter.as']);

  await press(page, 'Retry failed');
  await expect(page.getByRole('dialog')).toContainText(/1 file would lose something.*comment/);
  await expectAccessible(page);
  await page.getByLabel('Replace those too').check();
  await button(page, 'Replace').click();
  await expectStatus(page, '1 item done');
  expect(visibleTree(work)).toEqual(['Letter1.hqx']);
});

test('History undoes a batch, tells what it left alone, and clears kept originals', async ({
  launch,
  work,
}) => {
  const folder = manySingles(join(work, 'in'), 2);
  const { page } = await launch({ args: [folder] });
  await goTo(page, 'History');
  await expect(page.getByText('Nothing converted yet')).toBeVisible();
  await goTo(page, 'Convert');
  await chooseReplace(page);
  await replace(page);
  await expectStatus(page, '2 items done · 1 needs no change');
  appendFileSync(join(folder, 'f000001'), 'edited since');

  await goTo(page, 'History');
  await expect(page.getByText('To AppleDouble, replacing the originals · 2 items')).toBeVisible();
  await expect(page.getByText(/^Kept originals take \d/)).toBeVisible();
  await button(page, 'Undo').click();
  await expect(page.getByRole('alert')).toContainText(/Undid 1 item\.\s+Left 1 item alone:.*f000001/s);
  await expect(page.getByText('Partly undone')).toBeVisible();
  await expectAccessible(page);

  await button(page, 'Clear all…').click();
  await button(page, 'Delete originals').click();
  await expect(page.getByRole('dialog', { name: 'Kept 1 last copy' })).toContainText(
    /f000001\.as.*has changed/s,
  );
  await expectAccessible(page);
  await button(page, 'Delete anyway').click();
  await expect(page.getByText('No originals are kept')).toBeVisible();
  await expect(button(page, 'Undo')).toBeHidden();
  expect(tree(work)).toEqual(['in', 'in/._f000001', 'in/f000000.as', 'in/f000001']);
});

test('History finds a folder that was renamed, and undoes its batch there', async ({ launch, work }) => {
  const { app, page } = await launch({ args: [manySingles(join(work, 'in'), 2)] });
  await chooseReplace(page);
  await replace(page);
  await expectStatus(page, / done/);
  renameSync(join(work, 'in'), join(work, 'renamed'));
  rmSync(join(work, 'renamed/f000001'));

  await goTo(page, 'History');
  await answerOpenDialog(app, [join(work, 'renamed')]);
  await button(page, 'Find originals…').click();
  await expect(page.getByText('Found 1 batch in renamed.')).toBeVisible();
  await button(page, 'Undo').click();
  await expect(page.getByRole('alert')).toContainText(
    /Undid 2 items\.\s+1 converted file had been moved.*f000001/s,
  );
  expect(tree(work)).toEqual(['renamed', 'renamed/f000000.as', 'renamed/f000001.as']);
});

test('History says when it cannot be read, and comes back by itself', async ({ launch, home }) => {
  const { page } = await launch();
  await goTo(page, 'History');
  await expect(page.getByText('Nothing converted yet')).toBeVisible();
  writeFileSync(join(home, 'history'), 'not a folder');
  await expect(page.getByText(`Could not read ${join(home, 'history')}.`)).toBeVisible();
  await expectAccessible(page);
  rmSync(join(home, 'history'));
  await expect(page.getByText('Nothing converted yet')).toBeVisible();
});

test('after a crash, the window offers to finish the same batch', async ({ launch, work }) => {
  const count = 400;
  const folder = manySingles(join(work, 'in'), count);
  const first = await launch({ args: [folder] });
  await row(first.page, 'f000003.as').click();
  await first.page.keyboard.press('Delete');
  await chooseReplace(first.page);
  // Killed from within, the moment that the first original has gone.
  await first.app.evaluate(
    (_, original) => {
      const { existsSync } = process.getBuiltinModule('node:fs');
      setInterval(() => existsSync(original) || process.kill(process.pid, 'SIGKILL'), 1);
    },
    join(folder, 'f000000.as'),
  );
  await press(first.page, 'Replace…');
  await Promise.all([
    first.app.waitForEvent('close'),
    button(first.page, 'Replace')
      .click()
      .catch(() => {}),
  ]);
  expect(existsSync(join(folder, 'f000000.as'))).toBe(false);

  const { page } = await launch();
  await expect(page.getByText('Twofork stopped before it had finished converting in.')).toBeVisible();
  await button(page, 'Resume').click();
  await expectStatus(page, /^\d+ items done/);
  const names = visibleTree(folder);
  expect(names.filter((name) => name.endsWith('.as'))).toEqual(['f000003.as']);
  expect(names).toHaveLength(2 * (count - 1) + 1);
  await press(page, 'Undo');
  await expect(page.getByText('Undid 399 items.')).toBeVisible();
});
