import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { clearKeptOriginals, listBatches, undoBatch } from '../../../main/engine/history/history';
import type { ConvertOptions } from '../../../shared/model/options';
import { afpInfo, appleDouble, appleSingle, dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { attempt, convert } from '../../support/cli';
import { finderDat, finderRecord, synoResource } from '../../support/layouts';
import { latin, resourceFork } from '../../support/resource-bytes';
import { attributesOf, listing, plant, scratch, setAttribute } from '../../support/scratch';
import { single } from '../../support/trees';

const NAMES = ['A', 'B', 'C'];
const codesOf = (name: string) => `TYP${name}crt${name}`;
const infoOf = (name: string) => finderInfo(codesOf(name));
const forkOf = (name: string) => resourceFork([{ type: 'note', id: 1, data: latin(`fork of ${name}`) }]);
const headerOf = (name: string) => appleDouble({ 9: infoOf(name), 2: forkOf(name) });
const each = (files: (name: string) => object) => (tree: string) =>
  plant(tree, Object.assign({}, ...NAMES.map((name) => ({ [name]: 'data', ...files(name) }))));

const pcExchange =
  (nameOf: (name: string) => string, hasForks = true) =>
  (tree: string) =>
    plant(each((name) => (hasForks ? { [`RESOURCE.FRK/${name}`]: forkOf(name) } : {}))(tree), {
      'FINDER.DAT': finderDat(NAMES.map((name) => finderRecord(nameOf(name), name, infoOf(name)))),
    });
const longNames = pcExchange((name) => `Long ${name}`);

const LAYOUTS: Record<string, (tree: string) => unknown> = {
  'PC Exchange': longNames,
  'PC Exchange without forks': pcExchange((name) => `Long ${name}`, false),
  'PC Exchange with short names': pcExchange((name) => name, false),
  dot: each((name) => ({ [`._${name}`]: dotUnderscore(infoOf(name), {}, forkOf(name)) })),
  percent: each((name) => ({ [`%${name}`]: headerOf(name) })),
  macosx: each((name) => ({ [`__MACOSX/._${name}`]: headerOf(name) })),
  netatalk2: each((name) => ({ [`.AppleDouble/${name}`]: headerOf(name) })),
  dave: each((name) => ({ [`resource.frk/${name}`]: headerOf(name) })),
  synology: each((name) => ({ [`@eaDir/${name}@SynoResource`]: synoResource(infoOf(name), forkOf(name)) })),
  basilisk: each((name) => ({ [`.finf/${name}`]: infoOf(name), [`.rsrc/${name}`]: forkOf(name) })),
  'stream files': each((name) => ({
    [`${name}:AFP_AfpInfo`]: afpInfo(infoOf(name)),
    [`${name}:AFP_Resource`]: forkOf(name),
  })),
  single: each((name) => ({ [name]: appleSingle({ 9: infoOf(name), 2: forkOf(name), 1: 'data' }) })),
  native(tree) {
    each(() => ({}))(tree);
    for (const name of NAMES) {
      setAttribute(join(tree, name), 'com.apple.FinderInfo', infoOf(name));
      setAttribute(join(tree, name), 'com.apple.ResourceFork', forkOf(name));
    }
  },
};

/** Every byte of the files and attributes under a folder, read without Twofork. Journals hold no metadata. */
function bytesUnder(root: string): string {
  const files = listing(root)
    .map((name) => join(root, name))
    .filter((path) => !/\.(json|jsonl|txt)$/.test(path) && fs.statSync(path).isFile());
  return files.flatMap((path) => [fs.readFileSync(path), ...Object.values(attributesOf(path))]).join();
}

const file = fc.option(fc.constantFrom(...NAMES), { nil: undefined, freq: 2 });
const to = fc.constantFrom('single', 'double', 'native', 'netatalk2', 'basilisk', 'macbinary');
const replacing = fc.record({ act: fc.constant('replace'), file, to });
const replacingOne = replacing.filter((each) => each.file !== undefined);
const step = fc.oneof(replacing, fc.record({ act: fc.constant('clean'), file, allowLoss: fc.boolean() }), {
  arbitrary: fc.record({ act: fc.constantFrom('undo', 'clear'), batch: fc.nat(5) }),
  weight: 3,
});

it.each(Object.keys(LAYOUTS))(
  'no order of replace, clean, undo and clear loses metadata: %s',
  async (layout) => {
    const steps = fc.tuple(
      replacingOne,
      step.filter((each) => !('batch' in each)),
      fc.array(step, { minLength: 4 }),
    );
    const property = fc.asyncProperty(steps, async (sequence) => {
      const home = process.env.TWOFORK_HOME!;
      fs.rmSync(join(home, 'history'), { recursive: true, force: true });
      const tree = join(scratch(), 'tree');
      LAYOUTS[layout]!(tree);
      const atFirst = bytesUnder(tree);
      let expected = NAMES;
      for (const { act, file, to, allowLoss, batch } of sequence.flat() as any[]) {
        const named = fs
          .readdirSync(tree)
          .find((name) => new RegExp(`^(Long )?${file}(\\.\\w+)?$`).test(name));
        const path = join(tree, named ?? '');
        const batches = listBatches().filter(({ canUndo }) => canUndo);
        if (act === 'replace') await attempt(path, 'replace', { to });
        else if (act === 'clean') {
          const { items } = await attempt(path, 'replace', { allowLoss }, { action: 'clean' });
          const lost = items.filter(({ notices }) => notices.some(({ code }) => code === 'loss'));
          expected = expected.filter((name) => !lost.some((item) => item.name.endsWith(name)));
        } else if (batches.length > 0)
          await (act === 'undo' ? undoBatch : clearKeptOriginals)(batches[batch % batches.length]!.id);
        const bytes = bytesUnder(tree) + bytesUnder(home);
        const marks = expected.flatMap((name) => [codesOf(name), `fork of ${name}`]);
        expect(marks.filter((mark) => atFirst.includes(mark) && !bytes.includes(mark))).toEqual([]);
      }
    });
    const numRuns = Number(process.env.PROPERTY_RUNS ?? (layout.startsWith('PC') ? 12 : 3));
    await fc.assert(property, { seed: 1984, numRuns });
  },
  300_000,
);

describe('an index that several files share', () => {
  const replace = async (path: string, to: ConvertOptions['to'] = 'single') =>
    (await convert(path, 'replace', { to })).summary.batch!;

  it.each(['single', 'native', 'zip'] as const)('is needed to undo a conversion to %s', async (to) => {
    const tree = longNames(scratch());
    const first = await replace(join(tree, 'B'), to);
    const second = await replace(tree, to === 'zip' ? 'single' : to);
    expect((await undoBatch(first)).leftAlone).toMatchObject([
      { reason: expect.stringContaining('FINDER.DAT') },
    ]);
    await undoBatch(second);
    expect(await undoBatch(first)).toMatchObject({ restored: 1, leftAlone: [] });
  });

  it("is not cleared while it is the last holder of an earlier batch's record", async () => {
    const tree = longNames(scratch());
    const first = await replace(join(tree, 'B'));
    const second = await replace(tree);
    fs.rmSync(join(tree, 'Long B.as'));
    expect((await clearKeptOriginals(second)).lastCopies).toMatchObject([{ path: join(tree, 'FINDER.DAT') }]);
    await undoBatch(second);
    await undoBatch(first);
    expect(listing(tree)).toEqual(expect.arrayContaining(['B', 'FINDER.DAT']));
  });
});

describe('an earlier output that a newer one replaced', () => {
  async function lastCopiesAfter(change: (source: string) => void, to: ConvertOptions['to']) {
    const [source, out] = [join(plant(scratch(), { scan: single('scan', 'first') }), 'scan'), scratch()];
    fs.utimesSync(source, 1e9, 1e9);
    const { items } = await convert(source, out, { to: 'single' });
    change(source);
    const { summary } = await convert(source, out, { to }, { supersede: { [source]: items[0]!.outputs } });
    return (await clearKeptOriginals(summary.batch!)).lastCopies.map(({ kept }) =>
      fs.readFileSync(kept, 'utf8'),
    );
  }

  it.each([1e9, 2e9])('is a last copy when its source is another file now, of the time %d', async (time) => {
    const swap = (source: string) => {
      fs.writeFileSync(source, single('scan', 'other'));
      fs.utimesSync(source, time, time);
    };
    expect(await lastCopiesAfter(swap, 'single')).toEqual([expect.stringContaining('first')]);
  });

  it('is cleared when its source is as it was', async () => {
    expect(await lastCopiesAfter(() => {}, 'double')).toEqual([]);
  });
});

it('keeps an original whose output was overwritten, and then cleared by force', async () => {
  const tree = plant(scratch(), { 'a.as': single('a', 'first') });
  const replace = async () =>
    (await convert(join(tree, 'a.as'), 'replace', { to: 'native', onConflict: 'overwrite' })).summary.batch!;
  const first = await replace();
  plant(tree, { 'a.as': single('a', 'other') });
  await clearKeptOriginals(await replace(), { force: true });
  expect((await clearKeptOriginals(first)).lastCopies).toMatchObject([{ path: join(tree, 'a.as') }]);
});
