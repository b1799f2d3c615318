// CDs that genisoimage masters, in one session or several. isoinfo reads them too.
import { execFileSync } from 'node:child_process';
import { chmodSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diskImage } from '../../main/stores/containers/disks/kind';
import { decodeSystemUse } from '../../shared/formats/iso-9660/system-use';
import { rangeOf } from '../../shared/model/bytes';
import { convert } from '../support/cli';
import { partitioned, rawSectorsOf, struct } from '../support/disk-bytes';
import { openDisk, sha1 } from '../support/disks';
import { HfsImage, macBinaryOf, noise } from '../support/hfs-tools';
import { listing, plant, scratch } from '../support/scratch';

const PROGRAM = {
  name: 'Long program name',
  data: noise(9000),
  fork: noise(5000, 1),
  codes: 'APPLMINE',
  flags: 0x2000,
};
const FONT = { name: 'Font', fork: noise(700), codes: 'FFILDMOV' };
const MAC_FILES = { 'a.bin': macBinaryOf(PROGRAM), 'Inner/b.bin': macBinaryOf(FONT) };
const SOUND = Buffer.from(noise(300 * 2352));

const run = (program: string, ...args: string[]) =>
  execFileSync(program, args, { stdio: 'pipe', maxBuffer: 2 ** 24 });
const master = (folder: string, ...flags: string[]) => run('genisoimage', '-quiet', ...flags, folder);
const disc = (files: Record<string, string | Uint8Array>, ...flags: string[]) =>
  master(plant(scratch(), files), ...flags);
const saved = (bytes: Buffer) => join(plant(scratch(), { image: bytes }), 'image');
const forks = ({ data, fork, codes }: typeof FONT & { data?: Uint8Array }) => ({
  data: sha1(data),
  fork: sha1(fork),
  codes,
});

/** Every file's data, by its path with the volume's name. */
function filesOn(image: Buffer) {
  const { volumes, problems } = openDisk(image);
  expect(problems).toEqual({});
  const entries = volumes.flatMap((volume) =>
    Object.entries(openDisk(image, { volume }).whole).map(([path, { data }]) => [`${volume}:${path}`, data]),
  );
  return Object.fromEntries(entries.filter(([, data]) => data));
}

describe("Apple's extensions", () => {
  test.each([
    [['-r'], 'Long program name', 'Inner:Font'],
    [['-J', '-XA'], 'Long program name', 'Inner:Font'],
    [['-J', '-r', '-XA'], 'Long program name', 'Inner:Font'],
    [['-XA'], 'LONG_PRO', 'INNER:FONT'],
  ])('with %j give forks, types and flags', (flags, program, font) => {
    const image = disc(MAC_FILES, '-apple', '--macbin', '-mac-name', ...flags);
    const judged = run('isoinfo', '-l', '-i', saved(image)).toString();
    expect(judged).toMatch(/ 5000 .* 04\] +LONG_PRO/);
    const { whole, problems } = openDisk(image);
    expect(problems).toEqual({});
    expect(Object.keys(whole)).toHaveLength(3);
    expect(whole).toMatchObject({ [program]: { ...forks(PROGRAM), flags: 0x2000 }, [font]: forks(FONT) });
  });

  test('are read in their older form, and for ProDOS', () => {
    const decode = (field: string) => decodeSystemUse(Buffer.from(field, 'latin1'), () => Buffer.alloc(0));
    expect(decode('BA\x06APPLMINE\x21\0\0').finderInfo).toEqual(
      new Uint8Array(struct(32, [0, 'APPLMINE\x21'])),
    );
    expect(decode(`BA\x05APPLMINE${'i'.repeat(128)}\0`)).toEqual({
      finderInfo: new Uint8Array(struct(32, [0, 'APPLMINE\x20'])),
      icon: new Uint8Array(128).fill(0x69),
    });
    for (const field of ['BA\x01\x06\0\x20', 'AA\x07\x01\x06\0\x20'])
      expect(decode(field).prodos).toMatchObject({ fileType: 6, auxType: 0x2000 });
  });
});

describe('a disc without them', () => {
  test('keeps the names, links, modes and deep folders of Rock Ridge', async () => {
    const [deep, long] = ['a/b/c/d/e/f/g/h/i/j/Café', 'long '.repeat(45)];
    const [folder, out] = [plant(scratch(), { [deep]: 'deep', [long]: 'long' }), scratch()];
    symlinkSync('../x/./y', join(folder, 'link'));
    chmodSync(join(folder, deep), 0o751);
    await convert(saved(master(folder, '-R', '-input-charset', 'utf-8')), out, { open: true, to: 'double' });
    expect(listing(join(out, 'CDROM'))).toEqual(listing(folder));
    expect(readlinkSync(join(out, 'CDROM/link'))).toBe('../x/./y');
    const [mode, seconds] = [0o100751, Math.floor(statSync(join(folder, deep)).mtimeMs / 1000)];
    expect(statSync(join(out, 'CDROM', deep))).toMatchObject({ mode, mtimeMs: 1000 * seconds });
  });

  test('needs no notice, unless it holds sidecars, which are paired', async () => {
    const [pairs, out] = [scratch(), scratch()];
    await convert(join(plant(scratch(), MAC_FILES), 'a.bin'), pairs, { to: 'double' });
    const withPairs = master(pairs, '-J');
    expect(diskImage.recognise(rangeOf(disc({ a: 'plain' })), 'x')).toMatchObject({ quiet: true });
    expect(diskImage.recognise(rangeOf(withPairs), 'x')).toEqual({ what: 'an ISO 9660 disk image' });
    const { named } = await convert(saved(withPairs), out, { open: true, to: 'single' });
    expect(named(PROGRAM.name)).toMatchObject({ resourceBytes: 5000 });
  });

  test('that is cut short, or has a wiped directory, fails only what that touches', () => {
    const image = disc({ A: 'first', 'IN/B': noise(9000), Z: 'last' }, '-no-pad');
    const cut = openDisk(image.subarray(0, image.indexOf(noise(9000)) + 4000));
    expect(cut.problems).toEqual({ 'IN:B': expect.stringMatching(/past the end/) });
    const directory = image.indexOf('B.;1') & ~2047;
    const wiped = openDisk(image.fill(0, directory, directory + 2048));
    expect(wiped.problems).toEqual({ 'IN:(damage)': expect.stringMatching(/directory is damaged/) });
    expect(Object.keys(wiped.whole)).toEqual(['A', 'IN', 'Z']);
  });
});

