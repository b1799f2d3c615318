// Images that Twofork writes, as Apple's checker and hfsutils judge them.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findProgram } from '../../resources/scripts/project.mjs';
import { parseDiskSize } from '../../shared/model/disk-size';
import { decodeMacRoman } from '../../shared/model/text';
import { seeded } from '../fuzz/random';
import { appleSingle } from '../support/apple-bytes';
import { attempt, convert, twofork } from '../support/cli';
import { diskWithDriver, DRIVER } from '../support/driver-disk';
import { HfsImage, judgeHfs, MAC_1995, macBinaryOf, noise, type Planted } from '../support/hfs-tools';
import { latin, resourceFork } from '../support/resource-bytes';
import { listing, plant, scratch } from '../support/scratch';

const TO_HFS = { to: 'hfs', unpack: true };
const sha1 = (bytes: string | Uint8Array = '') => createHash('sha1').update(bytes).digest('hex');
const messages = ({ items }: Awaited<ReturnType<typeof convert>>) =>
  items
    .flatMap(({ notices, error }) => [...notices.map(({ message }) => message), error?.message ?? ''])
    .join('\n');

function expectSound(path: string) {
  const { status, stdout } = spawnSync(findProgram('fsck.hfs') ?? 'fsck.hfs', ['-fn', path], {
    encoding: 'latin1',
  });
  expect(status, stdout).toBe(0);
}

async function written(source: string, options = {}) {
  const out = scratch();
  const job = await convert(source, out, { ...TO_HFS, ...options });
  const [name, ...others] = fs.readdirSync(out);
  expect(others).toEqual([]);
  const path = join(out, name!);
  if (name!.endsWith('.dsk')) expectSound(path);
  return { job, name, path, bytes: fs.readFileSync(path) };
}

function hfsutils(path: string) {
  const home = scratch();
  const run = (tool: string, ...args: string[]) =>
    execFileSync(tool, args, {
      env: { PATH: process.env.PATH, HOME: home },
      encoding: 'latin1',
      maxBuffer: 1 << 26,
    });
  run('hmount', path);
  return run;
}

/** Each file is in MacBinary, which holds any name. Keys are folders, which end in a slash. */
const folderOf = (folders: Record<string, Planted[]>) =>
  plant(
    join(scratch(), 'Disk'),
    Object.fromEntries(
      Object.entries(folders).flatMap(([folder, files]) => [
        [`./${folder}`, ''],
        ...files.map((file, index) => [`${folder}${index}.bin`, macBinaryOf(file)]),
      ]),
    ),
  );

test.each([1, 2, 3])('hfsutils finds every file of random tree %i by name, and can add one', async (seed) => {
  const below = seeded(seed, 26);
  // Neither a colon, nor what the judge's lines and patterns cannot hold.
  const letter = () => String.fromCharCode(1 + below(255)).replace(/[:\n\\{}]/, 'x');
  const folders: Record<string, Planted[]> = {};
  const expected: Record<string, unknown> = {};
  for (const folder of ['', 'Empty/', 'a/', `a/${'deep/'.repeat(10 * seed)}`]) {
    folders[folder] = Array.from({ length: folder === 'Empty/' ? 0 : 12 }, (_, index) => ({
      name: `${Array.from({ length: below(29) + 1 }, letter).join('')}${index}`.slice(-31),
      data: noise(below(3) * below(3000), index),
      fork: noise(below(2) * below(3000), seed),
      codes: 'TEXTttxt',
      flags: below(0x80) << 8,
      created: MAC_1995 - below(1e8),
      modified: MAC_1995 + below(1e8),
    }));
    const above = `:${folder.replaceAll('/', ':')}`.slice(1);
    for (const { name, data, fork, ...facts } of folders[folder])
      expected[above + name] = { ...facts, data: sha1(data), fork: sha1(fork) };
  }
  const { job, path, bytes } = await written(folderOf(folders));
  const found = judgeHfs(scratch(), bytes);
  expect(found).toMatchObject({ ...expected, Empty: 'folder' });
  expect(Object.values(found).filter((each) => each !== 'folder')).toHaveLength(36);
  expect(messages(job)).not.toContain('Loses');
  const run = hfsutils(path);
  run('hcopy', '-r', join(plant(scratch(), { new: 'one more' }), 'new'), ':a:new');
  expect(run('hcopy', '-r', ':a:new', '-')).toBe('one more');
});

