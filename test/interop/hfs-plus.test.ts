// HFS+ volumes that the tests build. Apple's checker, The Sleuth Kit and 7-Zip read them too.
import { execFileSync } from 'node:child_process';
import { readFileSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findProgram } from '../../resources/scripts/project.mjs';
import { readBytes } from '../../shared/model/bytes';
import { fromMacTime } from '../../shared/model/dates';
import { fileInfoOf } from '../../shared/model/file-info';
import { attempt, convert } from '../support/cli';
import { partitioned, struct } from '../support/disk-bytes';
import { listDisk, openDisk, sha1 } from '../support/disks';
import { hfsPlusDisk, MAC_2009, writeHfsPlus } from '../support/hfs-plus-image.mjs';
import { HfsImage, noise } from '../support/hfs-tools';
import { listing, plant, scratch } from '../support/scratch';

const MIXED = Buffer.concat([noise(70_000), Buffer.alloc(100_000, 'A')]);
const FILES = [
  { path: 'Scattered', data: noise(90_000), fork: noise(50_000, 1), codes: 'APPLMINE', isScattered: true },
  { path: ['Inner', 'Linked'], data: 'one file', names: ['Other name'], mode: 0o100750 },
  { path: 'zlib in a fork', data: MIXED, compress: 'zlib' },
  { path: 'LZVN in a fork', data: MIXED, compress: 'lzvn' },
  { path: 'zlib in an attribute', data: 'A'.repeat(5000), compress: 'zlib' },
  { path: 'LZVN in an attribute', data: 'A'.repeat(5000), compress: 'lzvn' },
  { path: 'stored in an attribute', data: 'tiny', compress: 'zlib' },
];
const ATTRIBUTES = { small: Buffer.from('value'), large: Buffer.from(noise(50_000, 2)) };
const MANY = Array.from({ length: 150 }, (_, index) => ({
  path: ['Many', `File ${index}`],
  data: `number ${index}`,
  attributes: { note: Buffer.alloc(100, index) },
}));

const saved = (bytes: Buffer) => join(plant(scratch(), { image: bytes }), 'image');
const run = (program: string, ...args: string[]) => execFileSync(program, args, { stdio: 'pipe' });
const hashes = (image: Buffer) =>
  Object.fromEntries(
    Object.entries(openDisk(image).whole).flatMap(([path, { data }]) => (data ? [[path, data]] : [])),
  );
const planted = (files: { path: string | string[]; data: string | Uint8Array; names?: string[] }[]) =>
  Object.fromEntries(
    files.flatMap(({ path, data, names = [] }) =>
      [[path].flat().join(':'), ...names].map((name) => [name, sha1(data)]),
    ),
  );

/** Each file's data by its path, as The Sleuth Kit reads it. */
function judged(path: string) {
  const rows = run('fls', '-r', '-p', path)
    .toString()
    .matchAll(/^r\/r (\d+):\t([^$^].*)$/gm);
  return Object.fromEntries(
    [...rows].map(([, id, name]) => [name!.replaceAll('/', ':'), sha1(run('icat', path, id!))]),
  );
}

