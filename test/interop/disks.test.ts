// Disk images through the whole engine, judged by hfsutils.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readStored } from '../../main/stores/read';
import { attempt, convert, twofork } from '../support/cli';
import { CORPUS } from '../support/corpus';
import { apfsDisk, diskCopyOf, hfsLayout, mfsDisk, partitioned, rawSectorsOf } from '../support/disk-bytes';
import { entryOf, expected, factsOf } from '../support/disks';
import { HfsImage, judgeHfs, MAC_1995, macBinaryOf, noise } from '../support/hfs-tools';
import { listing, plant, scratch } from '../support/scratch';

const OPEN = { open: true, to: 'single' } as const;

/** A folder of AppleSingle files, by their stored names, as `judgeHfs` would give it. */
function readSingles(folder: string, prefix = ''): Record<string, any> {
  const found: Record<string, any> = {};
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      Object.assign(found, { [prefix + entry.name]: 'folder' }, readSingles(path, `${prefix}${entry.name}:`));
    } else if (entry.name.endsWith('.as')) {
      // Dates before 1931 travel in the carrier, which only the reader unpacks.
      const { file, close } = readStored(
        { kind: 'file', path, name: entry.name, headers: [] },
        { encoding: 'auto' },
      );
      found[prefix + entryOf(file, 3).toString('latin1')] = factsOf(file, file.dataFork);
      close();
    }
  }
  return found;
}

const notices = (items: { notices: { code: string; message: string }[] }[], code: string) =>
  items.flatMap((item) => item.notices).flatMap((notice) => (notice.code === code ? [notice.message] : []));

const FILES = [
  { name: 'Program', data: noise(9000), fork: noise(5000), codes: 'APPLMINE' },
  { name: 'Q1/Q2', data: 'slash' },
  { name: 'Icon\r', fork: noise(300), flags: 0x4000 },
  { name: 'Dead battery', data: 'old', created: 100, modified: 86_400 },
  { name: '\x93\xfa\x96\x7b\x8c\xea', data: 'Japanese' },
];

test('a fragmented volume converts to pairs and on to AppleSingle, as hfsutils reads it', async () => {
  const root = scratch();
  const disk = new HfsImage(root).fragment(2048, 20);
  disk.run('hmkdir', ':Inner', ':Nothing');
  disk.put(FILES, ':Inner').run('hattrib', '+l', ':Inner:Program');
  const image = disk.bytes();
  const dates = hfsLayout(image).record('Inner', 1) + 10;
  image.writeUInt32BE(MAC_1995, dates + 4);
  image.write('WINDRECT', dates + 12);
  plant(root, { 'no extension': image });

  const options = ['--open', '--encoding', 'mac-japanese', '--json'];
  const run = twofork([
    'convert',
    join(root, 'no extension'),
    '--to',
    'double',
    '--out',
    join(root, 'pairs'),
    ...options,
  ]);
  expect(run.status).toBe(0);
  expect(readdirSync(join(root, 'pairs/Disk/Inner'))).toEqual(
    expect.arrayContaining(['Q1:Q2', '日本語', '._日本語']),
  );
  expect(statSync(join(root, 'pairs/Disk/Inner')).mtime.getUTCFullYear()).toBe(1995);
  expect(readFileSync(join(root, 'pairs/Disk/._Inner')).toString('latin1', 50, 58)).toBe('WINDRECT');
  await convert(join(root, 'pairs/Disk'), join(root, 'singles'), { to: 'single' });
  expect(readSingles(join(root, 'singles/Disk'))).toEqual(judgeHfs(root, image));
});

test('names that mean something on the host are only names on a disk', async () => {
  const root = scratch();
  const files = [
    ...['._a', 'a', '%a', 'a.rsrc', '..', '../../up', 'x:y'].map((name) => ({ name, data: name })),
    { name: 'inner.as', data: Buffer.concat([Buffer.from('0005160000020000', 'hex')], 26) },
  ];
  plant(root, { 'in/disk': mfsDisk(files) });
  await convert(join(root, 'in/disk'), join(root, 'in/out'), OPEN);
  expect(readSingles(join(root, 'in/out/Floppy'))).toEqual(expected(files));
  expect(listing(root).filter((path) => !path.startsWith('in/out'))).toEqual(['in', 'in/disk']);

  const disk = new HfsImage(root);
  const folders = ['..', '.', '__MACOSX', '.AppleDouble'];
  for (const name of folders) {
    disk.run('hmkdir', `:${name}`);
    disk.put([{ name: 'in', data: name }], `:${name}`);
  }
  await convert(disk.path, join(root, 'folders'), OPEN);
  const written = listing(join(root, 'folders')).filter((path) => path.endsWith('/in.as'));
  expect(written.map((path) => path.split('/').length)).toEqual([3, 3, 3, 3]);
});