test('every byte sorts as Apple sorts it, and names collide by the same table', async () => {
  const names = Array.from({ length: 255 }, (_, byte) => `x${decodeMacRoman(Uint8Array.of(byte + 1))}`);
  const files = Object.fromEntries(names.filter((name) => !/[/:]/.test(name)).map((name) => [name, '']));
  const { job } = await written(plant(join(scratch(), 'All'), files));
  const numbered = job.items.filter(({ notices }) =>
    notices.some(({ message }) => message.includes('another file')),
  );
  // The 26 letters, 13 accented pairs and the two spaces. Á and á, among others, are different names.
  expect(numbered).toHaveLength(26 + 13 + 1);
});

test('6,000 files need map nodes, and the header counts them', async () => {
  const names = Array.from(
    { length: 6000 },
    (_, index) => `${index % 2 ? 'Sub/' : ''}A file with a long name ${index}`,
  );
  const { path, bytes } = await written(
    plant(join(scratch(), 'Many'), Object.fromEntries(names.map((name) => [name, name]))),
  );
  expect(bytes.readUInt32BE(1024 + 146) / 512).toBeGreaterThan(2048);
  // Files and folders in the root, which Apple's checker does not count
  expect([bytes.readUInt16BE(1024 + 12), bytes.readUInt16BE(1024 + 82)]).toEqual([3000, 1]);
  const run = hfsutils(path);
  expect(run('hls', '-1', ':Sub').trim().split('\n')).toHaveLength(3000);
  expect(run('hcopy', '-r', ':Sub:A file with a long name 4321', '-')).toBe(names[4321]);
  run('hcopy', '-r', join(plant(scratch(), { new: 'x' }), 'new'), ':A new file');
});

describe('sizes', () => {
  const ofBlocks = (blocks: number) => plant(join(scratch(), 'Full'), { big: noise(blocks * 512) });

  test('a floppy is filled to its last usable block', async () => {
    const { bytes, job } = await written(ofBlocks(1587), { diskSize: '800k' });
    expect(bytes).toHaveLength(819_200);
    expect(job.named('Full').notices.at(-1)!.room).toEqual({ bytes: 819_200, freeBytes: 512 });
  });

  test.each([false, true])('what does not fit is refused with a size that does (dry: %s)', async (dryRun) => {
    const [source, out] = [ofBlocks(1588), scratch()];
    const { items } = await attempt(source, out, { ...TO_HFS, diskSize: '800k' }, { dryRun });
    expect(items.map(({ error }) => error?.code)).toEqual(['too-large', 'too-large']);
    expect(listing(out)).toEqual([]);
    const diskSize = /--disk-size (\w+)/.exec(items[0]!.error!.advice)![1]!;
    expect(parseDiskSize(diskSize)).toBeLessThan(820 * 1024);
    expect((await written(source, { diskSize })).bytes).toHaveLength(parseDiskSize(diskSize));
  });

  test.each([
    [1, 800],
    [1500, 1440],
    [6000, 4096],
  ])('%i blocks get a disk of %ik, with room to work in', async (blocks, kilobytes) => {
    expect((await written(ofBlocks(blocks))).bytes).toHaveLength(kilobytes * 1024);
  });

  test.each(['32M', '65 MB', '1.44M', '2g'])('a disk of %s is sound', async (diskSize) => {
    const out = scratch();
    await convert(ofBlocks(9), out, { ...TO_HFS, diskSize });
    expectSound(join(out, 'Full.dsk'));
    const lengths: Record<string, number> = {
      '32M': 2 ** 25,
      '65 MB': 65 * 2 ** 20,
      '1.44M': 1_474_560,
      '2g': 2 ** 31,
    };
    expect(fs.statSync(join(out, 'Full.dsk')).size).toBe(lengths[diskSize]);
  });

  test('a size that is none is wrong usage', () => {
    expect(twofork(['convert', ofBlocks(1), '--to', 'hfs', '--disk-size', 'big']).status).toBe(2);
  });
});

