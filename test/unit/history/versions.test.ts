import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import { convert, twofork } from '../../support/cli';
import { listing, plant, scratch, setAttribute } from '../../support/scratch';
import { mixedTree } from '../../support/trees';
import written from './stored-v2/history.json';
import lastHolders from './stored-v2/last-holders.json';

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

  // In each folder, B was replaced while FINDER.DAT stayed for A. In "retired", a second batch then took both.
  describe('with last holders', () => {
    const batchesOf = (path: string) =>
      listBatches().flatMap(({ id, request }) => (request!.paths[0]!.startsWith(path) ? id : []));
    const needsIndex = { restored: 0, leftAlone: [{ reason: expect.stringContaining('"FINDER.DAT"') }] };

    it.each(['single', 'native', 'macbinary'])('is undone only while FINDER.DAT is there: %s', async (to) => {
      const folder = join(unpack(lastHolders), to);
      const [batch] = batchesOf(folder);
      fs.renameSync(join(folder, 'FINDER.DAT'), `${folder}.index`);
      expect(await undoBatch(batch)).toMatchObject(needsIndex);
      fs.renameSync(`${folder}.index`, join(folder, 'FINDER.DAT'));
      expect(await undoBatch(batch)).toMatchObject({ restored: 1, leftAlone: [] });
    });

    it('is not undone once a later batch has cleared FINDER.DAT', async () => {
      const [second, first] = batchesOf(join(unpack(lastHolders), 'retired'));
      expect((await clearKeptOriginals(second!)).lastCopies).toEqual([]);
      expect(await undoBatch(first)).toMatchObject(needsIndex);
    });

    it('keeps FINDER.DAT while an earlier batch has lost its output, and is undone in order', async () => {
      const folder = join(unpack(lastHolders), 'retired');
      const [second, first] = batchesOf(folder);
      fs.rmSync(join(folder, 'Long b.as'));
      expect((await clearKeptOriginals(second!)).lastCopies).toMatchObject([
        { path: join(folder, 'FINDER.DAT') },
      ]);
      for (const id of [second, first]) await undoBatch(id);
      expect(listing(folder)).toEqual(['B', 'FINDER.DAT', 'Long a.as']);
    });

    it('undoes a plain file that had no index', async () => {
      const [batch] = batchesOf(join(unpack(lastHolders), 'plain'));
      expect(await undoBatch(batch)).toMatchObject({ restored: 1, leftAlone: [] });
    });

    it.each(['as it is', 'swapped for a file like the first'])(
      "keeps a watch rule's earlier output, with its source %s",
      async (source) => {
        const root = unpack(lastHolders);
        if (source !== 'as it is')
          fs.utimesSync(join(plant(root, { 'in/scan': 'third' }), 'in/scan'), 1e9, 1e9);
        const { lastCopies } = await clearKeptOriginals(batchesOf(join(root, 'in'))[0]!);
        expect(lastCopies.map(({ kept }) => fs.readFileSync(kept, 'utf8'))).toEqual(['first']);
      },
    );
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