describe('a sound volume', () => {
  test('reads as The Sleuth Kit reads it, and compressed files lose their storage', () => {
    const image = hfsPlusDisk(FILES);
    expect(judged(saved(image))).toEqual(planted(FILES));
    expect(hashes(image)).toEqual(planted(FILES));
    const { decoded, whole, problems, notices } = openDisk(image);
    expect({ problems, notices }).toEqual({ problems: {}, notices: [] });
    expect(whole.Scattered).toMatchObject({
      codes: 'APPLMINE',
      fork: sha1(FILES[0]!.fork),
      modified: MAC_2009,
    });
    for (const { path } of FILES.filter(({ compress }) => compress)) {
      const { resourceFork, attributes } = decoded[path as string]!.metadata;
      expect([resourceFork.length, attributes.size]).toEqual([0, 0]);
    }
  });

  test("passes Apple's checker, and gives attributes of any size as 7-Zip does", () => {
    const tagged = { path: 'Tagged', attributes: ATTRIBUTES };
    const image = hfsPlusDisk([
      tagged,
      { path: 'Scattered', attributes: ATTRIBUTES, isScattered: true },
      { path: 'Folder', isFolder: true, attributes: ATTRIBUTES },
      ...FILES.slice(1),
      ...MANY,
    ]);
    run(findProgram('fsck.hfsplus') ?? 'fsck.hfsplus', '-fn', saved(image));
    // 7-Zip does not follow an attribute past eight extents.
    const path = saved(hfsPlusDisk([tagged]));
    const { decoded } = openDisk(image);
    for (const [name, value] of Object.entries(ATTRIBUTES)) {
      expect(sha1(run('7zz', 'e', '-sns', '-so', path, `Plus/Tagged:${name}`))).toBe(sha1(value));
      for (const item of ['Tagged', 'Scattered', 'Folder'])
        expect(sha1(decoded[item]!.metadata.attributes.get(name))).toBe(sha1(value));
    }
  });

  test('converts with its links, modes, dates and locks', async () => {
    const out = scratch();
    const items = [
      ...FILES,
      { path: 'Applications', target: '/Applications' },
      { path: 'Locked', ownerFlags: 2 },
      { path: 'Pipe', mode: 0o10644 },
      { path: 'Guarded', attributes: { 'com.apple.system.Security': 'list' } },
    ];
    const image = hfsPlusDisk(items);
    const { named } = await convert(saved(image), out, { open: true, to: 'double' });
    const [first, second] = ['Inner/Linked', 'Other name'].map((name) => statSync(join(out, 'Plus', name)));
    expect(first).toMatchObject({ ino: second!.ino, mode: 0o100750, mtimeMs: fromMacTime(MAC_2009) });
    expect(readlinkSync(join(out, 'Plus/Applications'))).toBe('/Applications');
    expect(readFileSync(join(out, 'Plus/LZVN in a fork')).equals(MIXED)).toBe(true);
    expect(listing(out).filter((path) => /Private|Pipe/.test(path))).toEqual([]);
    expect(named('Plus').notices).toEqual([
      { code: 'loss', message: expect.stringMatching(/^Pipes.*"Pipe"/) },
      { code: 'loss', message: expect.stringMatching(/^Access control lists.*"Guarded"/) },
    ]);
    const [created, modified, accessed] = [-1000, 0, 1000].map((shift) => fromMacTime(MAC_2009 + shift));
    expect(fileInfoOf(openDisk(image).decoded.Locked!.metadata)).toMatchObject({
      dates: { created, modified, accessed },
      macintoshFlags: 1,
    });
  });

  test('lists each kind of field that no output holds, once', () => {
    const [root] = openDisk(
      hfsPlusDisk([
        { path: 'Added', added: 1.6e9, flags: 0x80 },
        { path: 'Append only', ownerFlags: 0x04 },
        { path: 'Mine', user: 501, names: ['Mine too'] },
        { path: 'Protected', attributes: { 'com.apple.system.cprotect': 'key' } },
        { path: 'Sticky', isFolder: true, mode: 0o41777 },
        { path: 'Unknown owner', user: 99 },
      ]),
    ).members;
    expect(root!.notices).toEqual(
      [
        /^The kernel's own attributes .*: "Protected"\.$/,
        /^Owners .*: "Mine" and 1 more item\.$/,
        /sticky .*: "Sticky"\.$/,
        /^BSD flags .*: "Append only"\.$/,
        /Date Added.*: "Added"\.$/,
      ].map((pattern) => ({ code: 'loss', message: expect.stringMatching(pattern) })),
    );
  });

  test('is never written through a link of its own', async () => {
    const [outside, out] = [scratch(), scratch()];
    const items = [{ path: 'way', target: outside }, { path: ['WAY', 'x'] }, { path: ['..', '..', 'x'] }];
    const image = hfsPlusDisk(items, { isHfsx: true });
    // Both spellings of the name become one.
    const name = Buffer.from('\0W\0A\0Y');
    for (let at; (at = image.indexOf(name)) >= 0;) image.write('\0w\0a\0y', at);
    await attempt(saved(image), join(out, 'a/b'), { open: true, to: 'double' });
    expect(listing(outside)).toEqual([]);
    expect(listing(out).filter((path) => path.endsWith('/x'))).toEqual([
      expect.stringMatching(/^a\/b\/Plus\//),
      expect.stringMatching(/^a\/b\/Plus\//),
    ]);
  });

  test('of HFSX keeps names that differ only in case', () => {
    const files = ['a', 'A'].map((path) => ({ path, data: path }));
    expect(hashes(hfsPlusDisk(files, { isHfsx: true }))).toEqual(planted(files));
  });

  test('follows hard links to folders, but not round a loop', () => {
    const folder = { path: 'Monday', isFolder: true, names: ['Tuesday'] };
    const image = hfsPlusDisk([folder, { path: ['Monday', 'Kept'], data: 'x' }]);
    expect(hashes(image)).toEqual({ 'Monday:Kept': sha1('x'), 'Tuesday:Kept': sha1('x') });
    expect(openDisk(hfsPlusDisk([{ ...folder, names: [['Monday', 'Again']] }])).problems).toEqual({
      'Monday:Again': expect.stringMatching(/hard link to a folder that it lies in/),
    });
  });

  test('follows a catalog that has more than eight extents', () => {
    const files = MANY.map((file) => ({ ...file, isScattered: true }));
    expect(hashes(hfsPlusDisk(files))).toEqual(planted(files));
  });

  test('gives a fork of more than 4 GiB', () => {
    const parts: [number, Buffer][] = [];
    const length = writeHfsPlus([{ path: 'Film', data: 5 * 2 ** 30 }], (...part: [number, Buffer]) =>
      parts.push(part),
    );
    const readInto = (target: Uint8Array, position: number) => {
      for (const [offset, bytes] of parts)
        if (offset < position + target.length && position < offset + bytes.length)
          bytes.copy(target, Math.max(0, offset - position), Math.max(0, position - offset));
    };
    const { members, decode } = listDisk({ length, readInto });
    const { dataFork } = decode(members[1]!);
    expect([dataFork.length, ...readBytes(dataFork, 5 * 2 ** 30 - 1)]).toEqual([5 * 2 ** 30, 0]);
  });

  test('says when its journal has not been replayed', () => {
    expect(openDisk(hfsPlusDisk([], { journal: 'clean' })).notices).toEqual([]);
    expect(openDisk(hfsPlusDisk([], { journal: 'dirty' })).notices).toEqual([
      expect.stringMatching(/not been replayed/),
    ]);
  });
});

describe('a volume is found', () => {
  const files = FILES.slice(0, 2);

  test('in an HFS wrapper, whose own files stay out', () => {
    const wrapper = new HfsImage(scratch()).put([{ name: 'Where have all my files gone?' }]).bytes();
    const inner = hfsPlusDisk(files);
    struct(6, [0, 'H+'], [2, 2, 200], [4, 2, inner.length / 512]).copy(wrapper, 1024 + 124);
    const start = (wrapper.readUInt16BE(1024 + 28) + 200) * 512;
    inner.copy(wrapper, start);
    expect(judged(saved(wrapper))).toEqual(planted(files));
    for (const image of [wrapper, partitioned([['Apple_HFS', wrapper]])])
      expect(hashes(image)).toEqual(planted(files));
    expect(hashes(wrapper.fill(0, start, start + 2048))).toEqual(planted(files));
  });

  test.each([
    ['gpt', ['mkpart', 'Data', 'hfs+']],
    ['mac', ['mkpart', 'Data', 'hfs+']],
    ['msdos', ['mkpart', 'primary', 'hfs+']],
    ['msdos', ['mkpart', 'extended', '1024s', '3900s', 'mkpart', 'logical', 'hfs+']],
  ])('in a %s table that parted wrote with %j', (label, commands) => {
    const volume = hfsPlusDisk(files);
    const path = saved(Buffer.alloc(2 ** 21));
    run(
      'parted',
      '-s',
      '-a',
      'none',
      path,
      'mklabel',
      label,
      ...commands,
      '2048s',
      `${2047 + volume.length / 512}s`,
    );
    const image = readFileSync(path);
    volume.copy(image, 2 ** 20);
    expect(openDisk(image)).toMatchObject({ volumes: ['Plus'], notices: [] });
    expect(hashes(image)).toEqual(planted(files));
    if (label === 'gpt') expect(hashes(image.fill(0, 512, 1024))).toEqual(planted(files));
    expect(hashes(image.fill(0, 2 ** 20, 2 ** 20 + 2048))).toEqual(planted(files));
  });

  test.each([[[]], [['-J']], [['-s']]])('as mkfs.hfsplus %j leaves it', (flags) => {
    const path = saved(Buffer.alloc(2 ** 24));
    run(findProgram('mkfs.hfsplus') ?? 'mkfs.hfsplus', '-v', 'Fresh', ...flags, path);
    const { volumes, problems, notices } = openDisk(readFileSync(path));
    expect({ volumes, problems, notices }).toEqual({ volumes: ['Fresh'], problems: {}, notices: [] });
  });

  test('on a disc that xorriso wrote', () => {
    const root = plant(scratch(), { 'in/Café': 'text', 'in/Inner/Noise': noise(9000), 'in/Empty': '' });
    symlinkSync('Inner/Noise', join(root, 'in/Link'));
    const codes = ['-hfsplus-file-creator-type', 'ttxt', 'TEXT', '/Café'];
    run(
      'xorriso',
      '-as',
      'mkisofs',
      '-V',
      'DISC',
      '-hfsplus',
      '-o',
      join(root, 'disc'),
      join(root, 'in'),
      ...codes,
    );
    const { whole, problems, volumes } = openDisk(readFileSync(join(root, 'disc')));
    expect({ volumes, problems }).toEqual({ volumes: ['DISC'], problems: {} });
    expect(whole).toMatchObject({
      ['Café'.normalize('NFD')]: { data: sha1('text'), codes: 'TEXTttxt' },
      'Inner:Noise': { data: sha1(noise(9000)) },
      Link: { data: sha1('Inner/Noise') },
    });
  });
});

describe('damage fails only what it touches', () => {
  const nodeWith = (image: Buffer, bytes: Buffer) => image.indexOf(bytes, 200_000) & ~4095;

  test('in a catalog node, whose files are left to salvage', () => {
    const image = hfsPlusDisk(MANY);
    const node = nodeWith(image, Buffer.from('\0F\0i\0l\0e\0 \x007\x000'));
    const { whole, problems, decoded } = openDisk(image.fill(0xff, node + 4094, node + 4096));
    expect(problems['Many:File 70']).toMatch(/in doubt/);
    expect(Buffer.from(readBytes(decoded['Many:File 70']!.dataFork)).toString()).toBe('number 70');
    expect(Object.keys(whole).length).toBeGreaterThan(130);
    expect(Object.keys({ ...whole, ...problems })).toEqual(
      expect.arrayContaining(Object.keys(planted(MANY))),
    );
  });

  test('in the attributes tree, where no file passes without its attributes', () => {
    const image = hfsPlusDisk(MANY);
    const node = nodeWith(image, Buffer.alloc(100, 70));
    const { whole, problems, decoded } = openDisk(image.fill(0, node, node + 4096));
    expect(problems['Many:File 70']).toMatch(/attributes may be missing/);
    const files = Object.keys(whole).filter((path) => path !== 'Many');
    expect(files.length).toBeGreaterThan(100);
    for (const path of files) expect(decoded[path]!.metadata.attributes.size).toBe(1);
  });

  test('in a compressed file, of which salvage keeps the other blocks', async () => {
    const image = hfsPlusDisk(FILES.slice(1, 3));
    image[image.indexOf(MIXED.subarray(65_000, 65_100)) + 2000]! ^= 0xff;
    const [path, out] = [saved(image), scratch()];
    const { items } = await attempt(path, out, { open: true, to: 'double' });
    expect(items.filter(({ error }) => error)).toMatchObject([
      { source: `${path}/Plus/zlib in a fork`, error: { code: 'damaged' } },
    ]);
    const { named } = await convert(path, out, { open: true, to: 'double', salvage: true });
    expect(named('zlib in a fork').notices).toMatchObject([{ code: 'salvaged' }]);
    expect(sha1(readFileSync(join(out, 'Plus/zlib in a fork')))).toBe(
      sha1(Buffer.from(MIXED).fill(0, 65_536, 131_072)),
    );
  });
});
