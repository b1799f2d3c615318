// Disk images in gzip, bzip2 and xz.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dmgOf } from '../support/chunked-images.mjs';
import { attempt, convert } from '../support/cli';
import { forksOf, listBytes, readMacFile } from '../support/containers';
import { apfsDisk, diskCopyOf, partitioned, prodosDisk } from '../support/disk-bytes';
import { noise } from '../support/hfs-tools';
import { listing, plant, scratch } from '../support/scratch';

const OPEN = { to: 'double', open: true };
const FILES = [{ name: 'FILE', data: 'data', fork: 'fork' }];
/** Longer than what recognising expands. */
const large = () => prodosDisk([...FILES, { name: 'NOISE', data: noise(100_000) }], 1600);

function at(program: string, image: Uint8Array, name: string, cut?: number) {
  const packed = execFileSync(program, ['-c'], { input: image }).subarray(0, cut);
  const root = plant(scratch(), { [name]: packed });
  return { path: join(root, name), out: join(root, 'out'), packed };
}

describe.each([
  ['gzip', 'gz'],
  ['bzip2', 'bz2'],
  ['xz', 'xz'],
])('in %s', (program, extension) => {
  test.each([
    ['download', () => prodosDisk(FILES)],
    ['copy', () => diskCopyOf(prodosDisk(FILES, 1600))],
    ['hard disk', () => partitioned([['Apple_PRODOS', large()]])],
    [`a.dmg.${extension}`, () => dmgOf(large(), ['raw', 'zlib'])],
  ])('%s opens', async (name, make) => {
    const { path, out } = at(program, make(), name);
    await convert(path, out, OPEN);
    const file = listing(out).find((each) => each.endsWith('/FILE'))!;
    expect(forksOf(await readMacFile(join(out, file)))).toEqual(['data', 'fork']);
  });

  test('a cut before the checksum is said, and a form that is not read is named', async () => {
    const { path, out } = at(program, prodosDisk(FILES), 'a', -5);
    expect((await attempt(path, out, OPEN)).items.flatMap(({ error }) => error?.message ?? [])).toEqual([
      expect.stringContaining('before its checksum'),
    ]);
    expect((await convert(at(program, apfsDisk(), 'b').path, out, OPEN)).items[0]!.notices).toEqual([
      { code: 'unread', message: expect.stringMatching(`APFS disk image in ${program}.*"${program} -dc`) },
    ]);
  });

  test.each([0, 0x1a])(
    'a tar from bsdtar is whole when it is padded with %d, or in two streams',
    async (filler) => {
      const root = plant(scratch(), { a: noise(3000) });
      const tar = execFileSync('bsdtar', ['-cf', '-', 'a'], { cwd: root });
      const streams = [tar.subarray(0, 1000), tar.subarray(1000)].map(
        (part) => at(program, part, 'a').packed,
      );
      const members = await listBytes('tar', Buffer.concat([...streams, Buffer.alloc(5000, filler)]));
      expect(members.map(({ range, damage, error }) => [range.length, damage, error])).toEqual([
        [3000, [], undefined],
      ]);
    },
  );
});

test.each(['bzip2', 'xz'])(
  'a DMG in %s chunks that has lost its end never passes in silence',
  async (codec) => {
    const dmg = dmgOf(large(), [codec]);
    for (const length of [300, dmg.length - 600]) {
      const root = plant(scratch(), { 'a.dmg': dmg.subarray(0, length) });
      const { items } = await attempt(join(root, 'a.dmg'), join(root, 'out'), OPEN);
      const files = items.filter(({ kind }) => kind === 'file');
      expect(files.length).toBeGreaterThan(0);
      expect(
        files.filter(({ error, notices }) => !error && !notices.some(({ code }) => code === 'unread')),
      ).toEqual([]);
    }
  },
);
