import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { clearKeptOriginals, undoBatch } from '../../../main/engine/history/history';
import { dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { interposed, twofork } from '../../support/cli';
import { listing, plant, scratch, setAttribute, snapshot } from '../../support/scratch';
import { BLANK, ESSENTIAL, HOUSEKEEPING, USEFUL } from '../../support/worth';
import { clean, type Extra, type Files } from './cleaning';

/** Cleans, and checks that the dry run foretold it, that a second run does nothing, and that undo is exact. */
async function checkedClean(tree: string, extra: Extra, look: () => void) {
  const before = snapshot(tree);
  const plan = await clean(tree, { ...extra, dryRun: true });
  expect(snapshot(tree)).toEqual(before);
  const { items, summary } = await clean(tree, extra);
  expect(items.map((item) => ({ ...item, status: item.status.replace('converted', 'planned') }))).toEqual(
    plan.items,
  );
  look();
  expect((await clean(tree, extra)).summary.batch).toBeUndefined();
  if (summary.batch) expect((await undoBatch(summary.batch)).leftAlone).toEqual([]);
  expect(snapshot(tree)).toEqual(before);
  return items;
}

describe('groups of useful headers', () => {
  const TAG = { 'com.apple.metadata:_kMDItemUserTags': 'red' };
  const FILES = {
    ...{ typed: 'data', tagged: 'data', both: 'data' },
    '._typed': USEFUL,
    '._tagged': dotUnderscore(BLANK, TAG),
    '._both': dotUnderscore(finderInfo(), TAG),
  };

  it('are said in words', () => {
    expect(twofork(['clean', plant(scratch(), FILES)]).stdout).toMatch(
      /--group types +2 say which program made the file\n +--group tags +2 hold tags/,
    );
  });

  it.each([
    ['types', ['._both', '._tagged']],
    ['tags,types', []],
  ])('go only when all that they hold is named: %s', (groups, left) => {
    const tree = plant(scratch(), FILES);
    twofork(['clean', tree, '--group', groups]);
    expect(listing(tree).filter((name) => name.startsWith('._'))).toEqual(left);
  });
});

describe('litter', () => {
  const LITTER = {
    '.Spotlight-V100/Store-V2/1/store.db': 'index',
    '.fseventsd/fseventsd-uuid': 'uuid',
    '.TemporaryItems/folders.501/TemporaryItems/': '',
    '.Trashes/501/': '',
    '.Trashes/._501': HOUSEKEEPING,
    '._.Trashes': HOUSEKEEPING,
    'backup/.fseventsd/log': 'not at the top',
  };

  it('goes on request, and comes back', async () => {
    const tree = plant(scratch(), LITTER);
    await checkedClean(tree, { litter: true }, () =>
      expect(listing(tree)).toEqual(['backup', 'backup/.fseventsd', 'backup/.fseventsd/log']),
    );
    await checkedClean(tree, {}, () => expect(listing(tree)).toContain('.Spotlight-V100'));
  });

  it('that is one empty folder comes back too', async () => {
    const tree = plant(scratch(), { '.Trashes/': '' });
    await checkedClean(tree, { litter: true }, () => expect(listing(tree)).toEqual([]));
  });

  it("is not a trash that holds files, nor a person's mark against logging", async () => {
    const files = { '.Trashes/501/thesis': 'x'.repeat(5000), '.Trashes/501/._thesis': HOUSEKEEPING };
    const tree = plant(scratch(), { ...files, '.fseventsd/no_log': '', '.TemporaryItems': '' });
    const before = listing(tree);
    const { stdout } = twofork(['clean', tree, '--litter', '--allow-loss']);
    expect([listing(tree), stdout]).toEqual([
      before,
      expect.stringMatching(/It holds 2 files \([\d.]+ KB\)/),
    ]);
  });
});

describe('inside a zip', () => {
  const PAGES = { 'Book/2.jpg': 'two'.repeat(99), 'Book/1.jpg': 'one', 'Book/Font': '' };
  const CLUTTER = {
    '__MACOSX/Book/._2.jpg': HOUSEKEEPING,
    '__MACOSX/._Book': HOUSEKEEPING,
    'Book/._1.jpg': HOUSEKEEPING,
  };

  /** Made by Info-ZIP, with the members in this order. */
  function zipOf(files: Files, ...flags: string[]) {
    const [cwd, path] = [plant(scratch(), files), join(scratch(), 'Book.cbz')];
    const folders = ['__MACOSX', '__MACOSX/Book'].filter((name) => fs.existsSync(join(cwd, name)));
    execFileSync('zip', ['-q', '-z', ...flags, path, ...folders, ...Object.keys(files)], {
      cwd,
      input: 'A comment',
    });
    return path;
  }
  const unzip = (...args: string[]) => execFileSync('unzip', args, { encoding: 'utf8' });
  const namesIn = (path: string) => unzip('-Z1', path).trim().split('\n');
  const folderOf = (path: string) => join(path, '..');

  it.each([[[]], [['-fz']], [['-fd']]])(
    'worthless headers go, and all else is as it was: zip %j',
    async (flags) => {
      const path = zipOf({ ...CLUTTER, ...PAGES }, ...flags);
      setAttribute(path, 'xdg.tags', 'mine');
      fs.chmodSync(path, 0o640);
      const details = () =>
        unzip('-Z', '-l', path, 'Book/[12F]*')
          .split('\n')
          .filter((line) => line.startsWith('-'));
      const [before, { sha1, ...status }] = [details(), snapshot(folderOf(path))['Book.cbz']];
      await checkedClean(folderOf(path), { inArchives: true }, () => {
        expect([namesIn(path), details()]).toEqual([Object.keys(PAGES), before]);
        expect(unzip('-t', path)).toMatch(/A comment.*No errors/s);
        expect(snapshot(folderOf(path))).toEqual({
          'Book.cbz': { ...status, sha1: expect.not.stringMatching(sha1) },
        });
      });
    },
  );

  it.each<[Extra, string[]]>([
    [{}, ['._Font', '._1.jpg', '.DS_Store']],
    [{ allowLoss: true, dsStore: true }, ['._Font']],
  ])('the rules are those of a folder: %j', async (extra, left) => {
    const path = zipOf({
      ...PAGES,
      '__MACOSX/Book/._Font': ESSENTIAL,
      '__MACOSX/Book/._1.jpg': USEFUL,
      '__MACOSX/Book/._2.jpg': HOUSEKEEPING,
      '.DS_Store': '\0\0\0\x01Bud1 and the rest',
    });
    await clean(path, { ...extra, inArchives: true });
    const hidden = namesIn(path).flatMap((name) => /(?<=^|\/)\.[^/]+$/.exec(name)?.[0] ?? []);
    expect([hidden, namesIn(path).includes('__MACOSX/Book/')]).toEqual([left, true]);
  });

  it.each<[string, Files, string[]]>([
    ['signed', { 'META-INF/CERT.RSA': 'signature' }, []],
    ['encrypted', {}, ['-P', 'secret']],
  ])('nothing changes if it is %s', async (cause, files, flags) => {
    const path = zipOf({ ...CLUTTER, ...PAGES, ...files }, ...flags);
    const before = fs.readFileSync(path);
    const { items } = await clean(path, { inArchives: true });
    expect(items).toMatchObject([
      { stays: 'sealed', notices: [{ message: expect.stringContaining(cause) }] },
    ]);
    expect(fs.readFileSync(path)).toEqual(before);
  });

  it('nothing changes without the option, which a notice names', () => {
    const path = zipOf({ ...CLUTTER, ...PAGES });
    expect(twofork(['clean', folderOf(path)]).stdout).toContain('--in-zips');
    expect(namesIn(path)).toContain('__MACOSX/');
  });

  it('the old zip is a last copy once the new one is gone', async () => {
    const path = zipOf({ ...CLUTTER, ...PAGES });
    const { batch } = (await clean(path, { inArchives: true })).summary;
    fs.rmSync(path);
    expect((await clearKeptOriginals(batch!)).lastCopies).toMatchObject([{ path }]);
  });

  it('a kill as the new zip takes its place loses nothing', async () => {
    const path = zipOf({ ...CLUTTER, ...PAGES });
    const [before, log] = [fs.readFileSync(path), join(scratch(), 'log')];
    twofork(['clean', path, '--in-zips'], { env: interposed({ log }) });
    await undoBatch();
    const calls = fs.readFileSync(log, 'utf8').trimEnd().split('\n');
    const unlink = calls.findIndex((call) => /^unlink.*Book\.cbz/.test(call)) + 1;
    const steps = process.env.EVERY_STEP ? calls.map((_, at) => at + 1) : [unlink, unlink + 1, unlink + 2];
    for (const killAt of steps) {
      twofork(['clean', path, '--in-zips'], { env: interposed({ killAt }) });
      await undoBatch().catch(() => {});
      expect([listing(folderOf(path)), fs.readFileSync(path)], `step ${killAt}`).toEqual([
        ['Book.cbz'],
        before,
      ]);
    }
  }, 120_000);
});