test("Rock Ridge's owners are a listed loss, unless they were left out of the disc", () => {
  const lossesOf = (...flags: string[]) => openDisk(disc({ Mine: 'text' }, ...flags)).members[0]!.notices;
  expect(lossesOf('-R', '-uid', '501')).toEqual([
    { code: 'loss', message: 'Owners and groups are not converted: "Mine".' },
  ]);
  expect(lossesOf('-r')).toBeUndefined();
});

test('UDF is named, beside ISO 9660 or alone', () => {
  const bridge = disc({ File: 'text' }, '-r', '-udf');
  expect(openDisk(bridge)).toMatchObject({
    whole: { File: { data: sha1('text') } },
    notices: [expect.stringMatching(/^unread: .*UDF/)],
  });
  // The marks of UDF move up over the two descriptors of ISO 9660.
  const alone = Buffer.from(bridge).copyWithin(16 * 2048, 18 * 2048, 22 * 2048);
  expect(diskImage.recognise(rangeOf(alone), 'x')).toMatchObject({
    what: 'a UDF disc image',
    instead: expect.stringContaining('7zz x -tudf'),
  });
});

test("a hybrid's ISO side comes out when it has files of its own", () => {
  const image = disc(
    { 'BOTH.TXT': 'both', 'PC.EXE': 'for a PC' },
    '-hfs',
    '-no-desktop',
    '-hide-hfs',
    'PC.EXE',
    '-V',
    'Disc',
  );
  expect(filesOn(image)).toEqual({
    'Disc:BOTH.TXT': sha1('both'),
    'Disc (ISO 9660):BOTH.TXT': sha1('both'),
    'Disc (ISO 9660):PC.EXE': sha1('for a PC'),
  });
});

describe('later sessions and tracks', () => {
  const hfs = (label: string) =>
    new HfsImage(scratch(), { label }).put([{ name: 'File', data: label }]).bytes();
  const GAP = 11_400;

  test('of HFS are found in raw sectors and in plain ones', () => {
    const [first, second] = [hfs('First'), hfs('Second')];
    const mapped = [first, second].map((volume) => partitioned([['Apple_HFS', volume]])) as [Buffer, Buffer];
    const images = [
      Buffer.concat([rawSectorsOf(mapped[0]), rawSectorsOf(mapped[1], { first: 500 + GAP, mode: 2 })]),
      Buffer.concat([rawSectorsOf(first), SOUND, rawSectorsOf(second, { first: 700 })]),
      rawSectorsOf(Buffer.concat([first, second])),
      Buffer.concat([mapped[0], Buffer.alloc(150 * 2048), mapped[1]]),
    ];
    for (const image of images)
      expect(filesOn(image)).toEqual({ 'First:File': sha1('First'), 'Second:File': sha1('Second') });
  });

  test('of ISO 9660 bring the files of the earlier ones along', () => {
    const first = disc({ OLD: 'old' }, '-r', '-V', 'ONE');
    const start = first.length / 2048 + GAP;
    const second = disc({ NEW: 'new' }, '-r', '-V', 'TWO', '-C', `0,${start}`, '-M', saved(first));
    const images = [
      Buffer.concat([rawSectorsOf(first), rawSectorsOf(second, { first: start })]),
      Buffer.concat([first, Buffer.alloc(GAP * 2048), second]),
      Buffer.concat([first, second]),
    ];
    for (const image of images)
      expect(filesOn(image)).toEqual({ 'TWO:OLD': sha1('old'), 'TWO:NEW': sha1('new') });
    for (const alone of [second, rawSectorsOf(second, { first: start })]) {
      const { whole, problems } = openDisk(alone);
      expect([Object.keys(whole), Object.keys(problems)]).toEqual([['NEW'], ['OLD']]);
    }
  });

  test('are found after sound, whether they count from the disc or from themselves', () => {
    for (const flags of [[], ['-C', `0,${300 + GAP}`]]) {
      const track = rawSectorsOf(disc({ A: 'extra' }, ...flags), { first: 300 + GAP, mode: 2 });
      expect(filesOn(Buffer.concat([SOUND, track]))).toEqual({ 'CDROM:A': sha1('extra') });
    }
  });

  test('that hold no known volume get a notice', () => {
    const image = Buffer.concat([
      rawSectorsOf(hfs('First')),
      rawSectorsOf(Buffer.from(noise(300 * 2048)), { first: GAP }),
    ]);
    expect(openDisk(image).notices).toEqual([expect.stringMatching(/^unread: Data track 2/)]);
  });
});
