// Writing a zip straight from its items.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modeInArchive } from '../../../main/engine/write/archive-sink';
import { appleSingleFor } from '../../../main/stores/layouts/single/encode';
import { packer } from '../../../main/stores/containers/zip/sink';
import { lazyRange, rangeOf } from '../../../shared/model/bytes';
import { joined } from '../../fuzz/targets/samples';
import { plainCopy } from '../../../main/stores/copy';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { attempt, convert } from '../../support/cli';
import { bytesOf, macFile, MODIFIED } from '../../support/containers';
import { attributesOf, plant, scratch, setAttribute } from '../../support/scratch';

const single = (name: string) => joined(appleSingleFor(macFile({ name }), { carry: true }).encoded);
const unzip = (...args: string[]) => execFileSync('unzip', args, { maxBuffer: 1 << 26 });
const namesIn = (zip: string) => String(unzip('-Z1', zip)).trimEnd().split('\n');

test("members come in Finder's order, whichever thread compressed them, and a bad item fails alone", async () => {
  const numbers = Array.from({ length: 250 }, (_, index) => String(index).padStart(3, '0'));
  const long = Buffer.alloc(17e6, randomBytes(1000));
  const files = Object.fromEntries(numbers.map((name) => [`F/${name}.as`, single(name)]));
  const root = plant(scratch(), {
    ...files,
    'F/100 long': long,
    'F/broken.as': single('broken').subarray(0, -5),
  });
  const { summary } = await attempt(join(root, 'F'), 'beside', { to: 'zip' });
  expect(summary.counts).toMatchObject({ converted: 252, failed: 1 });
  const expected = numbers.flatMap((name) => [
    `F/${name}`,
    `__MACOSX/F/._${name}`,
    ...(name === '100' ? ['F/100 long'] : []),
  ]);
  expected.splice(1, 0, '__MACOSX/', '__MACOSX/F/');
  expect(namesIn(join(root, 'F.zip'))).toEqual(['F/', ...expected]);
  expect(unzip('-p', join(root, 'F.zip'), 'F/100 long').equals(long)).toBe(true);
});

test('a long item that cannot be read to its end leaves nothing in the zip', () => {
  const path = join(scratch(), 'a.zip');
  const fd = fs.openSync(path, 'w');
  const writer = packer.arrange([], DEFAULT_OPTIONS).start(fd, () => {});
  const member = (name: string, dataFork: any) => ({
    path: ['d', name],
    kind: 'file' as const,
    mode: 0o644,
    modifiedMs: MODIFIED,
    layout: plainCopy({ ...macFile(), dataFork, attributes: new Map() }),
  });
  const failing = lazyRange(1e6, (target, position) =>
    position === 0 ? target.set(randomBytes(target.length)) : expect.fail('EIO'),
  );
  expect(() => [...writer.write(member('bad', failing))]).toThrow('EIO');
  writer.append!([packer.encode!(member('good', rangeOf(bytesOf('data'))))]);
  writer.finish();
  fs.closeSync(fd);
  expect([namesIn(path), String(unzip('-p', path)), fs.statSync(path).size < 500]).toEqual([
    ['d/', 'd/good'],
    'data',
    true,
  ]);
});

test('a dry run says when the zip is there already, or would be skipped', async () => {
  const root = plant(scratch(), { 'F/a.as': single('a') });
  const statuses = async (options = {}) => {
    const { items } = await convert(join(root, 'F'), 'beside', { to: 'zip', ...options }, { dryRun: true });
    return [...new Set(items.map(({ status }) => status))];
  };
  await convert(join(root, 'F'), 'beside', { to: 'zip' });
  expect(await statuses()).toEqual(['unchanged']);
  fs.rmSync(join(root, 'F/a.as'));
  expect([await statuses(), await statuses({ onConflict: 'skip' })]).toEqual([['planned'], ['skipped']]);
});

test("what Node gives as Windows' modes makes folders that can be entered, and nothing that all may write", () => {
  const onWindows = (kind, mode) => modeInArchive(kind, mode, true, 'win32');
  expect([onWindows('folder', 0o40666), onWindows('file', 0o100666), onWindows('file', 0o100444)]).toEqual([
    0o755, 0o644, 0o444,
  ]);
  expect([
    modeInArchive('folder', 0o640, true, 'linux'),
    modeInArchive('file', 0o750, false, 'win32'),
  ]).toEqual([0o750, 0o750]);
});

test.runIf(process.platform === 'linux')("a plain file's marks come back out of a zip", async () => {
  const root = plant(scratch(), { 'F/page.html': 'text' });
  setAttribute(join(root, 'F/page.html'), 'xdg.origin.url', 'https://example.org/');
  await convert(join(root, 'F'), 'beside', { to: 'zip' });
  await convert(join(root, 'F.zip'), join(root, 'out'), { to: 'native' });
  expect(attributesOf(join(root, 'out/F/page.html'))).toEqual(attributesOf(join(root, 'F/page.html')));
});
