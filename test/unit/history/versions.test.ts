import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import { convert, twofork } from '../../support/cli';
import { listing, plant, scratch, setAttribute } from '../../support/scratch';
import { mixedTree } from '../../support/trees';
import written from './stored-v2/history.json';

// Release fb0c56c wrote these batches: two replaces of one file, and a clean.
describe('a history of version 2', () => {
  function unpack(files: Record<string, any>) {
    const root = scratch();
    for (const [name, { text, base64, attributes = {}, mode, modifiedMs }] of Object.entries(files)) {
      const path = join(root, name);
      plant(root, { [name]: text?.replaceAll(written.root, root) ?? Buffer.from(base64, 'base64') });
      for (const key in attributes) setAttribute(path, key, Buffer.from(attributes[key], 'base64'));
      fs.chmodSync(path, mode);
      fs.utimesSync(path, 0, (modifiedMs + 0.5) / 1000);
    }
    fs.rmSync(process.env.TWOFORK_HOME!, { recursive: true });
    process.env.TWOFORK_HOME = join(root, 'home');
    return root;
  }

  it('is undone', async () => {
    const root = unpack(written.after);
    expect(listBatches().map(({ request }) => request?.action)).toEqual(['clean', undefined, undefined]);
    for (const { id } of listBatches()) expect((await undoBatch(id)).leftAlone).toEqual([]);
    for (const [name, { base64 }] of Object.entries(written.before))
      expect(fs.readFileSync(join(root, name), 'base64')).toBe(base64);
  });

  it('is cleared', async () => {
    const root = unpack(written.after);
    for (const { id } of listBatches().reverse())
      expect((await clearKeptOriginals(id)).lastCopies).toEqual([]);
    expect(listBatches().map(({ state }) => state)).toEqual(['cleared', 'cleared', 'cleared']);
    expect(listing(join(root, 'pairs'))).toEqual(['a.as']);
  });
});

it.each([
  ['replace', 'single'],
  ['replace', 'zip'],
  ['beside', 'double'],
] as const)('the job, the history and undo give one count: %s, to %s', async (where, to) => {
  const { written } = (await convert(mixedTree(), where, { to })).summary;
  expect(listBatches()).toMatchObject([{ written }]);
  expect(twofork(['history']).stdout).toMatch(
    new RegExp(` ${written.files} (items|files and ${written.folders} folder)`),
  );
  expect(await undoBatch()).toMatchObject({ written });
});
