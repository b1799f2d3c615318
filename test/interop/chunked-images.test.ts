// DMGs and Disk Copy 6 images that the tests build. 7-Zip reads the DMGs too.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import CRC32 from 'crc-32';
import { describe, expect, test } from 'vitest';
import { SUM_METHODS } from '../../main/stores/containers/disks/chunks/sums';
import { diskImage } from '../../main/stores/containers/disks/kind';
import { rangeOf } from '../../shared/model/bytes';
import { crc28Of, dmgOf, ndifOf } from '../support/chunked-images.mjs';
import { attempt, convert } from '../support/cli';
import { partitioned } from '../support/disk-bytes';
import { expected, openDisk, sha1 } from '../support/disks';
import { hfsPlusDisk, struct } from '../support/hfs-plus-image.mjs';
import { HfsImage, macBinaryOf, noise } from '../support/hfs-tools';
import { plant, scratch } from '../support/scratch';

const FILES = [
  { name: 'First', data: noise(100_000, 1), fork: noise(5000), codes: 'APPLMINE' },
  { name: 'Second', data: noise(300_000, 2) },
  { name: 'Third', data: 'text '.repeat(20_000) },
];
const ALL = expected(FILES);
const OPEN = { open: true, to: 'double' } as const;

let made: Buffer | undefined;
const hfs = () => Buffer.from((made ??= new HfsImage(scratch()).put(FILES).bytes()));
const saved = (bytes: Buffer) => join(plant(scratch(), { image: bytes }), 'image');

/** Changes a byte in the middle of `Second`. Noise is stored as it is by every codec but bzip2. */
function spoilt(image: Buffer) {
  const at = [0, 1, 2, 3, 4, 5].map((shift) =>
    image.indexOf(
      noise(300_000, 2)
        .subarray(150_000 + shift)
        .subarray(0, 6),
    ),
  );
  image[Math.max(...at)]! ^= 0xff;
  return image;
}

describe('a DMG', () => {
  test.each([
    [['raw'], { hasStoredSum: true }],
    [['zlib'], { prefix: 1000 }],
    [['adc'], { inFork: true }],
    [['lzfse']],
    [['bzip2', 'xz', 'raw', 'zlib'], { chunkLength: 131_072 }],
  ])('in %j holds the disk that 7-Zip finds', (codecs, options = {}) => {
    const image = dmgOf(hfs(), codecs, options);
    expect(sha1(execFileSync('7zz', ['e', '-tdmg', '-so', saved(image)], { stdio: 'pipe' }))).toBe(
      sha1(hfs()),
    );
    const { whole, problems, notices } = openDisk(image);
    expect({ whole, problems, notices }).toEqual({ whole: ALL, problems: {}, notices: [] });
  });

  test('opens with a partition map, and inside a file on another DMG', async () => {
    const inner = dmgOf(partitioned([['Apple_HFS', hfs()]]));
    const outer = dmgOf(hfsPlusDisk([{ path: 'Inner.dmg', data: inner, compress: 'zlib' }]));
    const out = scratch();
    await convert(saved(outer), out, OPEN);
    expect(sha1(readFileSync(join(out, 'Plus/Disk/Second')))).toBe(ALL.Second.data);
  });

  test('fails only the file in a damaged chunk, and salvage keeps the rest of it', async () => {
    const [path, out] = [saved(spoilt(dmgOf(hfs()))), scratch()];
    const { items } = await attempt(path, out, OPEN);
    expect(items.filter(({ error }) => error)).toMatchObject([
      { source: `${path}/Disk/Second`, error: { code: 'damaged' } },
    ]);
    await convert(path, out, { ...OPEN, salvage: true });
    const salvaged = readFileSync(join(out, 'Disk/Second'));
    const wrong = salvaged.filter((byte, at) => byte !== FILES[1]!.data[at]);
    expect([salvaged.length, wrong.length <= 32_768, wrong.some(Boolean)]).toEqual([300_000, true, false]);
  });

  test('without a checksum still never gives a damaged zlib chunk as sound', async () => {
    const { items } = await attempt(
      saved(spoilt(dmgOf(hfs(), ['zlib'], { hasSum: false }))),
      scratch(),
      OPEN,
    );
    expect(items.filter(({ error }) => error)).toMatchObject([{ error: { code: 'damaged' } }]);
  });

  test.each(['raw', 'adc', 'xz'])('in %s, which has no check of its own, goes by its checksum', (codec) => {
    const { whole, problems } = openDisk(spoilt(dmgOf(hfs(), [codec], { chunkLength: 262_144 })));
    expect(whole).not.toHaveProperty('Second');
    expect(problems.Second).toMatch(/checksum is wrong|damaged chunk/);
  });

  test('says when it has no checksum', () => {
    expect(openDisk(dmgOf(hfs(), ['raw'], { hasSum: false })).notices).toEqual([
      expect.stringMatching(/no checksum/),
    ]);
  });

  test('goes by the checksum of its stored chunks, where that is the only one', () => {
    const image = dmgOf(hfs(), ['raw'], { hasSum: false, hasStoredSum: true });
    expect(openDisk(image).notices).toEqual([]);
    expect(openDisk(spoilt(image)).problems.Second).toMatch(/checksum is wrong/);
  });

  test('whose table puts sound chunks in the wrong place gives no file as whole', () => {
    const image = dmgOf(hfs(), ['zlib'], { inFork: true });
    const entry = image.lastIndexOf('mish') + 204 + 5 * 40;
    image.copy(image, entry + 24, entry + 64, entry + 80);
    expect(openDisk(image).whole).toEqual({});
  });

  test('that is only the disk and a trailer opens', () => {
    const disk = hfs();
    const trailer = struct(
      512,
      [0, 'koly'],
      [4, 4, 4],
      [8, 4, 512],
      [32, 8, disk.length],
      [492, 8, disk.length / 512],
    );
    const { whole, notices } = openDisk(Buffer.concat([disk, trailer]));
    expect([whole, notices]).toEqual([ALL, [expect.stringContaining('no checksum')]]);
  });

  test('opens after a transfer has padded it, but is not taken for the file that it ends', () => {
    const image = dmgOf(hfs());
    for (const changed of [Buffer.concat([image, Buffer.alloc(77, 0x1a)]), image.subarray(0, -4)])
      expect(openDisk(changed)).toMatchObject({ whole: ALL, notices: [] });
    const around = Buffer.concat([Buffer.alloc(512, 'x\x01'), image, Buffer.alloc(1024)]);
    expect(diskImage.recognise(rangeOf(around), 'x')).toBeUndefined();
  });

  test('whose table is destroyed is an error that says so', () => {
    const image = dmgOf(hfs());
    expect(() => openDisk(image.fill(0, image.indexOf('<data>'), image.length - 512))).toThrow(
      /no readable table/,
    );
  });

  test('checks gigabytes of zeros without going through them', () => {
    const { crc32, crc28 } = SUM_METHODS;
    for (const count of [0, 1, 513, 100_000]) {
      expect(crc32.addZeros(count, 12_345)).toBe(CRC32.buf(Buffer.alloc(count), 12_345) >>> 0);
      expect(crc28.addZeros(count, crc28.ofNothing)).toBe(crc28Of(Buffer.alloc(count)));
    }
  });
});

