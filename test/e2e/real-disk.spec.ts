// Electron's `fs` takes any name that ends in `.asar` for an archive, and shows its contents in its place.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { manifest, root } from '../../resources/scripts/project.mjs';
import { appleSingle, finderInfo } from '../support/apple-bytes';
import { drop } from './support/actions';
import { electronPath, expect, test } from './support/app';
import { press, saveIn } from './support/queue';

function realArchive(): Buffer {
  const index = JSON.stringify({ files: { 'inside.txt': { size: 4, offset: '0' } } }).padEnd(64);
  return Buffer.concat([Buffer.from(Uint32Array.of(4, 72, 68, 64).buffer), Buffer.from(`${index}text`)]);
}

const PLAIN = {
  'Resources/app.asar': realArchive(),
  'broken.asar': Buffer.from('no archive'),
  'folder.asar/file': Buffer.from('in a folder'),
};

/** With `filler`, enough files for the job to be shared among threads. */
function plantTree(work: string, filler = 0): string {
  const files = {
    ...PLAIN,
    'wrapped.as': appleSingle({ 1: realArchive(), 2: 'fork', 3: 'wrapped.asar', 9: finderInfo() }),
    ...Object.fromEntries(
      Array.from({ length: filler }, (_, index) => [`many/${index}.asar`, realArchive()]),
    ),
  };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(work, 'tree', name)), { recursive: true });
    writeFileSync(join(work, 'tree', name), content);
  }
  return join(work, 'tree');
}

function contentsOf(folder: string): Record<string, Buffer> {
  const names = readdirSync(folder, { recursive: true }) as string[];
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(
    files.map((name) => [name.replaceAll('\\', '/'), readFileSync(join(folder, name))]),
  );
}

test('the command, run by Electron, converts and restores files named like its archives', ({
  work,
  home,
}) => {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1', TWOFORK_HOME: home };
  const run = (...args: string[]) => {
    const { status, stdout, stderr } = spawnSync(
      electronPath(),
      [join(root, manifest.bin.twofork), ...args],
      {
        env,
        encoding: 'utf8',
      },
    );
    expect(status, stdout + stderr).toBe(0);
  };
  const tree = plantTree(work, 1500);
  run('convert', tree, '--to', 'double', '--out', join(work, 'out'));
  expect(contentsOf(join(work, 'out/tree'))).toMatchObject({ ...PLAIN, 'wrapped.asar': realArchive() });
  expect(readdirSync(join(work, 'out/tree/many'))).toHaveLength(1500);
  rmSync(join(tree, 'many'), { recursive: true });
  const before = contentsOf(tree);
  run('convert', tree, '--to', 'double', '--replace');
  expect(readFileSync(join(tree, 'wrapped.asar'))).toEqual(realArchive());
  run('undo');
  expect(contentsOf(tree)).toEqual(before);
});

test('the window converts and undoes them too', async ({ launch, work }) => {
  const { app, page } = await launch();
  await drop(page, [plantTree(work)]);
  await saveIn(app, page, join(work, 'out'));
  await expect(page.getByText(/ ready/)).toBeVisible();
  await press(page, 'Convert');
  await expect(page.getByText(/ done/)).toBeVisible();
  expect(contentsOf(join(work, 'out/tree'))).toMatchObject({ ...PLAIN, 'wrapped.asar': realArchive() });
  await press(page, 'Undo');
  await expect
    .poll(() => readdirSync(work, { recursive: true }).filter((name) => /^out.*asar/.test(`${name}`)))
    .toEqual([]);
});
