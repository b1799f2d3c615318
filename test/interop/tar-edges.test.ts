// What real tars do at the edges of the format, and what is made of damaged and compressed ones.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fileInfoOf } from '../../shared/model/file-info';
import { appleSingle, dates, dotUnderscore, finderInfo } from '../support/apple-bytes';
import { attempt, convert, noticeCodes } from '../support/cli';
import { forksOf, listBytes, pythonBytes, pythonTar, readMacFile } from '../support/containers';
import { listing, plant, scratch } from '../support/scratch';

const OPEN = { to: 'double', open: true };
const HEADER = dotUnderscore(finderInfo('TEXTttxt'), {}, 'the fork');
const header = pythonBytes(HEADER);
const ustar = (script: string) => pythonTar(script, { format: 'USTAR' });
const packed = (program: string, input: Uint8Array) => execFileSync(program, ['-c'], { input });

function at(bytes: Uint8Array, name = 'pkg.tar') {
  const root = plant(scratch(), { [name]: bytes });
  return { tar: join(root, name), out: join(root, 'out'), root };
}

const summary = async (bytes: Uint8Array) =>
  (await listBytes('tar', bytes)).map(({ segments, damage, error, range }) => {
    const text = Buffer.alloc(Math.min(range.length, 9));
    range.readInto(text, 0);
    return `${segments.join('/')}: ${error || damage.length > 0 ? 'fails' : /^\w/.test(`${text}`) ? text : 'whole'}`;
  });

/** Sets the checksum of the first header. */
function resummed(tar: Buffer, valueOf: (byte: number) => number) {
  tar.fill(' ', 148, 156);
  const sum = [...tar.subarray(0, 512)].reduce((total, byte) => total + valueOf(byte), 0);
  tar.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  return tar;
}

describe('real writers', () => {
  test.each(['GNU', 'PAX'])('%s: a path with a slash as its 100th byte is a file', async (format) => {
    const folder = 'f'.repeat(99);
    const tar = pythonTar(`add('${folder}/a', b'data'); add('${folder}/empty')`, { format });
    expect((await listBytes('tar', tar)).map(({ kind, range }) => [kind, range.length])).toEqual([
      ['file', 4],
      ['file', 0],
    ]);
  });

  test('a checksum of signed bytes holds, as it does for bsdtar', async () => {
    const bytes = resummed(ustar(`add('café', b'data')`), (byte) => (byte << 24) >> 24);
    expect(execFileSync('bsdtar', ['-xOf', '-'], { input: bytes, encoding: 'utf8' })).toBe('data');
    expect(await summary(bytes)).toEqual(['café: data']);
  });

  test('a tar from before ustar is opened, with its folders', async () => {
    const root = plant(scratch(), { 'd/a': 'data', 'd/._a': HEADER });
    execFileSync('bsdtar', ['-cf', 'old.tar', '--format', 'v7', 'd'], { cwd: root });
    await convert(join(root, 'old.tar'), join(root, 'out'), OPEN);
    expect(forksOf(await readMacFile(join(root, 'out/d/a')))).toEqual(['data', 'the fork']);
  });
});