describe('a Disk Copy 6 image', () => {
  const wrapped = (codes: string, forks = ndifOf(hfs(), ['adc', 'raw'])) =>
    join(plant(scratch(), { 'a.bin': macBinaryOf({ name: 'Image', ...forks, codes }) }), 'a.bin');

  test('opens in whatever form it arrived', async () => {
    const sources = [wrapped('APPLoneb'), wrapped('\0'.repeat(8)), wrapped('rohdddsk')];
    for (const to of ['single', 'double', 'native', 'binhex', 'zip', 'basilisk'] as const) {
      const folder = scratch();
      await convert(sources[2]!, folder, { to });
      sources.push(folder);
    }
    for (const source of sources) {
      const { items, named } = await convert(source, scratch(), OPEN);
      expect(named('First'), source).toMatchObject({ dataBytes: 100_000, resourceBytes: 5000 });
      expect(sha1(readFileSync(named('Second').outputs[0]!))).toBe(ALL.Second.data);
      expect(items.flatMap(({ notices }) => notices.map(({ message }) => message)).join()).not.toMatch(
        /fork of its own|checksum/,
      );
    }
  });

  test.each([
    ['has lost its resource fork', () => ({ ...ndifOf(hfs()), fork: Buffer.alloc(0) })],
    ['KenCode', () => ndifOf(hfs(), ['kenCode'])],
  ])('is named if it %s', async (cause, forks) => {
    const { items } = await convert(wrapped('rohdddsk', forks()), scratch(), OPEN);
    expect(items).toMatchObject([{ notices: [{ code: 'unread', message: expect.stringContaining(cause) }] }]);
  });

  test('goes by its checksum, unless it is a read/write image', async () => {
    const { data, fork } = ndifOf(hfs(), ['raw'], 2 ** 24);
    const forks = { data: spoilt(data), fork };
    const { named } = await attempt(wrapped('rohdddsk', forks), scratch(), OPEN);
    expect(named('Second').error?.message).toMatch(/checksum is wrong/);
    const { items } = await convert(wrapped('dimgddsk', forks), scratch(), OPEN);
    expect(items.flatMap(({ notices }) => notices)).toMatchObject([
      { message: expect.stringContaining('no checksum') },
    ]);
  });

  test('that is cut short fails the files at its end', async () => {
    const { data, fork } = ndifOf(hfs());
    const { items } = await attempt(
      wrapped('rohdddsk', { data: data.subarray(0, 200_000), fork }),
      scratch(),
      OPEN,
    );
    const failed = items.flatMap(({ source, error }) => (error ? [source.split('/').at(-1)] : []));
    expect(failed.sort()).toEqual(['Second', 'Third']);
  });
});
