// Whole conversions with the Windows and the macOS logic in the place of the host's.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { undoBatch } from '../../../main/engine/history/history';
import { platform } from '../../../main/platform/current';
import { withOpenFile } from '../../../main/platform/files';
import { appleSingle, dates, dotUnderscore, finderInfo, parse, u32 } from '../../support/apple-bytes';
import { convert } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';
import { macosOnStandIn, windowsOnNtfs } from './systems';

vi.mock('../../../main/platform/current', () => ({ platform: vi.fn() }));

const SYSTEMS = [
  { name: 'Windows', open: windowsOnNtfs },
  { name: 'macOS', open: macosOnStandIn },
];

function use(open, context): string {
  const { system, folder } = open(context);
  vi.mocked(platform).mockReturnValue(system);
  // Off Linux the engine expects attributes to change a file's times, as NTFS streams do here too.
  const real = process.platform;
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  context.onTestFinished(() => void Object.defineProperty(process, 'platform', { value: real }));
  return folder;
}

test.for(SYSTEMS)(
  '$name: a file comes back from native storage entry for entry',
  async ({ open }, context) => {
    const folder = use(open, context);
    const entries = {
      1: Buffer.from('data'),
      2: Buffer.concat([Buffer.from('fork'), randomBytes(400_000)]),
      3: Buffer.from('file'),
      4: Buffer.from('comment'),
      8: dates('1991-05-13', '1994-03-14'),
      9: Buffer.alloc(32, 7),
      10: u32(1),
    };
    const source = plant(scratch(), { 'file.as': appleSingle(entries) });
    const { items } = await convert(join(source, 'file.as'), folder, { to: 'native' });
    expect([items[0].outputs, items[0].notices]).toEqual([[join(folder, 'file')], []]);
    await convert(join(folder, 'file'), folder, { to: 'single' });
    expect(parse(fs.readFileSync(join(folder, 'file.as'))).entries).toEqual(entries);
  },
);

test.for(SYSTEMS)(
  '$name: a pair becomes native in place, and undo brings it back',
  async ({ open }, context) => {
    const header = dotUnderscore(finderInfo(), { 'x:y': 'value' }, 'fork');
    const folder = plant(use(open, context), { file: 'data', '._file': header });
    const attributeNames = () => [...platform().readAttributes({ path, fd }).keys()].sort();
    const path = join(folder, 'file');
    const fd = fs.openSync(path, 'r');
    context.onTestFinished(() => fs.closeSync(fd));
    await convert(path, 'replace', { to: 'native' });
    expect(attributeNames()).toEqual(['com.apple.FinderInfo', 'com.apple.ResourceFork', 'x:y']);
    expect(fs.existsSync(join(folder, '._file'))).toBe(false);
    expect((await undoBatch()).leftAlone).toEqual([]);
    expect([attributeNames(), fs.readFileSync(join(folder, '._file'))]).toEqual([[], header]);
  },
);

test('macOS: a locked file is replaced, stays locked in its new form, and comes back', async (context) => {
  const folder = use(macosOnStandIn, context);
  const path = join(
    plant(folder, { 'file.as': appleSingle({ 1: 'data', 9: finderInfo(), 10: u32(1) }) }),
    'file',
  );
  const isLocked = () => withOpenFile(path, (file) => platform().readHostInfo!(file).locked);
  await convert(`${path}.as`, 'replace', { to: 'native' });
  expect(isLocked()).toBe(true);
  await convert(path, 'replace', { to: 'single' });
  expect(parse(fs.readFileSync(`${path}.as`)).entries[10]).toEqual(u32(1));
  expect((await undoBatch()).leftAlone).toEqual([]);
  expect(isLocked()).toBe(true);
});
