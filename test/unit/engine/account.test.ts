import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addToTally, emptyTally, isMacFile } from '../../../shared/model/job-tally';
import { dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { attempt } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';
import { HEADER, single } from '../../support/trees';

const tree = () =>
  plant(join(scratch(), 'tree'), {
    'a.as': single('Q1/Q2'),
    'cut.as': single('Cut').subarray(0, -2),
    'inner/pair': 'data',
    'inner/._pair': HEADER,
    'inner/plain': 'plain',
  });

test.each([true, false])('the summary is the tally of the results (dry run: %s)', async (dryRun) => {
  const { items, summary } = await attempt(tree(), scratch(), { to: 'double' }, { dryRun });
  expect(summary).toMatchObject({
    total: 6,
    unreadable: 1,
    found: { files: 4, macFiles: 3, folders: 2 },
    written: { files: 3, macFiles: 2, folders: 2 },
    withNotice: { renamed: 1 },
  });
  const tally = emptyTally();
  for (const item of items) addToTally(tally, item);
  expect({ unseen: 0, growthBytes: 0, ...summary }).toMatchObject(tally);
  for (const item of items) addToTally(tally, item, -1);
  expect(tally).toEqual(emptyTally());
});

test('a real run appraises as a dry run does, and each item names its folder', async () => {
  const root = tree();
  const dry = await attempt(root, scratch(), { to: 'single' }, { dryRun: true });
  const { named } = await attempt(root, scratch(), { to: 'single' });
  for (const { name, appraisal } of dry.items) expect(named(name).appraisal).toEqual(appraisal);
  expect(named('pair').appraisal).toBeDefined();
  expect(['tree', 'Q1/Q2', 'pair'].map((name) => named(name).parent)).toEqual([
    undefined,
    root,
    join(root, 'inner'),
  ]);
});

test('a job that skips the survey keeps every count and every other field', async () => {
  const root = plant(tree(), {
    '._stale': dotUnderscore(finderInfo()),
    'old.7z': Buffer.from('377abcaf271c', 'hex'),
  });
  const out = scratch();
  const [whole, brief] = [
    await attempt(root, out, { to: 'single' }, { dryRun: true }),
    await attempt(root, out, { to: 'single' }, { dryRun: true, skipsSurvey: true }),
  ];
  const rest = ({ items }) =>
    items.map((item) => ({ ...item, appraisal: 0, unappraised: 0, unopened: 0, isMac: isMacFile(item) }));
  expect(rest(brief)).toEqual(rest(whole));
  expect({ ...brief.summary, seconds: 0 }).toEqual({ ...whole.summary, seconds: 0 });
  expect(whole.named('old.7z').unopened).toBeDefined();
  expect(brief.named('._stale').appraisal.form).toBe('double');
  expect([brief.named('old.7z').unopened, brief.named('pair').appraisal]).toEqual([undefined, undefined]);
});

test('a destination that fails makes no source unreadable', async () => {
  const blocked = join(plant(scratch(), { file: '' }), 'file/out');
  const { summary } = await attempt(join(tree(), 'inner'), blocked, { to: 'single' });
  expect([summary.counts.failed, summary.unreadable]).toEqual([3, 0]);
});