describe('what a tar records', () => {
  test('a creation date and a lock come out, and a file’s own creation date stands', async () => {
    const records = `{'LIBARCHIVE.creationtime': '700000000.5', 'SCHILY.fflags': 'uchg'}`;
    const single = pythonBytes(appleSingle({ 3: 'b', 8: dates('1990-01-02', '1991-01-02'), 1: 'x' }));
    const { tar, out } = at(
      pythonTar(`add('a', b'x', pax_headers=${records}); add('b.as', ${single}, pax_headers=${records})`),
    );
    const { items } = await convert(tar, out, OPEN);
    const infos = await Promise.all(
      ['a', 'b'].map(async (name) => fileInfoOf(await readMacFile(join(out, 'pkg', name)))),
    );
    expect(infos).toMatchObject([
      { dates: { created: 700_000_000_000 }, macintoshFlags: 1 },
      { dates: { created: Date.UTC(1990, 0, 2) }, macintoshFlags: 1 },
    ]);
    expect(items.flatMap(noticeCodes)).toEqual([]);
  });

  test.each([
    [`add('a', pax_headers={'SCHILY.fflags': 'hidden,compressed'})`, 'the flag hidden.'],
    [`add('a', pax_headers={'SCHILY.acl.ace': 'user:x:r::allow'})`, 'access list'],
    [`add('a', pax_headers={'comment': 'mine'})`, 'pax record comment'],
    [`add('a', pax_headers={'LIBARCHIVE.creationtime': '-2082844800'})`, 'its creation date'],
    [`add('a', uid=501); add('b', uid=502)`, 'several owners'],
    [`add('a', mode=0o4755)`, 'set-id'],
    [
      `add('a', type=SYMTYPE, linkname='b', pax_headers={'SCHILY.xattr.com.apple.x': '1'})`,
      'attribute com.apple.x',
    ],
  ])('%s is a listed loss', async (script, what) => {
    const { tar, out } = at(pythonTar(script));
    expect((await convert(tar, out, OPEN)).named('a').notices).toEqual([
      { code: 'loss', message: expect.stringContaining(what) },
    ]);
  });

  test.each([
    [
      'its header',
      `add('._.', ${pythonBytes(dotUnderscore(finderInfo(), { 'com.apple.x': 'top' }))}); add('./', type=DIRTYPE)`,
    ],
    ['its records', `add('./', type=DIRTYPE, pax_headers={'SCHILY.xattr.com.apple.x': 'top'})`],
  ])('the top folder keeps the metadata in %s', async (_, script) => {
    const { tar, out } = at(pythonTar(`${script}; add('./only', b'x')`));
    await convert(tar, out, OPEN);
    expect(listing(out)).toEqual(['._pkg', 'pkg', 'pkg/only']);
    expect(String(Buffer.from((await readMacFile(join(out, 'pkg'))).attributes.get('com.apple.x')!))).toBe(
      'top',
    );
  });

  test('what it records for all its members is said', async () => {
    const records = `out.write(tarfile.TarInfo.create_pax_global_header({'SCHILY.xattr.k': 'v'}))`;
    const { tar, out } = at(pythonTar(`${records}; add('a')`));
    expect((await convert(tar, out, OPEN)).named('a').notices[0]!.message).toContain('metadata of its own');
  });
});

describe('damage promotes no guess', () => {
  const inner = () =>
    pythonBytes(ustar(`add('._other', ${header}); add('report', b'last_year'); add('extra', b'inner')`));
  const outer = () =>
    ustar(
      `add('other', b'sound'); add('report', b'this_year'); add('old.tar', ${inner()}); add('z', b'last')`,
    );
  const OLD = 4 * 512;

  test('a member whose size survives is skipped whole', async () => {
    expect(await summary(outer().fill('?', OLD, OLD + 1))).toEqual([
      'other: sound',
      'report: this_year',
      'z: last',
      '(rest of the archive): fails',
    ]);
  });

  test.each([0, '?'])(
    'after a header filled with %j, no find displaces or describes a sound member',
    async (filler) => {
      expect(await summary(outer().fill(filler, OLD, OLD + 512))).toEqual([
        'other: sound',
        'report: this_year',
        'extra: inner',
        'z: last',
        '(after a gap)/._other: fails',
        '(after a gap)/report: fails',
        '(rest of the archive): fails',
      ]);
    },
  );

  test('tars put end to end are all read', async () => {
    expect(await summary(Buffer.concat([ustar(`add('a', b'one')`), ustar(`add('b', b'two')`)]))).toEqual([
      'a: one',
      'b: two',
    ]);
  });

  test.each([
    ['its pax header', () => pythonTar(`add('a', b'x', pax_headers={'SCHILY.xattr.k': 'v'})`), 0, 'a'],
    ['its AppleDouble header', () => ustar(`add('._a', ${header}); add('a', b'x')`), 0, 'a'],
    [
      'its data file',
      () => ustar(`add('._a', ${pythonBytes(HEADER.subarray(0, 512))}); add('a', b'x')`),
      1024,
      '._a',
    ],
  ])('a file that has lost %s is not whole', async (_, make, offset, name) => {
    for (const spoilt of [make().fill('?', offset, offset + 1), make().fill(0, offset, offset + 512)])
      expect(await summary(spoilt)).toEqual([`${name}: fails`, '(rest of the archive): fails']);
  });
});

