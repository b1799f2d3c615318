import { chmodSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { listBatches, undoBatch } from '../../../main/engine/history/history';
import { attributesOf, listing, plant, scratch, setAttribute } from '../../support/scratch';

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
