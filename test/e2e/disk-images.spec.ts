import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dmgOf } from '../support/chunked-images.mjs';
import { hfsPlusDisk } from '../support/hfs-plus-image.mjs';
import { expect, test } from './support/app';
import { button, press, row, saveIn, showAll } from './support/queue';

test('a DMG in every codec is browsed and converted', async ({ launch, work }) => {
  const long = Buffer.alloc(6_000_000, 'A long story. ');
  const disk = hfsPlusDisk([
    {
      path: 'Story',
      data: long.subarray(0, 200_000),
      compress: 'zlib',
      attributes: { 'com.example.note': 'hello' },
    },
    { path: 'Sequel', data: long, fork: 'fork', codes: 'TEXTttxt' },
  ]);
  const codecs = ['xz', 'bzip2', 'lzfse', 'adc', 'raw', ...Array(50).fill('zlib')];
  writeFileSync(join(work, 'Stories.dmg'), dmgOf(disk, codecs, { chunkLength: 65_536 }));
  const { app, page } = await launch({ args: ['Stories.dmg'] });
  await saveIn(app, page, join(work, 'out'));
  await button(page, 'Open it').click();
  await showAll(page);
  await row(page, 'Story').click();
  await page.getByText('Attributes', { exact: true }).click();
  await expect(page.getByText('com.example.note')).toBeVisible();
  await press(page, 'Convert');
  await expect(page.getByRole('region', { name: 'Result' })).toContainText('verified');
  expect(readFileSync(join(work, 'out/Plus/Sequel')).equals(long)).toBe(true);
});