test('envelopes open inside wrappers, and an image is never replaced', async () => {
  const root = scratch();
  const image = macBinaryOf({ name: 'Disk.img', data: diskCopyOf(mfsDisk(FILES)), codes: 'dImgdCpy' });
  const cd = rawSectorsOf(
    partitioned([
      ['Apple_APFS', apfsDisk()],
      ['Apple_MFS', mfsDisk(FILES)],
    ]),
  );
  plant(root, { 'a/Disk.img.bin': image, 'b/Disc.bin': cd });
  const { items } = await convert(root, 'replace', OPEN);
  for (const folder of ['a', 'b']) expect(readSingles(join(root, folder, 'Floppy'))).toEqual(expected(FILES));
  expect([readFileSync(join(root, 'a/Disk.img.bin')), readFileSync(join(root, 'b/Disc.bin'))]).toEqual([
    image,
    cd,
  ]);
  expect(notices(items, 'unread')).toEqual([expect.stringContaining('APFS')]);
});

test('an image that stays closed is copied, with one notice that says why', async () => {
  const root = scratch();
  const floppy = mfsDisk(FILES);
  plant(root, {
    floppy,
    'ndif.bin': macBinaryOf({ name: 'ndif', data: floppy, fork: 'map', codes: 'rohdddsk' }),
  });
  const closed = await convert(join(root, 'floppy'), join(root, 'out'), { to: 'double' });
  expect(notices(closed.items, 'unread')).toEqual([expect.stringMatching(/MFS disk image.*--open/)]);
  const unread = await convert(join(root, 'ndif.bin'), join(root, 'out'), { to: 'double', open: true });
  expect(notices(unread.items, 'unread')).toEqual([expect.stringContaining('Disk Copy 6')]);
  for (const name of ['floppy', 'ndif']) expect(readFileSync(join(root, 'out', name))).toEqual(floppy);
});

test('damage fails the files that it touches by name, and salvage saves those that can be read', async () => {
  const root = scratch();
  const image = new HfsImage(root).put(FILES).bytes();
  const { record } = hfsLayout(image);
  image.writeUInt16BE(60_000, record('Program') + 86);
  image[record('Dead battery')] = 9;
  plant(root, { disk: image });
  const failed = async (out: string, salvage: boolean) => {
    const { items } = await attempt(join(root, 'disk'), join(root, out), { ...OPEN, salvage });
    return items
      .flatMap(({ source, error }) => (error?.code === 'damaged' ? [source.split('/').at(-1)] : []))
      .sort();
  };
  expect(await failed('strict', false)).toEqual(['Dead battery', 'Program']);
  expect(Object.keys(readSingles(join(root, 'strict/Disk')))).toHaveLength(FILES.length - 2);
  expect(await failed('salvaged', true)).toEqual(['Dead battery']);
  expect(readSingles(join(root, 'salvaged/Disk'))).toMatchObject(expected([{ ...FILES[0]!, fork: '' }]));
});

const WILD = join(CORPUS, '../wild/disks');

describe.skipIf(!existsSync(WILD))('real disks', () => {
  async function opened(name: string) {
    const out = scratch();
    const { items } = await convert(join(WILD, name), out, OPEN);
    const [volume] = readdirSync(out, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    return { items, files: readSingles(join(out, volume!.name)) };
  }

  test.each<[string, number?]>([
    ['blank-800k.po'],
    ['simple-gsos.po'],
    ['simple-linux.po'],
    ['Installer Disk 1.image', 84],
  ])('%s agrees with hfsutils', async (name, start = 0) => {
    const { files } = await opened(name);
    expect(files).toEqual(judgeHfs(scratch(), readFileSync(join(WILD, name)).subarray(start)));
  });

  test('apm-prodos-hfs.iso gives its ProDOS volume, and an HFS one that agrees with hfsutils', async () => {
    const [out, image] = [scratch(), join(WILD, 'apm-prodos-hfs.iso')];
    await convert(image, out, OPEN);
    const volumes = readdirSync(join(out, 'apm-prodos-hfs')).filter((name) => !name.startsWith('._'));
    expect(volumes).toHaveLength(2);
    expect(volumes.map((name) => readSingles(join(out, 'apm-prodos-hfs', name)))).toContainEqual(
      judgeHfs(scratch(), readFileSync(image), 1),
    );
  });

  test.each([
    ['Workstation Installer.img', 5],
    ['MCUS  Free Software Disk.img.bin', 19],
  ])('%s gives the %i files that it counts, with sound resource maps', async (name, count) => {
    const { files, items } = await opened(name);
    expect(Object.keys(files)).toHaveLength(count);
    expect(notices(items, 'note').filter((message) => /checksum|a Mac may not open/.test(message))).toEqual(
      [],
    );
  });
});
