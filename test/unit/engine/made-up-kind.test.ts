// A kind of job that only this test knows: it splits each Mac file into its forks.
import fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { listBatches, undoBatch } from '../../../main/engine/history/history';
import { registerKind } from '../../../main/engine/kinds/steps';
import { rangeOf } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { USUAL_COUNT_WORDS, USUAL_ROW_WORDS } from '../../../shared/model/job-kinds';
import { attempt } from '../../support/cli';
import { listing, plant, scratch } from '../../support/scratch';
import { HEADER, single } from '../../support/trees';

function unmakeable(): never {
  throw new TwoforkError('damaged', 'It is spoilt.');
}

afterAll(
  registerKind(
    {
      id: 'split',
      words: { verb: 'split', doing: 'splitting', done: 'split' },
      countWords: USUAL_COUNT_WORDS,
      rowWords: USUAL_ROW_WORDS,
      destinations: ['folder'],
      takesTarget: false,
      verifies: false,
      removesOnly: false,
    },
    {
      filesOf({ name, plain, dataFork, resourceFork }) {
        if (plain) return { files: [], notices: [{ code: 'note', message: 'It has one fork.' }] };
        if (name === 'bad') return { files: [{ name, content: unmakeable }] };
        const folder = `${name} parts`;
        return {
          files: [
            { name: `${name}.data`, content: () => dataFork },
            { name: 'part', folder, content: () => resourceFork },
            { name: 'part', folder, content: () => rangeOf(Buffer.from(name)) },
            ...(name === 'half' ? [{ name: 'rest', folder, content: unmakeable }] : []),
          ],
        };
      },
    },
  ),
);

const split = (paths: string, out: string, options = {}, dryRun = false) =>
  attempt(paths, out, { to: 'single', ...options }, { action: 'split', dryRun });
const PARTS = (name: string) => [
  `${name} parts`,
  `${name} parts/part`,
  `${name} parts/part 2`,
  `${name}.data`,
];

test('gives none, one or many outputs as its dry run said, adds nothing a second time, and is undone', async () => {
  const tree = plant(join(scratch(), 'd'), {
    'a.as': single('a/b'),
    plain: '',
    'in/c': 'data',
    'in/._c': HEADER,
    '._in': HEADER,
  });
  const out = scratch();
  const dry = await split(tree, out, {}, true);
  expect(listing(out)).toEqual([]);
  const { items, named, summary } = await split(tree, out);
  expect(listing(join(out, 'd'))).toEqual([...PARTS('a:b'), 'in', ...PARTS('in/c')]);
  expect(items.map(({ name }) => named(name).outputs)).toEqual(
    items.map(({ name }) => dry.named(name).outputs),
  );
  expect(named('c').outputs.map((path) => fs.readFileSync(path, 'utf8'))).toEqual(['data', 'fork', 'c']);
  expect(['c', 'plain', 'in'].map((name) => named(name).status)).toEqual(['converted', 'skipped', 'copied']);

  expect((await split(tree, out)).summary).toMatchObject({ batch: undefined, counts: { unchanged: 4 } });
  expect((await listBatches()).find(({ id }) => id === summary.batch)?.request?.action).toBe('split');
  expect((await undoBatch(summary.batch)).leftAlone).toEqual([]);
  expect(listing(out)).toEqual([]);
});

test('settles the conflicts of each output, and lets one that cannot be made fail alone', async () => {
  const tree = plant(join(scratch(), 'd'), { 'bad.as': single('bad'), 'half.as': single('half') });
  const out = plant(scratch(), { 'd/half.data': 'mine' });
  const { named } = await split(tree, out, { onConflict: 'skip' });
  expect([named('bad').error?.code, named('half').status, named('half').outputs.length]).toEqual([
    'damaged',
    'converted',
    2,
  ]);
  expect(
    named('half')
      .notices.map(({ message }) => message)
      .join(),
  ).toMatch(/"rest" could not be made.*there already/);
  const { summary } = await split(tree, out, { onConflict: 'overwrite' });
  expect(fs.readFileSync(join(out, 'd/half.data'), 'utf8')).toBe('data');
  await undoBatch(summary.batch);
  expect(fs.readFileSync(join(out, 'd/half.data'), 'utf8')).toBe('mine');
});

test('goes only where its description allows', async () => {
  await expect(split(scratch(), 'replace')).rejects.toThrow('cannot split');
});