describe.each(['gzip', 'bzip2', 'xz'])('a tar in %s', (program) => {
  const bytes = () =>
    packed(program, ustar(`add('._a', ${header}); add('a', b'data'); add('blank', bytes(3000000))`));

  test('opens by its content, and is pointed out when closed', async () => {
    const { tar, out, root } = at(bytes(), 'download');
    const { named } = await convert(tar, out, OPEN);
    expect([named('a').from, named('blank').dataBytes]).toEqual(['tar', 3_000_000]);
    expect(forksOf(await readMacFile(join(out, 'download/a')))).toEqual(['data', 'the fork']);
    expect((await convert(tar, join(root, 'closed'), { to: 'double' })).items[0]!.notices).toMatchObject([
      { code: 'unread', message: expect.stringContaining(program), remedy: { open: true } },
    ]);
  });

  test('says so when it ends before its checksum', async () => {
    const { tar, out } = at(bytes().subarray(0, -6));
    const { items } = await attempt(tar, out, OPEN);
    expect(items.flatMap(({ error }) => error?.message ?? [])).toEqual([
      expect.stringContaining('before its checksum'),
    ]);
  });

  test('vouches for no member when its checksum fails', async () => {
    const spoilt = bytes();
    spoilt[spoilt.length - { gzip: 6, bzip2: 2, xz: 26 }[program]!]! ^= 1;
    expect((await summary(spoilt)).filter((line) => !line.endsWith('fails'))).toEqual([]);
  });
});

test.each([
  ['a.xar', '--format xar'],
  ['a.cpio', '--format odc'],
  ['a.cpgz', '--format newc -z'],
  ['a.tar.Z', '-Z'],
  ['a.tar.zst', '--zstd'],
  ['a.tar.lzma', '--lzma'],
])('%s is named as unread, and the advice works', async (name, flags) => {
  const root = plant(scratch(), { a: 'data', '._a': HEADER });
  execFileSync('bsdtar', ['-cf', name, ...flags.split(' '), 'a', '._a'], { cwd: root });
  const { items } = await convert(join(root, name), join(root, 'closed'), OPEN);
  expect(noticeCodes(items[0]!)).toEqual(['unread']);
  const [program, ...args] = /"(.*)"/
    .exec(items[0]!.notices[0]!.message)![1]!
    .replace('FILE', name)
    .split(' ');
  execFileSync(program!, args, { cwd: root });
  await convert(join(root, 'NEW.tar'), join(root, 'out'), OPEN);
  expect(fs.readFileSync(join(root, 'out/._a')).includes('the fork')).toBe(true);
});

test.each([
  ['PackIt', 'PMag\x01a'],
  ['segment of a StuffIt', '\xb0\x56\0\x02\x01a'],
  ['AppleLink', '\x01\0\x01\0fZink'],
  ['Apple Archive', 'AA01\x4d\0TYP1D'],
  ['Apple Archive', 'pbze\0\0\0\0\0\x40'],
])('%s is named as unread', async (what, start) => {
  const { tar, out } = at(Buffer.from(start.padEnd(200, '\0'), 'latin1'), 'download');
  expect((await convert(tar, out, OPEN)).items[0]!.notices).toEqual([
    { code: 'unread', message: expect.stringContaining(what) },
  ]);
});