test('the same input gives the same bytes, and an image of another size is not the same result', async () => {
  const source = folderOf({ '': [{ name: 'b', fork: 'fork' }], 'Folder/': [{ name: 'a', data: 'data' }] });
  const [first, second] = [await written(source), await written(source)];
  expect(sha1(first.bytes)).toBe(sha1(second.bytes));
  const out = dirname(first.path);
  expect((await convert(source, out, TO_HFS)).summary.counts.converted).toBe(0);
  await convert(source, out, { ...TO_HFS, diskSize: '1440k' });
  expect(listing(out)).toEqual(['Disk 2.dsk', 'Disk.dsk']);
});

test("another program's disk is copied whole: locks, dates and folders too", async () => {
  const disk = new HfsImage(scratch(), { label: 'Floppy' });
  disk.run('hmkdir', ':Folder');
  disk.put([{ name: 'Q1/Q2 \xaa', data: 'data', fork: 'fork', codes: 'APPLTEST', flags: 0x2000 }], ':Folder');
  disk.put([{ name: 'Old', created: 5, modified: 9 }]);
  disk.run('hattrib', '+l', ':Old');
  const { job, path, bytes } = await written(disk.path, { open: true });
  expect(messages(job)).not.toContain('Loses');
  expect(judgeHfs(scratch(), bytes)).toEqual(judgeHfs(scratch(), disk.bytes()));
  expect(twofork(['compare', disk.path, path, '--open']).status).toBe(0);
});

describe('names', () => {
  const rootNames = (path: string) => hfsutils(path)('hls', '-1aN').trim().split('\n');

  test('are fitted, and what changes is a loss', async () => {
    const long = `${'A very long name, '.repeat(3)}.txt`;
    const source = plant(join(scratch(), 'A volume whose name is far too long'), {
      [long]: '',
      'a:b': '',
      Łódź: '',
      'e\u0301': '',
      '._x': 'no header',
    });
    const { job, path } = await written(source);
    expect(rootNames(path).sort()).toEqual([
      '._x',
      'A very long name, A very lo.txt',
      '_\x97dz',
      'a/b',
      '\x8e',
    ]);
    expect(hfsutils(path)('hvol')).toContain('"A volume whose name is far "');
    expect(job.named(long).notices.map(({ code }) => code)).toEqual(['renamed', 'loss']);
  });

  test('are in the chosen encoding, which the volume states', async () => {
    const source = plant(join(scratch(), 'ディスク'), { ['設定'.repeat(9)]: 'x' });
    const { path } = await written(source, { encoding: 'mac-japanese' });
    expect(rootNames(path)).toEqual(['\x90\xdd\x92\xe8'.repeat(8).slice(0, 30)]);
    const { items } = await convert(path, scratch(), { to: 'double', open: true });
    expect(items.map(({ name }) => name).sort()).toEqual(['ディスク', '設定'.repeat(8).slice(0, 15)]);
  });

  test('a volume takes the name that is asked for, around a folder or a single file', async () => {
    const source = folderOf({ '': [{ name: 'Game', fork: 'fork' }] });
    for (const path of [source, join(source, '0.bin')]) {
      const image = await written(path, { volumeName: 'My Games' });
      expect(hfsutils(image.path)('hvol')).toContain('"My Games"');
      expect(rootNames(image.path)).toEqual(['Game']);
      expect(messages(image.job)).not.toContain('Loses');
    }
  });

  test.each([
    ['a:b', 'holds a colon'],
    ['x'.repeat(28), '27 bytes'],
    ['設定', 'mac-roman'],
  ])('the volume name %s is refused', async (volumeName, cause) => {
    expect(messages(await attempt(folderOf({ '': [] }), scratch(), { ...TO_HFS, volumeName }))).toContain(
      cause,
    );
  });
});

