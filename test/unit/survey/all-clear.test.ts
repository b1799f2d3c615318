import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { surveyPaths } from '../../../main/engine/survey/survey-paths';
import { suggestions, surveySentence } from '../../../shared/survey/advice';
import { convert, twofork } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';
import { HEADER } from '../../support/trees';

const starting = (signature: string) => Buffer.concat([Buffer.from(signature, 'latin1')], 200);
const ARCHIVES = {
  'a.7z': starting('7z\xbc\xaf\x27\x1c'),
  'no extension': starting('7z\xbc\xaf\x27\x1c'),
  'b.rar': starting('Rar!\x1a\x07\x01\x00'),
  'c.hqx.gz': gzipSync('text'),
  'd.cbz': starting('PK\x03\x04'),
  'letter.docx': starting('PK\x03\x04'),
};
const survey = (path: string, open = false) => surveyPaths([path], { encoding: 'auto', open });

test('says that nothing was found only when it looked everywhere', async () => {
  const folder = plant(scratch(), { 'a.txt': 'text', 'letter.docx': ARCHIVES['letter.docx'] });
  expect(surveySentence(await survey(folder))).toBe('No Mac metadata was found in 2 files.');
  symlinkSync(scratch(), join(folder, 'elsewhere'));
  expect(surveySentence(await survey(folder))).toMatch(/was read.*1 symbolic link was not followed/);
});

test('counts other archives in one line, and offers no option that would not open them', () => {
  const cwd = plant(scratch(), ARCHIVES);
  const { stdout } = twofork(['survey', '.'], { cwd });
  expect(stdout).toContain('5 archives were not looked into');
  expect(stdout).toContain('2 7z, 1 gz, 1 rar, 1 zip (--list unopened)');
  expect(stdout).not.toMatch(/was found|--open/);
  expect(twofork(['survey', '.', '--list', 'unopened'], { cwd }).stdout.trim().split('\n')).toHaveLength(5);
});

test('counts them among thousands of plain files too', async () => {
  const plain = Object.fromEntries(Array.from({ length: 2100 }, (_, at) => [`${at}`, '']));
  expect((await survey(plant(scratch(), { ...plain, ...ARCHIVES }))).unopened).toMatchObject({ '7z': 2 });
});

test('a tar that shows nothing from outside counts until it is opened', async () => {
  const cwd = plant(scratch(), { 'a.txt': 'text' });
  execFileSync('tar', ['cf', 'x.tar', 'a.txt'], { cwd });
  expect(await survey(cwd)).toMatchObject({ unopened: { tar: 1 }, closed: 1 });
  expect(surveySentence(await survey(cwd, true))).toBe('No Mac metadata was found in 2 files.');
});

test('suggests salvage only where it would save something', async () => {
  const actions = async (files) =>
    suggestions(await survey(join(plant(scratch(), files), Object.keys(files)[0]!))).map(
      ({ action }) => action,
    );
  expect(await actions({ a: 'data', '._a': HEADER.subarray(0, 60) })).toContain('salvage');
  expect(await actions({ 'a.zip': 'PK\x03\x04 and nothing of a member' })).not.toContain('salvage');
});

test('advises the option that opens a zip inside an AppleSingle file', async () => {
  const [zips, singles] = [scratch(), scratch()];
  await convert(join(plant(scratch(), { a: 'data', '._a': HEADER }), 'a'), zips, { to: 'zip' });
  await convert(zips, singles, { to: 'single', all: true });
  expect(Object.keys((await survey(singles)).unreadForms)).toEqual([expect.stringContaining('Add --open')]);
  expect((await survey(singles, true)).unread).toBe(0);
});
