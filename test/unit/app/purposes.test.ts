import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Queue } from '../../../main/app/queue/queue';
import { formatSummaries, targetOf } from '../../../main/stores/formats';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { nextStep } from '../../../shared/purposes/next-step';
import {
  choicesFor,
  GENTLE_CLEANING,
  PURPOSE_IDS,
  purposeOf,
  purposes,
  withTarget,
} from '../../../shared/purposes/purposes';
import { appleSingle, dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { listing, plant, scratch } from '../../support/scratch';

const CLUTTER = dotUnderscore(Buffer.alloc(32), { 'com.apple.quarantine': '0081;0;Safari;' });
const FONT = { Font: '', '._Font': dotUnderscore(finderInfo('FFILDMOV'), {}, 'glyphs') };
const PROGRAM = { Game: '', '._Game': dotUnderscore(finderInfo('APPLGAME'), {}, 'code') };
const TAGGED = { Letter: 'text', '._Letter': dotUnderscore(finderInfo()) };
const OPENS = { 'a.txt': 'text', '._a.txt': TAGGED['._Letter'] };
const PHOTOS = { 'a.jpg': 'a', '._a.jpg': CLUTTER, 'b.jpg': 'b', '._b.jpg': CLUTTER };

async function listed(files: Record<string, string | Uint8Array>, options = {}) {
  const folder = join(scratch(), 'card');
  plant(folder, files);
  const choices = { options: { ...DEFAULT_OPTIONS, ...options }, destination: { mode: 'beside' as const } };
  const queue = new Queue(choices, (error) => expect.unreachable(String(error)));
  const step = async (act: () => unknown) => {
    await act();
    await vi.waitUntil(() => queue.status().phase === 'idle', { timeout: 60_000, interval: 5 });
    return queue.status();
  };
  const status = await step(() => queue.add([folder]));
  return { folder, queue, step, advice: nextStep(status, purposeOf(choices, false), formatSummaries()) };
}

test.each([true, false])('every purpose loses nothing and replaces nothing (on a Mac: %s)', (onMac) => {
  const risky = {
    ...DEFAULT_OPTIONS,
    carry: false,
    allowLoss: true,
    drop: ['x'],
    encoding: 'mac-greek' as const,
  };
  for (const id of PURPOSE_IDS.filter((each) => each !== 'clean' && each !== 'export')) {
    const { options, destination } = choicesFor(
      { id },
      { options: risky, destination: { mode: 'replace' } },
      onMac,
    );
    expect(options).toEqual({
      ...DEFAULT_OPTIONS,
      ...purposes(onMac)[id].options,
      to: options.to,
      encoding: 'mac-greek',
    });
    expect([destination.mode, targetOf(options.to).lossless]).toEqual(['beside', true]);
    expect(purposeOf({ options }, onMac)).toBe(id);
  }
});

test('a chosen folder is kept for another purpose, unless it is an emulator’s or a server’s', () => {
  const destination = { mode: 'folder' as const, path: '/chosen' };
  const after = (to: string) =>
    choicesFor({ id: 'send' }, { options: { ...DEFAULT_OPTIONS, to }, destination }, false);
  expect(['single', 'samba'].map((to) => after(to).destination.mode)).toEqual(['folder', 'beside']);
});

test('what a purpose adds goes with it, and the user’s own patterns stay', () => {
  const own = {
    options: { ...DEFAULT_OPTIONS, exclude: ['*.bak'] },
    destination: { mode: 'beside' as const },
  };
  const emulator = choicesFor({ id: 'emulator', to: 'hfs' }, own, false);
  expect(emulator.options).toMatchObject({
    to: 'hfs',
    guessTypes: true,
    exclude: ['*.bak', '.git', '.hg', '.svn'],
  });
  expect(withTarget('basilisk', emulator.options)).toEqual({ ...emulator.options, to: 'basilisk' });
  expect(withTarget('zip', emulator.options)).toEqual({ ...own.options, to: 'zip' });
  expect(choicesFor({ id: 'send' }, emulator, false).options).toEqual({ ...own.options, to: 'zip' });
  expect(choicesFor({ id: 'clean' }, emulator, false)).toEqual(own);
});

test.each([
  ['stale headers alone', { '._gone': CLUTTER }, {}, 'nothing', 'clean'],
  ['a font that shows as 0 bytes', FONT, {}, 'same-form', 'export'],
  ['a program, to pairs', PROGRAM, {}, 'same-form', 'emulator'],
  ['a text with no extension', TAGGED, {}, 'same-form', 'export'],
  ['a text that opens', OPENS, {}, 'same-form', 'archive'],
  ['clutter, to pairs', PHOTOS, {}, 'same-form', 'clean'],
  ['clutter, to a zip', PHOTOS, { to: 'zip' }, 'work', 'clean'],
  ['clutter among tagged files', { ...TAGGED, 'a.jpg': 'a', '._a.jpg': CLUTTER }, {}, 'same-form', 'clean'],
  ['a Netatalk share', { Font: '', '.AppleDouble/Font': FONT['._Font'] }, {}, 'work', 'share'],
  [
    'a Netatalk share, to Samba',
    { Font: '', '.AppleDouble/Font': FONT['._Font'] },
    { to: 'samba' },
    'work',
    undefined,
  ],
  ['pairs, to another sidecar', OPENS, { sidecar: 'rsrc' }, 'work', undefined],
  ['AppleSingle, to pairs', { 'a.as': appleSingle({ 9: finderInfo() }) }, {}, 'work', undefined],
])('the advice for %s', async (_, files, options, plan, purpose) => {
  const { advice } = await listed(files, options);
  expect([advice.plan, advice.suggestion?.purpose]).toEqual([plan, purpose]);
});

test('a list that was converted before says so', async () => {
  const { queue, step } = await listed({ 'a.as': appleSingle({ 9: finderInfo() }), ...FONT });
  await step(() => queue.start({ rows: 'planned' }));
  expect(nextStep(await step(() => queue.planAgain()), 'mac', [])).toEqual({ plan: 'done-before' });
});

test('cleaning takes only the headers that it showed, whatever consent converting has, and is undone', async () => {
  const { folder, queue, step } = await listed({ ...PHOTOS, ...FONT, ...TAGGED }, { allowLoss: true });
  const shown = await step(() => queue.choose({ action: 'clean', cleaning: GENTLE_CLEANING }));
  expect(shown.counts).toMatchObject({ waiting: 2, skipped: 2 });
  plant(folder, { 'late.jpg': 'c', '._late.jpg': CLUTTER });
  const before = listing(folder);

  const { ending } = await step(() => queue.start({ rows: 'planned' }));
  expect(ending).toMatchObject({ place: folder, removed: { headers: 2 } });
  expect(before.filter((path) => !listing(folder).includes(path))).toEqual(['._a.jpg', '._b.jpg']);
  const undone = await step(() => queue.undoLatest());
  expect([listing(folder), undone.ending]).toEqual([before, undefined]);
});

test('a folder with nothing to clean stays listed, and can still be converted', async () => {
  const { queue, step } = await listed({ 'a.as': appleSingle({ 9: finderInfo() }) });
  const cleaning = await step(() => queue.choose({ action: 'clean', cleaning: GENTLE_CLEANING }));
  expect(cleaning).toMatchObject({ counts: { all: 0 }, can: { convert: false, edit: true } });
  expect((await step(() => queue.choose({ action: undefined, cleaning: undefined }))).counts.waiting).toBe(2);
});
