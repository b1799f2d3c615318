import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { undoBatch } from '../../../main/engine/history/history';
import { ledgerPath } from '../../../main/watch/ledger-path';
import { convert } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';
import { eventually, folders, header, NEVER, single, specOf, visible, watch } from '../../support/watching';

const REPLACED = expect.stringContaining('the earlier output was replaced');

async function started(files: Parameters<typeof plant>[1], count: number, { depart = 0, ...rest }: any = {}) {
  const { inbox, out } = folders();
  const spec = specOf(plant(inbox, files), out, { to: 'native', unpack: true }, rest);
  const run = watch(spec, { depart, rescanWhenPolling: NEVER });
  await run.idleAfter(count);
  return {
    inbox,
    spec,
    run,
    departed: () => eventually(() => fs.readFileSync(ledgerPath(spec), 'utf8')).toContain('"departed"'),
    contents: () =>
      visible(out)
        .map((name) => join(out, name))
        .flatMap((path) => (fs.statSync(path).isFile() ? fs.readFileSync(path, 'utf8') : []))
        .sort(),
  };
}

const lastNotices = ({ items }: ReturnType<typeof watch>) =>
  items.at(-1)!.notices.map(({ message }) => message);

describe("a different file that takes a deleted source's name gets an output of its own", () => {
  test.for([
    ['a pair', ['Box/Scan', 'Box/._Scan'], {}],
    ['a data file that leaves its header', ['Box/Scan'], {}],
    ['a data file, when polling', ['Box/Scan'], { poll: true }],
  ] as const)('after %s', async ([, deleted, rest]) => {
    const { inbox, run, departed, contents } = await started(
      { 'Box/Scan': 'first', 'Box/._Scan': header() },
      2,
      rest,
    );
    for (const name of deleted) fs.rmSync(join(inbox, name));
    await departed();
    plant(inbox, { 'Box/Scan': 'second', 'Box/._Scan': header() });
    await eventually(contents).toEqual(['first', 'second']);
    await run.idleAfter(3);
    plant(inbox, { 'Box/Scan': 'second, edited' });
    await eventually(contents).toEqual(['first', 'second, edited']);
  });

  test('after its folder was moved away', async () => {
    const { inbox, departed, contents } = await started({ 'Box/Scan.as': single('first') }, 2);
    fs.renameSync(join(inbox, 'Box'), join(scratch(), 'Box'));
    await departed();
    plant(inbox, { 'Box/Scan.as': single('second') });
    await eventually(contents).toEqual(['first', 'second']);
  });

  test('after a container', async () => {
    const zipOf = async (text: string) => {
      const { items } = await convert(join(plant(scratch(), { 'A.as': single(text) }), 'A.as'), scratch(), {
        to: 'zip',
      });
      return { 'Set.zip': fs.readFileSync(items[0]!.outputs[0]!) };
    };
    const { inbox, departed, contents } = await started(await zipOf('first'), 1);
    fs.rmSync(join(inbox, 'Set.zip'));
    await departed();
    plant(inbox, await zipOf('second'));
    await eventually(contents).toEqual(['first', 'second']);
  });

  test('after a restart', async () => {
    const { inbox, spec, run, departed, contents } = await started({ 'Scan.as': single('first') }, 1);
    fs.rmSync(join(inbox, 'Scan.as'));
    await departed();
    await run.watcher.stop();
    plant(inbox, { 'Scan.as': single('second') });
    await watch(spec).idleAfter(1);
    expect(contents()).toEqual(['first', 'second']);
  });
});

test('one that came while nobody watched is reported, and undo brings the first output back', async () => {
  const { inbox, spec, run, contents } = await started({ 'Scan.as': single('first') }, 1);
  await run.watcher.stop();
  fs.rmSync(join(inbox, 'Scan.as'));
  plant(inbox, { 'Scan.as': single('other') });
  const again = watch(spec);
  await again.idleAfter(1);
  await again.watcher.stop();
  expect([contents(), lastNotices(again)]).toEqual([['other'], [REPLACED]]);
  await undoBatch();
  expect(contents()).toEqual(['first']);
});

describe('the output is updated', () => {
  test.for(['renames a new file over it', 'moves it aside and writes it anew'])(
    'by an editor that %s',
    async (how) => {
      const { inbox, run, contents } = await started({ 'Note.as': single('one') }, 1, { depart: NEVER });
      const [path, other] = [join(inbox, 'Note.as'), join(inbox, 'Note.tmp')];
      if (how.startsWith('moves')) fs.renameSync(path, other);
      fs.writeFileSync(how.startsWith('moves') ? path : other, single('two'));
      if (how.startsWith('renames')) fs.renameSync(other, path);
      await run.idleAfter(2);
      expect([contents(), lastNotices(run)]).toEqual([['two'], [REPLACED]]);
    },
  );

  test('without a notice when the very same file has changed, even after a time away', async ({ skip }) => {
    const { inbox, run, departed, contents } = await started({ 'Note.as': single('one') }, 1);
    const [path, away] = [join(inbox, 'Note.as'), join(scratch(), 'Note.as')];
    if (fs.statSync(path).birthtimeMs === 0) skip('this file system keeps no time of birth');
    fs.renameSync(path, away);
    await departed();
    fs.writeFileSync(away, single('two'));
    fs.renameSync(away, path);
    await run.idleAfter(2);
    expect([contents(), lastNotices(run)]).toEqual([['two'], []]);
  });
});