test('what HFS cannot hold is listed, and stops a replace', async () => {
  const source = plant(join(scratch(), 'Disk'), {
    'Note.as': appleSingle([
      [1, 'data'],
      [4, 'A comment'],
    ]),
    Late: '',
  });
  fs.utimesSync(join(source, 'Late'), 2.3e9, 2.3e9);
  const { job } = await written(source);
  expect(messages(job)).toMatch(/Loses entry 4 \(comment\)/);
  expect(job.named('Late').notices).toMatchObject([
    { code: 'loss', message: expect.stringContaining('date') },
  ]);
  expect((await attempt(source, 'replace', TO_HFS)).named('Note').error?.code).toBe('loss-refused');
  expect(fs.existsSync(join(source, 'Note.as'))).toBe(true);
});

test('a link and a damaged file fail alone', async () => {
  const source = plant(join(scratch(), 'Disk'), {
    good: 'data',
    'bad.as': appleSingle([[1, 'data']]).subarray(0, -1),
  });
  fs.symlinkSync('good', join(source, 'link'));
  const out = scratch();
  expect((await attempt(source, out, TO_HFS)).summary.counts.failed).toBe(2);
  expectSound(join(out, 'Disk.dsk'));
  expect(Object.keys(judgeHfs(scratch(), fs.readFileSync(join(out, 'Disk.dsk'))))).toEqual(['good']);
});

describe('a System Folder', () => {
  const boot = Buffer.concat([latin('LK'), noise(1022)]);
  const system = (resources: Parameters<typeof resourceFork>[0]) => ({
    name: 'System',
    codes: 'zsysMACS',
    fork: resourceFork(resources),
  });
  const finder = { name: 'Finder', codes: 'FNDRMACS', fork: 'code' };

  test('is blessed, and gives its boot blocks', async () => {
    const { path, bytes } = await written(
      folderOf({
        'A spare/': [system([])],
        'System Folder/': [system([{ type: 'boot', id: 1, data: boot }]), finder],
      }),
    );
    expect(bytes.subarray(0, 1024)).toEqual(boot);
    expect(bytes.readUInt32BE(1024 + 92)).toBe(
      Number(/(\d+) System Folder/.exec(hfsutils(path)('hls', '-1iN'))![1]),
    );
  });

  test('without boot blocks is said not to start', async () => {
    expect(messages((await written(folderOf({ '': [system([]), finder] }))).job)).toContain('will not start');
  });
});

describe('a driver', () => {
  const saved = (bytes: Uint8Array) => join(plant(scratch(), { 'donor.hda': bytes }), 'donor.hda');
  const source = () => folderOf({ '': [{ name: 'Game', fork: 'fork' }] });

  test('comes with a partition map that parted and hfsutils read', async () => {
    const { name, path, bytes } = await written(source(), {
      driverFrom: saved(diskWithDriver()),
      diskSize: '10M',
    });
    expect([name, bytes.length, bytes.readUInt32BE(4)]).toEqual(['Disk.hda', 10 * 2 ** 20, 20_480]);
    const rows = execFileSync('parted', ['-sm', path, 'unit', 's', 'print'], { encoding: 'utf8' });
    expect(rows).toMatch(/:mac:[^]*1:1s:63s[^]*2:64s:79s.*Macintosh[^]*3:80s:20479s:20400s:hfs/);
    expect(bytes.readUInt32BE(18)).toBe(64);
    expect(bytes.subarray(64 * 512, 80 * 512)).toEqual(DRIVER);
    expect(judgeHfs(scratch(), bytes, 1).Game.fork).toBe(sha1('fork'));
    expectSound(saved(bytes.subarray(80 * 512)));
  });

  test.each([
    ['a bare volume', () => saved(new HfsImage(scratch()).bytes()), 'no partition map'],
    ['a cut image', () => saved(diskWithDriver().subarray(0, -512)), 'cut short'],
    ['no file', () => join(scratch(), 'donor.hda'), 'cannot be read'],
  ])('is not taken from %s', async (_, path, cause) => {
    const out = scratch();
    expect(messages(await attempt(source(), out, { ...TO_HFS, driverFrom: path() }))).toMatch(
      new RegExp(`donor.hda.*${cause}`),
    );
    expect(listing(out)).toEqual([]);
  });

  test('is asked for by the result of a bare volume', async () => {
    expect(messages((await written(source())).job)).toMatch(/Mini vMac.*BlueSCSI.*--driver-from/);
  });
});
