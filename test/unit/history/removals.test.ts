import fs from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { findKeptOriginals } from '../../../main/engine/history/finding/find';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import { twofork } from '../../support/cli';
import { mount } from '../../support/mounts';
import { removeFrom } from '../../support/removals';
import { listing, plant, scratch, setAttribute, snapshot } from '../../support/scratch';
import { HEADER } from '../../support/trees';

const HEADERS = ['._a', '__MACOSX/d/._b'];
const FOLDERS = ['__MACOSX', '__MACOSX/d', 'd'];

function card(parent: string): string {
  const tree = plant(join(parent, 'card'), {
    a: 'data',
    '._a': HEADER,
    'd/b': 'data',
    '__MACOSX/d/._b': HEADER,
  });
  for (const name of ['._a', '__MACOSX']) {
    setAttribute(join(tree, name), 'mark', name);
    if (process.getuid?.() === 0) fs.chownSync(join(tree, name), 77, 77);
    fs.chmodSync(join(tree, name), 0o750);
  }
  return tree;
}

it.for(['the same disk', 'another disk'])(
  'removed files come back exactly, with the history on %s',
  async (history, context) => {
    const parent = history === 'the same disk' ? scratch() : mount(context, '-t', 'tmpfs', 'tmpfs');
    const tree = card(parent);
    const before = snapshot(parent);
    await removeFrom(tree, HEADERS, FOLDERS);
    expect(listing(tree)).toEqual(['a', 'd', 'd/b']);
    expect(snapshot(parent).card).toEqual(before.card);
    expect(listBatches()).toMatchObject([{ items: 2, canUndo: true, request: { action: 'clean' } }]);
    expect(twofork(['history']).stdout).toMatch(/2 items .* kept .*card cleaned/);

    expect(await undoBatch()).toMatchObject({ restored: 2, leftAlone: [] });
    expect(snapshot(parent)).toEqual(before);
    expect(listing(process.env.TWOFORK_HOME!).join()).not.toContain('originals');
  },
);

it('undo does not overwrite a new header, and keeps the old one', async (context) => {
  const tree = card(mount(context, '-t', 'tmpfs', 'tmpfs'));
  await removeFrom(tree, ['._a']);
  plant(tree, { '._a': 'new' });
  expect((await undoBatch()).leftAlone).toMatchObject([{ reason: 'Another file has its old name now.' }]);
  fs.rmSync(join(tree, '._a'));
  await undoBatch();
  expect(fs.readFileSync(join(tree, '._a'))).toEqual(HEADER);
});

it('a file stays when it has changed, or when the history has no room for it', async (context) => {
  fs.rmSync(process.env.TWOFORK_HOME!, { recursive: true });
  process.env.TWOFORK_HOME = join(mount(context, '-t', 'tmpfs', '-o', 'size=256k', 'tmpfs'), 'home');
  const tree = plant(scratch(), { '._changes': HEADER, '._goes': HEADER, '._large': Buffer.alloc(1e6, 1) });
  const { failures } = await removeFrom(tree, listing(tree), [], () =>
    plant(tree, { '._changes': 'edited' }),
  );
  expect(failures.map((failure) => failure?.code)).toEqual(['source-changed', undefined, 'disk-full']);
  expect(listing(tree)).toEqual(['._changes', '._large']);
  expect(listBatches()).toMatchObject([{ items: 1, keptBytes: HEADER.length }]);
});

it('a cleaned folder is found under a new name, and cleared without it', async () => {
  const tree = card(scratch());
  const { batch: first } = await removeFrom(tree, [HEADERS[1]!]);
  await removeFrom(tree, ['._a']);
  fs.renameSync(tree, `${tree} 2`);
  expect((await clearKeptOriginals(first!)).lastCopies).toEqual([]);
  await findKeptOriginals(`${tree} 2`);
  await undoBatch();
  expect(listing(`${tree} 2`).filter((name) => name.includes('._'))).toEqual(['._a']);
});
