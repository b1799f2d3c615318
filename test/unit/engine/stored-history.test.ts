import { appendFileSync, chmodSync, mkdirSync, readFileSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findKeptOriginals } from '../../../main/engine/history/finding/find';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import { attributesOf, listing, plant, scratch, setAttribute, snapshot } from '../../support/scratch';
import written from './stored-v1/history.json';

// Users' histories look like this. It must stay possible to undo in every later release.
it('undoes a batch of history version 1', async () => {
  const tree = plant(scratch(), { a: 'new data', b: 'kept data' });
  const id = '20260101-120000-000abcd';
  const batch = join(process.env.TWOFORK_HOME!, 'history', id);
  for (const name of ['a', 'b']) {
    setAttribute(join(tree, name), 'new', 'value');
    chmodSync(join(tree, name), 0o644);
    utimesSync(join(tree, name), 1000, 1000);
  }
  const entries = [
    {
      source: `${tree}/a.as`,
      steps: [
        {
          op: 'publish',
          from: `${tree}/.twofork-${id}-1-0-0.tmp`,
          to: `${tree}/a`,
          stamp: '8:1000000:33188:677991072-1945403264',
        },
        { op: 'keep', from: `${tree}/a.as`, to: `${batch}/originals/1-0-0/0-a.as`, bytes: 8 },
      ],
    },
    {
      source: `${tree}/b:`,
      steps: [
        {
          op: 'attributes',
          path: `${tree}/b:`,
          before: [{ name: 'old', file: '1-0.attributes', offset: 2, length: 3 }],
          written: [['new', '2846812877-4260739745']],
          stamp: '9:1000000:33188:2966845802-178015414',
        },
        { op: 'move', from: `${tree}/b:`, to: `${tree}/b` },
      ],
    },
  ];
  const records = [
    { type: 'staging', folders: [tree] },
    { type: 'commit', sequence: 1_000_000_000, entries },
    { type: 'done', sequence: 1_000_000_000, failed: [], open: [] },
  ];
  const request = {
    paths: [tree],
    destination: { mode: 'replace' },
    options: { to: 'native' },
    origin: 'command',
  };
  plant(batch, {
    'batch.json': JSON.stringify({
      version: 1,
      id,
      startedAt: '2026-01-01T12:00:00.000Z',
      state: 'done',
      request,
      items: 2,
      failed: 0,
      keptBytes: 11,
    }),
    '1-0.jsonl': records.map((record) => `\n${JSON.stringify(record)}`).join(''),
    '1-0.attributes': '..was',
    'originals/1-0-0/0-a.as': 'original',
  });

  expect(listBatches()).toMatchObject([{ id, state: 'done', canUndo: true }]);
  expect(await undoBatch()).toEqual({ batch: id, restored: 2, leftAlone: [] });
  expect(listing(tree)).toEqual(['a.as', 'b:']);
  expect(attributesOf(join(tree, 'b:'))).toEqual({ old: Buffer.from('was') });
});

// Release 86003df wrote these four batches. `disk` was another volume, and has its originals in the tree.
describe('a history that the first release wrote', () => {
  function unpack(files: Record<string, any>, root = scratch()) {
    for (const [name, { text, base64, attributes = {}, mode, modifiedMs }] of Object.entries(files)) {
      const path = join(root, name);
      plant(root, { [name]: text?.replaceAll(written.root, root) ?? Buffer.from(base64, 'base64') });
      for (const key in attributes) setAttribute(path, key, Buffer.from(attributes[key], 'base64'));
      chmodSync(path, mode);
      utimesSync(path, 0, (modifiedMs + 0.5) / 1000);
    }
    return root;
  }
  function setUp() {
    const root = scratch();
    rmSync(process.env.TWOFORK_HOME!, { recursive: true });
    process.env.TWOFORK_HOME = join(unpack(written.after, root), 'home');
    return root;
  }
  const filesOf = (root: string) =>
    Object.entries(snapshot(root)).filter(([name, { sha1 }]) => sha1 && !name.startsWith('home'));
  const expectAsBefore = (root: string) =>
    expect(Object.fromEntries(filesOf(root))).toEqual(Object.fromEntries(filesOf(unpack(written.before))));
  async function undoAll() {
    for (const { id } of listBatches()) expect((await undoBatch(id)).leftAlone).toEqual([]);
  }

  it('is undone exactly, though a sync tool has marked a file since', async () => {
    const root = setUp();
    setAttribute(join(root, 'disk/pairs/a.as'), 'com.dropbox.attrs', 'x');
    await undoAll();
    expectAsBefore(root);
  });

  it('is undone after a power cut has zeroed the end of each journal and left it running', async () => {
    const root = setUp();
    for (const path of listing(root).map((name) => join(root, name))) {
      const edit = (from: RegExp, to: string) =>
        plant('/', { [path]: readFileSync(path, 'utf8').replace(from, to) });
      if (path.endsWith('.jsonl')) edit(/\n\{"type":"done".*$/, '\0'.repeat(60));
      if (path.endsWith('batch.json')) edit(/"done"/, '"running"');
    }
    await undoAll();
    expectAsBefore(root);
  });

  it('is cleared, except for a last copy', async () => {
    const root = setUp();
    appendFileSync(join(root, 'zipped/z.as'), 'edited');
    const lastCopies = [];
    for (const { id } of listBatches()) lastCopies.push(...(await clearKeptOriginals(id)).lastCopies);
    expect(lastCopies).toMatchObject([{ path: join(root, 'zipped/z.zip') }]);
    expect(listBatches().map(({ state }) => state)).toEqual(['cleared', 'done', 'cleared', 'cleared']);
    expect(listing(join(root, 'disk'))).toEqual(['pairs', 'pairs/a.as', 'pairs/sub', 'pairs/sub/b.as']);
  });

  it('waits for a disk, and finds it at another path', async () => {
    const root = setUp();
    renameSync(join(root, 'disk'), join(root, 'elsewhere'));
    mkdirSync(join(root, 'disk'));
    await expect(undoBatch()).rejects.toThrow('not connected');
    await expect(clearKeptOriginals(listBatches()[0]!.id, { force: true })).rejects.toThrow('not connected');
    expect(await findKeptOriginals(join(root, 'elsewhere'))).toHaveLength(1);
    await undoAll();
    renameSync(join(root, 'elsewhere'), join(root, 'disk'));
    expectAsBefore(root);
  });

  it('that is lost leaves originals which are found, and cleared only by force', async () => {
    const root = setUp();
    rmSync(join(root, 'home'), { recursive: true });
    const [found] = await findKeptOriginals(root);
    expect((await clearKeptOriginals(found!.batch)).lastCopies).toHaveLength(4);
    await clearKeptOriginals(found!.batch, { force: true });
    expect(listing(root).join()).not.toContain('originals');
  });
});
