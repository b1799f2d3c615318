import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { dotUnderscore } from '../support/apple-bytes';
import { BLANK, HOUSEKEEPING, USEFUL } from '../support/worth';
import { drop, expectAccessible } from './support/actions';
import { expect, test } from './support/app';
import { button, ending, press, row, tree } from './support/queue';

function plant(root: string, files: Record<string, string | Buffer>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

test('cleaning takes litter, headers in zips, and useful ones by group', async ({ launch, work }) => {
  const card = plant(join(work, 'Card'), {
    ...{ Letter: 'text', '._Letter': USEFUL, Photo: 'data', '.fseventsd/log': 'log' },
    '._Photo': dotUnderscore(BLANK, { 'com.apple.metadata:_kMDItemUserTags': 'red' }),
  });
  const cwd = plant(join(work, 'book'), { page: 'data', '__MACOSX/._page': HOUSEKEEPING });
  execFileSync('zip', ['-qr', join(card, 'Book.cbz'), '.'], { cwd });
  const { page } = await launch();
  await page.getByRole('button', { name: /^Clean up \._ files/ }).click();
  await drop(page, [card]);
  await expect(row(page, 'Book.cbz')).toContainText('Stays');
  for (const [label, name] of [
    ['Inside zips', '2 hidden items'],
    ['other litter', '.fseventsd'],
    ['1 says which program made the file', '._Letter'],
  ]) {
    await page.getByLabel(label!).check();
    await expect(row(page, name!)).toContainText('Will go');
  }
  await expect(row(page, '._Photo')).toContainText('Stays');
  await expectAccessible(page);
  await press(page, 'Clean up…');
  await button(page, 'Remove').click();
  await expect(ending(page)).toContainText(/Removed 1 hidden \._ file.*litter.*1 zip/s);
  expect(tree(card)).toEqual(['._Photo', 'Book.cbz', 'Letter', 'Photo']);
});
