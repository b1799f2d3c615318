// An output reads back the same in its real folder. PROPERTY_RUNS=200 makes it a long trial.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { comparePaths } from '../../../main/engine/compare-paths';
import { undoBatch } from '../../../main/engine/history/history';
import { CONFLICT_POLICIES } from '../../../shared/model/options';
import { afpInfo, appleDouble, dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { convert, expectSameFiles } from '../../support/cli';
import { finderRecord, FORK, synoResource } from '../../support/layouts';
import { listing, plant, scratch } from '../../support/scratch';
import { skipFor } from '../../support/skipping';
import { HEADER, single } from '../../support/trees';

const OLD = finderInfo('OLD old ');
const needsColons = () => skipFor(process.platform === 'win32' && 'needs colons in names');

/** What each layout keeps beside a file of this name. */
const SIDECARS: Record<string, (name: string) => Record<string, Uint8Array>> = {
  dot: (name) => ({ [`._${name}`]: dotUnderscore(OLD, {}, FORK) }),
  stale: (name) => ({ [`._${name}`]: dotUnderscore(OLD) }),
  'other case': (name) => ({ [`._${name.toUpperCase()}`]: dotUnderscore(OLD, {}, FORK) }),
  percent: (name) => ({ [`%${name}`]: appleDouble({ 9: OLD }) }),
  msdos: (name) => ({ [`${name}.ADF`]: appleDouble({ 9: OLD, 2: FORK }) }),
  netatalk2: (name) => ({ [`.AppleDouble/${name}`]: appleDouble({ 4: 'old', 9: OLD }) }),
  basilisk: (name) => ({ [`.finf/${name}`]: OLD, [`.rsrc/${name}`]: FORK }),
  synology: (name) => ({ [`@eaDir/${name}@SynoResource`]: synoResource(OLD, FORK) }),
  dave: (name) => ({ [`resource.frk/${name}`]: appleDouble({ 9: OLD, 2: FORK }) }),
  'pc-exchange': (name) => ({ 'FINDER.DAT': finderRecord(name.slice(0, 31), 'OLD', OLD) }),
  streams: (name) => ({ [`${name}:AFP_AfpInfo`]: afpInfo(OLD), [`${name}:com.apple.old`]: OLD }),
};
const NAMES = ['a', 'b', 'a 2'];
const AWKWARD = [
  'a/com.apple.dock',
  'a/AFP_Resource',
  'FINDER.DAT',
  '.rsrc',
  '._a',
  'a.rsrc',
  'a (overruled)',
];

const cases = fc.record({
  sources: fc.uniqueArray(
    fc.record({
      name: fc.constantFrom(...NAMES, ...NAMES, ...AWKWARD),
      form: fc.constantFrom('single', 'single', 'holds a header', 'plain'),
    }),
    { minLength: 1, maxLength: 4, selector: ({ name }) => name },
  ),
  there: fc.array(
    fc.record({
      name: fc.constantFrom(...NAMES),
      layout: fc.constantFrom(...Object.keys(SIDECARS)),
      data: fc.constantFrom(undefined, 'data', 'other data'),
    }),
    { maxLength: 3 },
  ),
  to: fc.constantFrom('double', 'double', 'single', 'native', 'netatalk2', 'basilisk'),
  onConflict: fc.constantFrom(...CONFLICT_POLICIES),
});

test('each converted item is the same in a folder that holds any layout', async () => {
  needsColons();
  const property = fc.asyncProperty(cases, async ({ sources, there, ...options }) => {
    const [from, out] = [scratch(), scratch()];
    const paths = sources.map(({ name, form }, at) => {
      const isPlain = form === 'plain';
      const path = `${at}/${isPlain ? name.replace('/', ':') : 'file.as'}`;
      const data = form === 'holds a header' ? (HEADER as any) : 'data';
      return join(plant(from, { [path]: isPlain ? data : single(name, data) }), path);
    });
    for (const { name, layout, data } of there)
      plant(out, { ...SIDECARS[layout]!(name), ...(data && { [name]: data }) });
    const { items } = await convert(paths, out, options as any);
    for (const { source, status, outputs } of items.filter(({ status }) => status !== 'skipped')) {
      const { mismatches } = await comparePaths(source, outputs[0]!, { encoding: 'auto' });
      const reasons = mismatches.flatMap(({ reasons }) => reasons);
      expect(reasons, `${status} ${outputs[0]} in ${listing(dirname(outputs[0]!))}`).toEqual([]);
    }
    const before = listing(out);
    await convert(paths, out, options as any);
    expect(listing(out)).toEqual(before);
  });
  await fc.assert(property, {
    numRuns: Number(process.env.PROPERTY_RUNS ?? 40),
    seed: Number(process.env.PROPERTY_SEED ?? 1),
  });
});

test("an output does not take the name of its neighbour's stream file", async () => {
  needsColons();
  const from = plant(join(scratch(), 'd'), {
    '1.as': single('Prefs'),
    '2.as': single('Prefs/com.apple.dock'),
  });
  const out = scratch();
  const { named } = await convert(from, out, { to: 'double' });
  expect(named('Prefs/com.apple.dock').outputs[0]).toBe(join(out, 'd/Prefs_com.apple.dock'));
  expect(named('Prefs/com.apple.dock').notices.at(-1)!.message).toContain('not taken for a sidecar');
  await expectSameFiles(from, join(out, 'd'));
});

test.each(['double', 'zip'])(
  'a plain file with such a name gives way only to its would-be owner (%s)',
  async (to) => {
    needsColons();
    const from = plant(join(scratch(), 'd'), {
      'a.as': single('a'),
      'a:com.apple.x': '1',
      'b:com.apple.x': '2',
    });
    const { named, items } = await convert(from, scratch(), { to });
    expect(['a:com.apple.x', 'b:com.apple.x'].map((name) => named(name).notices.length)).toEqual([1, 0]);
    await expectSameFiles(from, items.find(({ source }) => source === from)!.outputs[0]!);
  },
);

test("overwriting takes along the old file's sidecars, in any layout", async () => {
  const out = plant(scratch(), { a: 'old', ...SIDECARS.basilisk!('a') });
  await convert(join(plant(scratch(), { 'a.as': single('a') }), 'a.as'), out, {
    to: 'double',
    onConflict: 'overwrite',
  });
  expect(
    listing(out).filter((path) => fs.statSync(join(out, path)).isFile() && !path.startsWith('.twofork')),
  ).toEqual(['._a', 'a']);
});

test("a folder's converted sibling is not named by the rules for its contents", async () => {
  const root = plant(scratch(), { 'Two/a.as': single('Read Me') });
  await convert(join(root, 'Two'), 'beside', { to: 'double', names: 'msdos' });
  expect(fs.readdirSync(join(root, 'Two (AppleDouble)'))).toContain('README.TXT');
});

test.each(['dot', 'macosx'] as const)(
  'a folder that only __MACOSX knows of keeps its name in place: %s',
  async (sidecar) => {
    const files = { '__MACOSX/._gone': dotUnderscore(OLD), '__MACOSX/gone/._stale': dotUnderscore(OLD) };
    const [tree, before] = [plant(scratch(), files), plant(scratch(), files)];
    await convert(tree, 'replace', { to: 'double', sidecar });
    await expectSameFiles(before, tree);
    await undoBatch();
    expect(listing(tree)).toEqual(listing(before));
  },
);
