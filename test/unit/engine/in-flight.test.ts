import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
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
  const [one, many] = ['1', '5'].map((jobs) => {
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

test('--jobs takes only a number of threads that can be started', () => {
  expect(['0', '65', '1.5', 'many'].map((jobs) => twofork(['survey', '.', '--jobs', jobs]).status)).toEqual([
    2, 2, 2, 2,
  ]);
});
