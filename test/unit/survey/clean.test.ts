import { chmodSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { undoBatch } from '../../../main/engine/history/history';
import { startJob } from '../../../main/engine/start';
import type { JobHandle, JobRequest } from '../../../shared/model/job';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import type { CleanResult } from '../../../shared/survey/cleaning';
import {
  afpInfo,
  appleDouble,
  appleSingle,
  dates,
  dotUnderscore,
  finderInfo,
  u32,
} from '../../support/apple-bytes';
import { convert, twofork } from '../../support/cli';
import { netatalk2Header, netatalkMetadata } from '../../support/netatalk-bytes';
import { resourceFork } from '../../support/resource-bytes';
import { listing, pathIn, plant, scratch, setAttribute, snapshot } from '../../support/scratch';
import { BLANK, ESSENTIAL, FONT_FORK, HOUSEKEEPING, JUNK } from '../../support/worth';
import { CARD, clean, type Extra, type Files } from './cleaning';

const DS_STORE = '\0\0\0\x01Bud1 and the rest';
const SERVER_HEADER = netatalk2Header({ 8: dates('2001-01-01', '2002-02-02'), 15: u32(17) });
const NOTE_FORK = resourceFork([{ type: 'MPSR', id: 1005, data: Buffer.from('window') }]);

const causes = (tree: string, items: CleanResult[]) =>
  Object.fromEntries(items.flatMap(({ source, stays }) => (stays ? [[pathIn(tree, source), stays]] : [])));

/** Cleans, and checks that the dry run foretold it, that a second run does nothing, and that undo is exact. */
async function cleaned(files: Files | string, extra: Extra = {}) {
  const tree = typeof files === 'string' ? files : plant(scratch(), files);
  const before = snapshot(tree);
  const plan = await clean(tree, { ...extra, dryRun: true });
  expect(snapshot(tree)).toEqual(before);

  const { items, summary } = await clean(tree, extra);
  const byPath = (results: CleanResult[]) => results.toSorted((a, b) => a.source.localeCompare(b.source));
  const asPlanned = items.map((item) =>
    item.status === 'converted' ? { ...item, status: 'planned' as const } : item,
  );
  expect(byPath(asPlanned)).toEqual(byPath(plan.items));
  const left = listing(tree);
  const gone = Object.keys(before)
    .filter((path) => !left.includes(path))
    .sort();
  const reported = items.filter(({ status }) => status === 'converted').flatMap(({ inputs }) => inputs);
  expect([...new Set(reported)].map((path) => pathIn(tree, path)).sort()).toEqual(gone);
  expect(left.filter((path) => !(path in before))).toEqual([]);

  expect((await clean(tree, extra)).summary.batch).toBeUndefined();
  if (gone.length > 0) expect((await undoBatch(summary.batch)).leftAlone).toEqual([]);
  expect(snapshot(tree)).toEqual(before);
  return { gone, stays: causes(tree, items), items };
}

describe('what goes', () => {
  it('is housekeeping, orphans too', async () => {
    const tree = plant(scratch(), CARD);
    chmodSync(join(tree, '._game.gba'), 0o751);
    utimesSync(join(tree, '._game.gba'), 1e9, 1e9 + 0.25);
    expect(await cleaned(tree)).toMatchObject({
      gone: ['._deleted.gba', '._game.gba'],
      stays: { Font: 'essential', note: 'useful' },
    });
  });

  it('is useful metadata too, with consent and a notice', async () => {
    const { gone, stays, items } = await cleaned(CARD, { allowLoss: true });
    expect([gone, stays]).toEqual([['._deleted.gba', '._game.gba', '._note'], { Font: 'essential' }]);
    expect(items.flatMap(({ notices }) => notices).filter(({ code }) => code === 'loss')).toEqual([
      { code: 'loss', message: '"note" loses a type and creator.' },
    ]);
  });

  it('lies in any layout', async () => {
    const layouts: [Files, ...string[]][] = [
      ...['%x', 'x.rsrc', 'R.x', 'X.ADF', '._.'].map((name): [Files] => [{ [name]: HOUSEKEEPING }]),
      [{ '._x': HOUSEKEEPING, '._._x': HOUSEKEEPING }],
      [{ '__MACOSX/._x': HOUSEKEEPING, '__MACOSX/gone/._y': HOUSEKEEPING }, '__MACOSX', '__MACOSX/gone'],
      [{ '.AppleDouble/x': SERVER_HEADER, '.AppleDouble/.Parent': SERVER_HEADER }, '.AppleDouble'],
      [
        { '@eaDir/x@SynoEAStream': HOUSEKEEPING, '@eaDir/y@SynoResource': appleDouble({ 9: BLANK }) },
        '@eaDir',
      ],
      [{ '.finf/x': BLANK, '.finf/gone': BLANK, '.rsrc/x': '' }, '.finf', '.rsrc'],
      [{ 'resource.frk/x': HOUSEKEEPING }, 'resource.frk'],
      [{ 'x:com.apple.quarantine': '0081', 'x:AFP_AfpInfo': afpInfo(BLANK) }],
    ];
    const tree = scratch();
    const going = layouts.flatMap(([sidecars, ...folders], at) => {
      plant(join(tree, `${at}`), { x: 'data', ...sidecars });
      return [...Object.keys(sidecars), ...folders].map((path) => `${at}/${path}`);
    });
    expect((await cleaned(tree)).gone).toEqual(going.sort());
  });

  it("is a link's header, and never the link or what it leads to", async () => {
    const tree = plant(scratch(), { '._link': HOUSEKEEPING, x: 'data' });
    const outside = plant(scratch(), CARD);
    symlinkSync(outside, join(tree, 'link'));
    symlinkSync(join(outside, '._game.gba'), join(tree, '._x'));
    expect((await cleaned(tree)).gone).toEqual(['._link']);
  });

  it('is the spare header of a file whose other one stays', async () => {
    const files = { x: '', '@eaDir/x@SynoResource': ESSENTIAL, '@eaDir/x@SynoEAStream': HOUSEKEEPING };
    expect(await cleaned(files)).toMatchObject({
      gone: ['@eaDir/x@SynoEAStream'],
      stays: { x: 'essential' },
    });
  });

  it('is a real .DS_Store, on request', async () => {
    const files = {
      '.DS_Store': DS_STORE,
      '._.DS_Store': dotUnderscore(finderInfo(' '.repeat(8))),
      'a/.DS_Store': 'mine',
    };
    expect((await cleaned(files)).gone).toEqual(['._.DS_Store']);
    expect((await cleaned(files, { dsStore: true })).gone).toEqual(['.DS_Store', '._.DS_Store']);
  });

  it('is a folder that held only orphans, unless it was empty or has metadata', async () => {
    const orphan = HOUSEKEEPING;
    const tree = plant(scratch(), {
      'a/b/._gone': orphan,
      'empty/': '',
      'served/.AppleDouble/.Parent': SERVER_HEADER,
      'labelled/._gone': orphan,
      '._labelled': dotUnderscore(finderInfo('\0'.repeat(8), 0x0c)),
      'tagged/._gone': orphan,
      '@eaDir/y@SynoEAStream': orphan,
      '@eaDir/y/SYNOPHOTO_THUMB_M.jpg': 'thumbnail',
      '.AppleDouble/': '',
    });
    setAttribute(join(tree, 'tagged'), 'xdg.tags', 'mine');
    const { items } = await cleaned(tree);
    const folders = items
      .filter(({ what }) => what === 'emptied-folder')
      .map(({ source }) => pathIn(tree, source));
    expect(folders.sort()).toEqual(['a', 'a/b', 'served/.AppleDouble']);
  });
});

describe('even with consent, what stays', () => {
  it.each<[string, Files, Record<string, string>]>([
    [
      'look-alikes',
      { '._x': 'my notes', '%x': '', 'x.rsrc': FONT_FORK, '.rsrc/.gitkeep': '', '.finf/y': 'text' },
      {},
    ],
    ['a look-alike alone', { '._x': 'my notes' }, {}],
    ['an empty file', { '._x': '' }, {}],
    ['AppleSingle under the name of a header', { '._x': appleSingle({ 1: 'data' }) }, {}],
    ['a header under a name of no convention', { sample: HOUSEKEEPING }, {}],
    ['a damaged header', { '._x': HOUSEKEEPING.subarray(0, 100) }, { x: 'damaged' }],
    [
      'a broken resource map',
      { '._x': dotUnderscore(BLANK, {}, NOTE_FORK.subarray(0, 280)) },
      { x: 'damaged' },
    ],
    ['an orphan with a fork', { '._y': dotUnderscore(BLANK, JUNK, NOTE_FORK) }, { '._y': 'essential' }],
    ["a font's type", { '.rsrc/x': FONT_FORK, '.finf/x': finderInfo('LWFNASPF') }, { x: 'essential' }],
    ['a layout that is not read', { '.resource/x': 'fork' }, { '.resource/x': 'unread' }],
  ])('is %s', async (_, sidecars, stays) => {
    const tree = plant(scratch(), { x: 'data', ...sidecars });
    const before = listing(tree);
    const { items } = await clean(tree, { allowLoss: true });
    expect([listing(tree), causes(tree, items)]).toEqual([before, stays]);
  });

  it("is a fork that did not fit a program's attributes, or that a server serves", async () => {
    const header = dotUnderscore(BLANK, {}, NOTE_FORK);
    const tree = plant(scratch(), {
      program: 'data',
      '._program': header,
      served: 'data',
      '._served': header,
    });
    setAttribute(join(tree, 'program'), 'com.apple.FinderInfo', finderInfo('APPLmine'));
    setAttribute(join(tree, 'served'), 'org.netatalk.Metadata', netatalkMetadata({ 9: finderInfo() }));
    const { gone, stays } = await cleaned(tree, { allowLoss: true });
    expect([gone, stays]).toEqual([[], { program: 'essential', served: 'in-use' }]);
  });

  /** Acts between the judging and the removing. */
  async function interrupted(tree: string, act: (job: JobHandle) => void) {
    const items: CleanResult[] = [];
    const request = { action: 'clean', paths: [tree], destination: { mode: 'replace' }, origin: 'command' };
    const job = startJob({ ...request, options: DEFAULT_OPTIONS } as JobRequest, (event) => {
      if (event.type === 'planned') act(job);
      if (event.type === 'items') items.push(...(event.results as CleanResult[]));
    });
    return { summary: await job.done, items };
  }

  it('is a header that changed after it was judged', async () => {
    const tree = plant(scratch(), CARD);
    const { items } = await interrupted(tree, () => writeFileSync(join(tree, '._game.gba'), ESSENTIAL));
    expect(items.find(({ name }) => name === 'game.gba')).toMatchObject({
      error: { code: 'source-changed' },
    });
    expect(readFileSync(join(tree, '._game.gba'))).toEqual(ESSENTIAL);
    expect(listing(tree)).not.toContain('._deleted.gba');
  });

  it('is everything, once the job is cancelled', async () => {
    const tree = plant(scratch(), CARD);
    const { summary } = await interrupted(tree, (job) => job.cancel());
    expect(summary).toMatchObject({
      cancelled: true,
      batch: undefined,
      counts: { cancelled: 2, skipped: 2 },
    });
    expect(listing(tree)).toEqual(Object.keys(CARD).sort());
  });
});

it('keeps a header whose carrier alone holds a name, or keeps data from passing for a wrapper', async () => {
  const out = scratch();
  const source = plant(scratch(), {
    'What?': 'data',
    'y.as': appleSingle({ 3: 'y', 1: appleSingle({ 1: 'inner' }) }),
  });
  await convert(
    listing(source).map((name) => join(source, name)),
    out,
    { to: 'double', names: 'windows' },
  );
  expect(Object.values((await cleaned(out)).stays)).toEqual(['useful', 'useful']);
});

describe('an index that several files share', () => {
  function record(name: string, info: Buffer) {
    const bytes = Buffer.alloc(92);
    bytes.write(String.fromCharCode(name.length) + name);
    info.copy(bytes, 32);
    bytes.write(name.padEnd(11), 80);
    return bytes;
  }
  const disk = (...records: Buffer[]) => ({ A: 'data', B: 'data', 'FINDER.DAT': Buffer.concat(records) });

  it('goes only with every live record', async () => {
    const mixed = disk(record('A', BLANK), record('B', finderInfo()));
    expect(await cleaned(mixed)).toMatchObject({ gone: [], stays: { A: 'shared', B: 'useful' } });
    expect((await cleaned(mixed, { allowLoss: true })).gone).toEqual(['FINDER.DAT']);
  });

  it('counts as one header, however many files it serves', () => {
    const tree = plant(scratch(), disk(record('A', BLANK), record('B', finderInfo())));
    const { summary } = twofork(['clean', tree, '--allow-loss', '--json']);
    expect(summary.removed).toMatchObject({ headers: 1, useful: 1 });
  });

  it('stays when only one of its files is named', async () => {
    const tree = plant(scratch(), disk(record('A', finderInfo()), record('B', finderInfo())));
    expect((await clean(join(tree, 'A'), { allowLoss: true })).items).toMatchObject([{ stays: 'shared' }]);
  });
});

describe('a request', () => {
  const files = Object.fromEntries(
    ['._in', 'in/._a', 'in/._b', 'in/sub/._c', '__MACOSX/in/._d', '._out'].map((path) => [
      path,
      HOUSEKEEPING,
    ]),
  );
  const data = { 'in/a': '', 'in/b': '', 'in/sub/c': '', 'in/d': '' };

  it.each<[string, Pick<JobRequest, 'only' | 'except'>, string[]]>([
    ['in', {}, ['._in', '__MACOSX/in/._d', 'in/._a', 'in/._b', 'in/sub/._c']],
    ['in/a', {}, ['in/._a']],
    ['in/._a', {}, ['in/._a']],
    ['__MACOSX', {}, ['__MACOSX/in/._d']],
    ['in', { only: ['in/a', 'in/sub/._c', '__MACOSX/in/._d'] }, ['__MACOSX/in/._d', 'in/._a', 'in/sub/._c']],
    ['in', { except: ['in/a', 'in/sub'] }, ['._in', '__MACOSX/in/._d', 'in/._b']],
  ])('for %s with %j takes only what it names', async (path, { only, except }, going) => {
    const tree = plant(scratch(), { ...files, ...data });
    const at = (name: string) => join(tree, name);
    const { items } = await clean(at(path), { only: only?.map(at), except: except?.map(at), dryRun: true });
    const headers = items.filter(({ what }) => what === 'header').flatMap(({ inputs }) => inputs);
    expect(headers.sort()).toEqual(going.map(at));
  });

  it('says that it does not follow a link to a folder', async () => {
    const link = join(scratch(), 'card');
    symlinkSync(plant(scratch(), CARD), link);
    expect((await clean(link)).items).toMatchObject([{ kind: 'link', status: 'skipped' }]);
  });

  it("pairs a header whose name differs in case from its file's", async () => {
    const tree = plant(scratch(), { Program: 'data', '._PROGRAM': dotUnderscore(BLANK, {}, NOTE_FORK) });
    expect(causes(tree, (await clean(tree)).items)).toEqual({ Program: 'useful' });
  });

  it('fails alone for a path that is not there', async () => {
    const tree = plant(scratch(), CARD);
    const { summary } = await clean([join(tree, 'typo'), tree]);
    expect(summary.counts).toMatchObject({ failed: 1, converted: 2 });
  });
});
