import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compareTrees } from '../../../main/engine/compare/compare-trees';
import { surveyPaths } from '../../../main/engine/survey/survey-paths';
import { dotUnderscore } from '../../support/apple-bytes';
import { twofork } from '../../support/cli';
import { plant, scratch, snapshot } from '../../support/scratch';
import { HEADER, mixedTree, single } from '../../support/trees';

/** Every form, with names that collide, in enough folders and files for many threads. */
function wideTree(parent: string) {
  const tree = mixedTree(parent);
  for (let at = 0; at < 120; at++) {
    const folder = `wide/${at % 3}/${at % 12}`;
    plant(tree, { [`${folder}/${at}.as`]: single('same name', `${at}`), [`${folder}/${at}`]: `${at}` });
    if (at % 4 === 0)
      plant(tree, { [`${folder}/._${at}`]: at % 8 ? HEADER : dotUnderscore(Buffer.alloc(32)) });
  }
  return plant(tree, { 'wide/damaged': '', 'wide/._damaged': HEADER.subarray(0, 60), 'wide/1/._.': HEADER });
}

test('a job gives the same results, in the same order, with one request in flight and with many', () => {
  const original = wideTree(scratch());
  // Past its first 2,000 items, a job takes a shorter way with plain files.
  const names = Array.from({ length: 2600 }, (_, at) => [`${at % 65}/${at}`, '']);
  const large = plant(scratch(), Object.fromEntries(names));
  const [one, many] = ['1', '8'].map((jobs) => {
    const cwd = scratch();
    execFileSync('cp', ['-a', original, cwd]);
    const said = [
      ['survey', 'tree'],
      ['clean', 'tree', '--dry-run'],
      ['manifest', 'tree', '--out', 'manifest'],
      ['convert', 'tree', '--to', 'double', '--out', 'out'],
      ['compare', 'tree', 'out/tree'],
      ['convert', 'tree', '--to', 'single', '--replace'],
      ['verify', 'manifest', 'tree'],
      ['export', 'tree', '--out', 'copies'],
      ['set', 'out/tree/wide', '--type', 'TEXT'],
      ['convert', large, '--to', 'single', '--replace', '--dry-run'],
    ].map((args) => {
      const { status, items, summary } = twofork([...args, '--jobs', jobs, '--json'], { cwd });
      expect(summary, args[0]).toBeDefined();
      return JSON.stringify([status, items, { ...summary, seconds: 0, batch: 0 }], null, 1).replaceAll(
        cwd,
        '',
      );
    });
    // A new header is dated by its writing.
    const files = Object.entries(snapshot(cwd)).map(([path, { sha1, mode, attributes }]) => [
      path,
      sha1,
      mode,
      attributes,
    ]);
    return { said, files, folderTime: fs.statSync(join(cwd, 'out/tree/wide/2')).mtimeMs };
  });
  expect(many).toEqual(one);
});

test('compare and survey tell of their progress before their first results', async () => {
  const tree = wideTree(scratch());
  const events: string[] = [];
  const settings = { encoding: 'auto', jobs: 2 } as const;
  const note = (event: string) => () => void events.push(event);
  await compareTrees([tree, tree], settings, {
    onMismatch() {},
    onProgress: note('result'),
    onRead: note('read'),
  });
  expect(events.splice(0).indexOf('result')).toBeGreaterThan(10);
  await surveyPaths([tree], settings, note('result'), undefined, note('found'));
  expect(events.indexOf('result')).toBeGreaterThan(2);
});

test('--jobs takes only a number of threads that can be started', () => {
  expect(['0', '65', '1.5', 'many'].map((jobs) => twofork(['survey', '.', '--jobs', jobs]).status)).toEqual([
    2, 2, 2, 2,
  ]);
});
