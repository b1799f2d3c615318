// The history's own files, as a power cut or a failing disk can leave them.
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { batchFolder } from '../../../main/engine/history/batch';
import { findKeptOriginals } from '../../../main/engine/history/finding/find';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import { readJournal } from '../../../main/engine/history/journal';
import { convert, interposed, twofork } from '../../support/cli';
import { listing, plant, scratch, setAttribute, snapshot } from '../../support/scratch';
import { HEADER, mixedTree, single } from '../../support/trees';

it('zeros or a tear in one record hide no other', () => {
  const lines = [1, 2, 3].map(
    (sequence) => `\n${JSON.stringify({ type: 'commit', sequence, entries: [{ source: 's', steps: [] }] })}`,
  );
  const [first, middle, last] = lines as [string, string, string];
  const folder = scratch();
  for (let at = 0; at < middle.length; at++) {
    const zeros = '\0'.repeat(middle.length - at);
    for (const damaged of [
      middle.slice(0, at),
      middle.slice(0, at) + zeros,
      zeros + middle.slice(-at || middle.length),
    ]) {
      plant(folder, { '1-0.jsonl': first + damaged + last });
      expect(readJournal(folder).entries.map(({ key }) => key)).toEqual(
        expect.arrayContaining(['1.0', '3.0']),
      );
    }
  }
});

describe('a replace is still undone exactly', () => {
  const zero = (path: string) => fs.writeFileSync(path, Buffer.alloc(fs.statSync(path).size));
  const claimFailure = (path: string) =>
    fs.writeFileSync(path, fs.readFileSync(path, 'utf8').replaceAll('"failed":[]', '"failed":[0,1,2]'));

  it.each<[string, string, (path: string) => void]>([
    ['its journal is zeros', '1-0.jsonl', zero],
    ['its journal is missing', '1-0.jsonl', fs.rmSync],
    ['its record is zeros', 'batch.json', zero],
    ['its record is missing', 'batch.json', fs.rmSync],
    ['its list of disks is zeros', 'locations.ndjson', zero],
    ['its journal says that items failed', '1-0.jsonl', claimFailure],
  ])('when %s, and the job has been run again', async (_what, file, damage) => {
    const tree = mixedTree();
    const before = snapshot(tree);
    const { summary } = await convert(tree, 'replace', { to: 'single' });
    damage(join(batchFolder(summary.batch!), file));
    await convert(tree, 'replace', { to: 'single' });
    expect(await undoBatch()).toMatchObject({ batch: summary.batch, leftAlone: [] });
    expect(snapshot(tree)).toEqual(before);
  });

  it('when its damaged record has been mended by a search', async () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    const { summary } = await convert(tree, 'replace', { to: 'native' });
    plant(batchFolder(summary.batch!), { 'batch.json': '{"cut' });
    await findKeptOriginals(tree);
    await undoBatch();
    expect(listing(tree)).toEqual(['a.as']);
  });

  it('when an original never left, though the journal says so', async () => {
    const tree = plant(scratch(), { a: 'data', '._a': HEADER });
    const before = snapshot(tree);
    const { summary } = await convert(tree, 'replace', { to: 'single' });
    fs.renameSync(join(batchFolder(summary.batch!), 'originals/1-0-0/0-a'), join(tree, 'a'));
    expect((await undoBatch()).leftAlone).toEqual([]);
    expect(snapshot(tree)).toEqual(before);
  });
});

it('a crashed batch whose claim is lost is recovered and continued', async () => {
  const tree = plant(scratch(), { 'a.as': single('a') });
  twofork(['convert', tree, '--to', 'double', '--replace'], {
    env: interposed({ on: 'renameat2', run: 'kill -9 $PPID' }),
  });
  const claims = join(process.env.TWOFORK_HOME!, 'active');
  for (const name of listing(claims)) fs.truncateSync(join(claims, name));
  await convert(tree, 'replace', { to: 'double' });
  expect([listing(tree), listBatches().length, listing(claims)]).toEqual([['._a', 'a'], 1, []]);
});

it('originals of which every record is lost outlive a second run, a thousand more batches and a clear', async () => {
  const tree = plant(scratch(), { 'a.as': single('a') });
  const batch = (await convert(tree, 'replace', { to: 'native' })).summary.batch!;
  const folder = batchFolder(batch);
  for (const name of listing(folder).filter((each) => each.endsWith('.jsonl')))
    fs.truncateSync(join(folder, name));
  const record = JSON.parse(fs.readFileSync(join(folder, 'batch.json'), 'utf8'));
  const rewrite = (changes: object) =>
    plant(folder, { 'batch.json': JSON.stringify({ ...record, keptBytes: 0, ...changes }) });
  rewrite({ state: 'running', items: 0 });
  await convert(tree, 'replace', { to: 'native' });
  expect(listBatches()).toMatchObject([{ keptBytes: single('a').length }]);

  rewrite({ state: 'undone' });
  for (let at = 0; at < 1000; at++) plant(batchFolder(`${batch}${at}`), { 'batch.json': 'unreadable' });
  await convert(tree, scratch(), { to: 'single' });
  const [copy] = (await clearKeptOriginals(batch)).lastCopies;
  expect(fs.readFileSync(copy!.kept)).toEqual(single('a'));
});

describe('undo', () => {
  it('restores an original whose output has moved, and says so', async () => {
    const tree = plant(scratch(), { 'a.as': single('a'), 'b.as': single('b') });
    await convert(tree, 'replace', { to: 'native' });
    fs.renameSync(join(tree, 'a'), join(tree, 'sorted'));
    await convert(plant(tree, { 'c.as': single('c') }), 'replace', { to: 'native' });
    const { status, items } = twofork(['undo', listBatches()[1]!.id, '--json']);
    expect([status, items]).toMatchObject([0, [{ type: 'missing-output', path: join(tree, 'a') }]]);
    expect(listing(tree)).toEqual(['a.as', 'b.as', 'c', 'sorted']);
  });

  it.each(['replace', 'beside'])(
    'of a conversion (%s) overlooks the marks of sync tools and indexers',
    async (where) => {
      const tree = plant(scratch(), { a: 'data', '._a': HEADER, 'b.as': single('b') });
      setAttribute(join(tree, 'a'), 'com.dropbox.attrs', 'earlier');
      await convert([join(tree, 'a'), join(tree, 'b.as')], where, { to: 'native' });
      for (const name of listing(tree))
        for (const mark of ['com.dropbox.attrs', 'baloo.rating']) setAttribute(join(tree, name), mark, 'x');
      expect(await undoBatch()).toMatchObject({ restored: 2, leftAlone: [] });
      expect(listing(tree)).toEqual(['._a', 'a', 'b.as']);
    },
  );

  it.each(['file', 'folder', 'out'])('of a copy (%s) gives the folders their times back', async (what) => {
    const parent = plant(scratch(), { 'in/tree/d/a.as': single('a'), 'out/tree/other': '' });
    for (const name of listing(parent)) fs.utimesSync(join(parent, name), 1e9, 1e9);
    const before = snapshot(parent);
    await convert(
      join(parent, what === 'file' ? 'in/tree/d/a.as' : 'in/tree'),
      what === 'out' ? join(parent, 'out') : 'beside',
      {},
    );
    await undoBatch();
    expect(snapshot(parent)).toEqual(before);
  });

  it('leaves the time of a folder that has changed since', async () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    await convert(join(tree, 'a.as'), 'beside', {});
    fs.utimesSync(tree, 4e9, 4e9);
    await undoBatch();
    expect(fs.statSync(tree).mtimeMs).toBe(4e12);
  });
});
