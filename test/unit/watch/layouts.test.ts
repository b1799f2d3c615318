import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { undoBatch } from '../../../main/engine/history/history';
import type { Format } from '../../../main/stores/format';
import { registerFormat } from '../../../main/stores/formats';
import { decodeNativeAttributes } from '../../../main/stores/layouts/native/read';
import { afpInfo, appleDouble, dotUnderscore, finderInfo, parse, u32 } from '../../support/apple-bytes';
import { plant } from '../../support/scratch';
import { eventually, folders, NEVER, specOf, visible, watch } from '../../support/watching';
import { FONT_FORK as FORK } from '../../support/worth';

const INFO = finderInfo('LWFNASPF');

const finderDatRecord = (name: string) =>
  Buffer.concat([
    Buffer.from(String.fromCharCode(name.length) + name.padEnd(31, '\0')),
    INFO,
    u32(0xa0000000, 0xa0000100, 0, 0x7fffffff),
    Buffer.from(`${name.toUpperCase().padEnd(11)}\x01`),
  ]);

const SHELF = { name: '_shelf' };
const ROLES = { info: 'com.apple.FinderInfo', fork: 'com.apple.ResourceFork' };
/** Keeps `NAME.info` and `NAME.fork` in a folder named `_shelf`. */
const madeUp: Format = {
  id: 'shelf',
  title: 'Shelf',
  family: 'other',
  sidecars: {
    folders: [SHELF],
    find: (folder) =>
      folder.filesIn(SHELF).map((file) => {
        const [dataName, part] = file.name.split('.') as [string, keyof typeof ROLES];
        return { file, dataName, role: ROLES[part], makesFile: part === 'fork' };
      }),
    read: (files) => ({
      metadata: decodeNativeAttributes(new Map(files.map(({ role, content }) => [role, content]))),
      damage: [],
    }),
  },
};

const LAYOUTS: Record<string, Record<string, Uint8Array>> = {
  Synology: {
    '@eaDir/Font@SynoResource': appleDouble({ 9: INFO, 2: FORK }),
    '@eaDir/Font@SynoEAStream': dotUnderscore(Buffer.alloc(32), { tag: 'red' }),
  },
  Basilisk: { '.finf/Font': INFO, '.rsrc/Font': FORK },
  'PC Exchange': { 'FINDER.DAT': finderDatRecord('Font'), 'RESOURCE.FRK/FONT': FORK },
  DAVE: { 'resource.frk/Font': appleDouble({ 9: INFO, 2: FORK }) },
  'stream files': { 'Font:AFP_AfpInfo': afpInfo(INFO), 'Font:AFP_Resource': FORK },
  'a made-up layout': { '_shelf/Font.info': INFO, '_shelf/Font.fork': FORK },
};

/** What each AppleSingle file in the folder holds. Anything else is listed by name. */
function resultIn(folder: string) {
  return visible(folder).map((name) => {
    if (!name.endsWith('.as')) return name;
    const { entries } = parse(fs.readFileSync(join(folder, name)));
    return [name, String(entries[1]), String(entries[9]?.subarray(0, 8)), entries[2]?.length ?? 0];
  });
}

const font = (name = 'Font', forkLength = FORK.length) => [`${name}.as`, 'data', 'LWFNASPF', forkLength];

/** Each file comes only after the rule has dealt with the one before it, or has chosen to wait. */
async function oneByOne(
  run: ReturnType<typeof watch>,
  inbox: string,
  files: [string, string | Uint8Array][],
) {
  for (const [name, content] of files) {
    const reported = run.items.length;
    plant(inbox, { [name]: content });
    await eventually(
      () =>
        run.items.slice(reported).some(({ inputs }) => inputs.includes(join(inbox, name))) ||
        run.waiting().includes(`${name}: orphan`),
      name,
    ).toBe(true);
  }
}

describe.for(Object.keys(LAYOUTS))('%s', (layout) => {
  const sidecars = Object.entries(LAYOUTS[layout]!);
  const data: [string, string] = ['Font', 'data'];
  const start = (where: string, timing = {}, rest = {}) => {
    if (layout.includes('made-up')) onTestFinished(registerFormat(madeUp));
    const { inbox, out } = folders();
    const run = watch(specOf(inbox, where === 'out' ? out : where, { to: 'single' }, rest), timing);
    return { inbox, run, result: () => resultIn(where === 'out' ? out : inbox) };
  };

  test('into a folder, with the sidecars coming late, and only the data file included', async () => {
    const { inbox, run, result } = start('out', {}, { include: ['/Font'] });
    await oneByOne(run, inbox, [data, ...sidecars]);
    await eventually(result).toEqual([font()]);
  });

  test.for(['out', 'replace'])('with the data file coming long after its sidecars (%s)', async (where) => {
    const { inbox, run, result } = start(where, { orphan: 0 });
    await oneByOne(run, inbox, [...sidecars, data]);
    await eventually(result).toEqual([font()]);
    expect(run.status.failed.first).toEqual([]);
  });

  test('in place, with the sidecars coming late', async () => {
    const { inbox, run, result } = start('replace');
    await oneByOne(run, inbox, [data]);
    plant(inbox, Object.fromEntries(sidecars));
    await eventually(result).toEqual([font()]);
  });
});

test('in place, a file with one of its sidecars waits for a lull, in case another follows', async () => {
  const { inbox } = folders();
  plant(inbox, { Font: 'data', '.finf/Font': INFO, Pair: 'data', '._Pair': dotUnderscore(INFO) });
  for (const name of ['Font', 'Pair']) fs.utimesSync(join(inbox, name), 1e9, 1e9);
  const run = watch(specOf(inbox, 'replace', { to: 'single' }), { stall: NEVER });
  await eventually(run.written).toEqual(['Pair']);
  expect(run.waiting()).toContain('Font: settling');
});

describe('a FINDER.DAT that several files share', () => {
  const index = Buffer.concat(['Font', 'Slow'].map(finderDatRecord));

  test.for(['out', 'replace'])('holds none of them up for another (%s)', async (where) => {
    const { inbox, out } = folders();
    const result = () => resultIn(where === 'out' ? out : inbox);
    plant(inbox, { 'FINDER.DAT': index, Font: 'data', 'RESOURCE.FRK/FONT': FORK });
    const writer = fs.openSync(join(inbox, 'Slow'), 'w');
    fs.writeSync(writer, 'da');
    const run = watch(specOf(inbox, where === 'out' ? out : where, { to: 'single' }));
    await eventually(run.written).toEqual(['Font']);
    await eventually(result).toEqual(where === 'out' ? [font()] : ['FINDER.DAT', font(), 'Slow']);
    fs.writeSync(writer, 'ta');
    fs.closeSync(writer);
    await eventually(result).toEqual([font(), font('Slow', 0)]);
  });
});

test('undo brings back the copy of a sidecar that came early, whose folder had been removed', async () => {
  const { inbox, out } = folders();
  const run = watch(specOf(inbox, out, { to: 'single' }), { orphan: 0 });
  await oneByOne(run, inbox, [
    ['.finf/Font', INFO],
    ['Font', 'data'],
  ]);
  await eventually(() => visible(out)).toEqual(['Font.as']);
  await run.watcher.stop();
  await undoBatch();
  expect(visible(out)).toEqual(['.finf', '.finf/Font']);
});
