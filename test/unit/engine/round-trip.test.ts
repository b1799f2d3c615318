import { readFileSync, renameSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { ConvertOptions } from '../../../shared/model/options';
import {
  appleDouble,
  appleSingle,
  dates,
  dotUnderscore,
  finderInfo,
  hex,
  parse,
} from '../../support/apple-bytes';
import { attempt, convert, noticeCodes } from '../../support/cli';
import { attributesOf, listing, plant, scratch, setAttribute } from '../../support/scratch';

/** Converts a folder through each step in turn, and returns the last output. */
async function chain(folder: string, ...steps: Partial<ConvertOptions>[]) {
  let current = folder;
  for (const options of steps) {
    const next = scratch();
    await convert(current, next, options, { mirror: true });
    current = next;
  }
  return current;
}

const only = (folder: string) => parse(readFileSync(join(folder, listing(folder)[0]!)));
const THROUGH_ALL = [{ to: 'double' }, { to: 'native' }, { to: 'single' }] as const;
const bytes = (maxLength: number) =>
  fc.uint8Array({ maxLength, size: 'max' }).map((array) => Buffer.from(array));
// A leading 0xff keeps a random fork from passing for a resource map.
const fork = fc
  .oneof(bytes(40), bytes(9000))
  .map((content) => (content.length > 0 ? content.fill(0xff, 0, 1) : content));

const step = fc.oneof(
  fc.record({ to: fc.constant('single'), header: fc.constantFrom('2', '1', 'draft') }),
  fc.record({
    to: fc.constant('double'),
    header: fc.constantFrom('2', '2', '1', 'draft'),
    sidecar: fc.constantFrom('dot', 'percent', 'rsrc', 'prodos', 'msdos', 'macosx'),
  }),
  fc.record({
    to: fc.constant('native'),
    names: fc.constantFrom('auto', 'windows', 'unix-ascii', 'iso9660'),
  }),
) as fc.Arbitrary<Partial<ConvertOptions>>;

describe('any chain of conversions', () => {
  const original = fc.record({
    dialect: fc.constantFrom(
      {},
      {},
      ...['Macintosh', 'ProDOS', 'MS-DOS', 'Unix', 'VAX VMS', ''].map((home) => ({
        version: 1 as const,
        home,
      })),
      ...['mac', 'pdos', 'mdos', 'unix'].map((home) => ({ version: 'draft' as const, home })),
    ),
    name: fc.oneof(
      fc.string({ unit: 'grapheme', minLength: 1 }).map((name) => Buffer.from(name)),
      bytes(300),
    ),
    data: fc.oneof(bytes(100), fc.constant(appleSingle({ 1: 'nested' }))),
    resource: fork,
    info: fc.option(fc.uint8Array({ minLength: 32, maxLength: 32 }).map((array) => Buffer.from(array))),
    others: fc.uniqueArray(
      fc.tuple(
        fc.constantFrom(4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15, 16, 100, 0x8001, 0xd446),
        fc.oneof(
          bytes(20),
          fc
            .constantFrom(12, 16, 32)
            .chain((length) => fc.uint8Array({ minLength: length, maxLength: length })),
        ),
      ),
      { selector: ([id]) => id },
    ),
  });

  it('returns every entry byte for byte', async () => {
    await fc.assert(
      fc.asyncProperty(original, fc.array(step, { minLength: 1, maxLength: 3 }), async (file, steps) => {
        const { version = 2 } = file.dialect as { version?: unknown };
        const entries: [number, Uint8Array][] = [[1, file.data], [3, file.name], ...file.others];
        if (file.resource.length > 0) entries.push([2, file.resource]);
        if (file.info && version !== 'draft') entries.push([9, file.info]);
        const source = appleSingle(entries, file.dialect);
        const end = await chain(plant(scratch(), { 'in.as': source }), ...steps, {
          to: 'single',
          header: String(version) as '2',
        });
        const expected = parse(source).entries;
        // An entry with the carrier's own id travels inside the carrier.
        if (version === 'draft') delete expected[0xd446];
        expect(only(end).entries).toMatchObject(expected);
        expect(readFileSync(join(end, listing(end)[0]!)).subarray(4, version === 'draft' ? 10 : 24)).toEqual(
          source.subarray(4, version === 'draft' ? 10 : 24),
        );
      }),
      { numRuns: Number(process.env.RUNS ?? 120) },
    );
  });

  it('returns every attribute byte for byte', async () => {
    const name = fc
      .string({ unit: 'grapheme', minLength: 1, maxLength: 12 })
      .filter((text) => !text.includes('\0') && Buffer.byteLength(text) < 128);
    await fc.assert(
      fc.asyncProperty(
        fc.dictionary(name, fc.oneof(bytes(30), bytes(5000)), { maxKeys: 6 }),
        fork,
        fc.array(step, { maxLength: 3 }),
        async (attributes, resource, steps) => {
          const header = dotUnderscore(finderInfo(), attributes, resource);
          const end = await chain(plant(scratch(), { file: 'data', '._file': header }), ...steps, {
            to: 'double',
          });
          const back = parse(readFileSync(join(end, '._file')));
          expect(back.attributes).toEqual(parse(header).attributes);
          expect(back.entries).toEqual(parse(header).entries);
        },
      ),
      { numRuns: Number(process.env.RUNS ?? 60) },
    );
  });
});

describe('the carrier', () => {
  const RICH = {
    3: 'Notes',
    4: 'A comment',
    8: dates('1991-05-13', '1997-07-26'),
    9: finderInfo(),
    0x80001234: 'private',
    2: 'fork',
    1: 'data',
  };
  const rich = () => plant(scratch(), { 'Notes.as': appleSingle(RICH) });

  it('is one attribute in a two-entry ._ file and in native storage, and a private entry elsewhere', async () => {
    const pair = parse(readFileSync(join(await chain(rich(), { to: 'double' }), '._Notes')));
    expect(pair.ids).toEqual([9, 2]);
    expect(Object.keys(pair.attributes)).toEqual(['org.twofork.entries']);
    const native = attributesOf(join(await chain(rich(), { to: 'native' }), 'Notes'));
    expect(Object.keys(native).sort()).toEqual([
      'com.apple.FinderInfo',
      'com.apple.ResourceFork',
      'org.twofork.entries',
    ]);
    expect(only(await chain(rich(), { to: 'single', header: '1' })).ids).toContain(0x8054464b);
    expect(only(await chain(rich(), { to: 'single', header: 'draft' })).ids).toEqual([
      3, 4, 7, 8, 0xd446, 2, 1,
    ]);
  });

  it('leaves no trace after a full circle', async () => {
    expect(only(await chain(rich(), ...THROUGH_ALL)).entries).toEqual(parse(appleSingle(RICH)).entries);
  });

  it('is not written when the target shows everything', async () => {
    const pair = plant(scratch(), { a: 'data', '._a': dotUnderscore(finderInfo(), { note: 'x' }, 'fork') });
    const single = await chain(pair, { to: 'single' });
    expect(only(single).ids).toEqual([3, 8, 9, 2, 1]);
    expect(Object.keys(attributesOf(join(await chain(single, { to: 'native' }), 'a')))).not.toContain(
      'org.twofork.entries',
    );
    expect(readFileSync(join(await chain(single, { to: 'double' }), '._a'))).toEqual(
      readFileSync(join(pair, '._a')),
    );
  });

  it('gives way to a new name, a new date and new Finder info', async () => {
    const native = await chain(plant(scratch(), { 'x.as': appleSingle({ ...RICH, 3: 'Q1/Q2' }) }), {
      to: 'native',
    });
    const edited = join(native, 'Plans');
    renameSync(join(native, 'Q1:Q2'), edited);
    writeFileSync(edited, 'new data');
    utimesSync(edited, new Date('2020-02-02'), new Date('2020-02-02'));
    setAttribute(edited, 'com.apple.FinderInfo', finderInfo('TEXTR*ch'));
    expect(only(await chain(native, { to: 'single' })).entries).toEqual(
      parse(
        appleSingle({
          ...RICH,
          3: 'Plans',
          1: 'new data',
          8: dates('1991-05-13', '2020-02-02'),
          9: finderInfo('TEXTR*ch'),
        }),
      ).entries,
    );
  });

  it('keeps a stale real name while the name on disk names the output', async () => {
    const pair = plant(scratch(), { new: '', '%new': appleDouble({ 3: 'old', 9: finderInfo() }) });
    const single = await chain(pair, { to: 'single' });
    expect(listing(single)).toEqual(['new.as']);
    expect(only(single).entries[3]!.toString()).toBe('new');
    expect(listing(await chain(single, { to: 'double' }))).toEqual(['._new', 'new']);
  });

  it('takes the attributes that macOS would refuse in a block', async () => {
    const attributes = Object.fromEntries([
      ...Array.from({ length: 300 }, (_, at) => [`a${at}`, `${at}`]),
      ['n'.repeat(200), 'long'],
    ]);
    const source = plant(scratch(), { f: '', '._f': dotUnderscore(finderInfo(), attributes) });
    const written = parse(
      readFileSync(join(await chain(source, { to: 'native' }, { to: 'double' }), '._f')),
    ).attributes;
    expect(Object.keys(written)).toHaveLength(256);
    expect(written['org.twofork.entries']!.includes('n'.repeat(200) + 'long')).toBe(true);
  });

  it('is damage when it is spoilt', async () => {
    const native = await chain(rich(), { to: 'native' });
    setAttribute(
      join(native, 'Notes'),
      'org.twofork.entries',
      attributesOf(join(native, 'Notes'))['org.twofork.entries']!.subarray(0, -1),
    );
    const { items } = await attempt(join(native, 'Notes'), scratch(), { to: 'single' });
    expect(items[0]!.error).toMatchObject({ code: 'damaged', message: expect.stringContaining('carrier') });
  });

  it('can be turned off: the plan then lists each loss, and replacing needs consent', async () => {
    const folder = rich();
    const options = { to: 'native', carry: false } as const;
    const plan = await convert(join(folder, 'Notes.as'), scratch(), options, { dryRun: true });
    expect(plan.items[0]!.notices.map(({ message }) => message.split(':')[0])).toEqual([
      'Loses entry 4 (comment)',
      'Loses entry 8 (dates)',
      'Loses entry 0x80001234 (private)',
    ]);
    expect((await attempt(folder, 'replace', options)).named('Notes').error!.code).toBe('loss-refused');
    expect(listing(folder)).toEqual(['Notes.as']);
    expect(
      noticeCodes((await convert(folder, 'replace', { ...options, allowLoss: true })).named('Notes')),
    ).toContain('loss');
    expect(Object.keys(attributesOf(join(folder, 'Notes')))).toEqual([
      'com.apple.FinderInfo',
      'com.apple.ResourceFork',
    ]);
  });
});

describe('older generations, for the programs that read newer ones', () => {
  const prodos = () =>
    plant(scratch(), {
      'a.as': appleSingle(
        { 7: hex('af15 0d1e af15 0d1f 00c3 0004 00000000'), 1: 'x' },
        { version: 1, home: 'ProDOS' },
      ),
    });

  it('gives version 2 the dates and ProDOS info of entry 7', async () => {
    const { entries } = only(await chain(prodos(), { to: 'single' }));
    expect(entries[8]).toEqual(dates('1987-08-21T13:30Z', '1987-08-21T13:31Z'));
    expect(entries[11]).toEqual(hex('00c3 0004 00000000'));
  });

  it('gives a Mac the type and the date that a ProDOS file stands for', async () => {
    const native = join(await chain(prodos(), { to: 'native' }), 'a');
    expect(attributesOf(native)['com.apple.FinderInfo']).toEqual(finderInfo('TEXTpdos'));
    expect(statSync(native).mtime.toISOString()).toBe('1987-08-21T13:31:00.000Z');
  });

  it('sets a date before 1970', async () => {
    const native = await chain(
      plant(scratch(), { 'a.as': appleSingle({ 8: dates('1956-08-27', '1956-08-27') }) }),
      { to: 'native' },
    );
    expect(statSync(join(native, 'a')).mtime.toISOString()).toBe('1956-08-27T00:00:00.000Z');
  });
});
