import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import { ledgerPath } from '../../../main/watch/ledger-path';
import { previewRule } from '../../../main/watch/preview';
import { appleSingle, dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { twofork } from '../../support/cli';
import { listing, plant } from '../../support/scratch';
import { eventually, folders, single, specOf, watch, watchCommand } from '../../support/watching';

const exporting = (inbox: string, out: string, options = {}) =>
  specOf(inbox, out, options, { action: 'export' });
const PROGRAM = appleSingle({ 9: finderInfo('APPLttxt'), 2: 'code' });

test('a rule exports as its preview told, follows changes, and repeats nothing', async () => {
  const { inbox, out } = folders();
  plant(inbox, { 'Sub/Note.as': single('one'), 'Game.as': PROGRAM, Letter: 'text' });
  const spec = exporting(inbox, out);
  expect(await previewRule(spec)).toMatchObject({ skipping: 1, failing: 0 });

  const run = watch(spec);
  await run.idleAfter(4);
  plant(inbox, { '._Letter': dotUnderscore(finderInfo('WDBNMSWD')) });
  await eventually(() => run.written().filter((name) => name === 'Letter')).toHaveLength(2);
  plant(inbox, { 'Sub/Note.as': single('two') });
  await eventually(() => run.written().filter((name) => name === 'Sub/Note.as')).toHaveLength(2);
  await run.watcher.stop();
  expect(listing(out)).toEqual(['Letter.doc', 'Sub', 'Sub/Note.txt']);
  expect(fs.readFileSync(join(out, 'Sub/Note.txt'), 'utf8')).toBe('two');
  expect((await previewRule(spec)).items.count).toBe(0);

  await undoBatch();
  expect(fs.readFileSync(join(out, 'Sub/Note.txt'), 'utf8')).toBe('one');
});

test.for(['export', 'convert'])(
  "after %s, an earlier document's output is a last copy once another takes its name",
  async (action) => {
    const { inbox, out } = folders();
    for (const text of ['first', 'second']) {
      fs.rmSync(join(inbox, 'Note.as'), { force: true });
      plant(inbox, { 'Note.as': single(text) });
      const run = watch(specOf(inbox, out, {}, { action }));
      await eventually(run.written).toEqual(['Note.as']);
      await run.watcher.stop();
    }
    const { lastCopies } = await clearKeptOriginals(listBatches()[0]!.id);
    expect(lastCopies.map(({ kept }) => fs.readFileSync(kept, 'utf8'))).toContain('first');
  },
);

test('a rule that gives other outputs has another ledger', () => {
  const specs = [specOf('/a', '/b'), exporting('/a', '/b'), exporting('/a', '/b', { resources: true })];
  expect(new Set(specs.map(ledgerPath)).size).toBe(3);
});

test('the command exports with --export, which needs a folder, and reports when it is stopped', async () => {
  const { root, inbox, out } = folders();
  expect(twofork(['watch', inbox, '--export', '--replace']).status).toBe(2);
  plant(inbox, { 'Note.as': single('one') });
  const run = watchCommand([inbox, '--export', '--resources', '--out', out, '--report', join(root, 'r.csv')]);
  await eventually(run.summaries).toMatchObject([{ copies: { text: 1 } }]);
  expect(await run.stop()).toBe(0);
  expect(fs.readFileSync(join(root, 'r.csv'), 'utf8')).toContain('"Note","exported"');
});
