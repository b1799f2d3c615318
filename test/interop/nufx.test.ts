// NuFX and Binary II archives, against what NuLib2 reads from them and what it writes.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readBytes } from '../../shared/model/bytes';
import { fileInfoOf, finderInfoOf } from '../../shared/model/file-info';
import {
  binaryII,
  CHANGED,
  CREATED,
  nufx,
  type NufxFile,
  selfExtracting,
  squeezedFile,
} from '../support/apple-ii-archives';
import { attempt, convert, noticeCodes } from '../support/cli';
import { bytesOf, forksOf, listBytes, readMacFile } from '../support/containers';
import { CORPUS } from '../support/corpus';
import { prodosDisk } from '../support/disk-bytes';
import { noise } from '../support/hfs-tools';
import { listing, plant, scratch } from '../support/scratch';

const OPEN = { to: 'double', open: true };
const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');
/** It fills LZW's table several times, and has chunks that only runs shorten, and ones that nothing does. */
const LONG = Buffer.concat([
  noise(50_000).map((byte) => 0x88 + (byte % 9)),
  noise(9000),
  Buffer.alloc(9000, 0xdb),
  bytesOf('ab'.repeat(3001)),
]);
const FILES: NufxFile[] = [
  { name: 'Folder:Long', data: LONG, fork: 'the fork '.repeat(9), type: 0xb3, aux: 0xdb07 },
  { name: 'Short', data: 'x' },
];

function at(bytes: Uint8Array, name = 'pkg.shk') {
  const root = plant(scratch(), { [name]: bytes });
  return { archive: join(root, name), out: join(root, 'out'), root };
}

/** Each fork that is not empty, by the name that NuLib2 gives it. */
function judged(bytes: Uint8Array) {
  const { archive, out } = at(bytes);
  fs.mkdirSync(out);
  execFileSync('nulib2', ['-xe', archive], { cwd: out });
  const files = listing(out).filter((path) => path.includes('#'));
  return Object.fromEntries(files.map((path) => [path, sha256(fs.readFileSync(join(out, path)))]));
}

async function listed(id: string, bytes: Uint8Array) {
  const forks = (await listBytes(id, bytes)).flatMap(
    ({ kind, segments, range, rangeIn, mac, damage, error }) => {
      expect([damage, error]).toEqual([[], undefined]);
      const { fileType, auxType } = fileInfoOf(mac as any).prodos!;
      const name = `${segments.join('/')}#${(fileType * 0x10000 + auxType).toString(16).padStart(6, '0')}`;
      const both = [[name, range] as const, [`${name}r`, rangeIn(mac!.resourceFork ?? [])] as const];
      return both.filter(([, fork]) => kind === 'file' && fork.length > 0);
    },
  );
  return Object.fromEntries(forks.map(([name, fork]) => [name, sha256(readBytes(fork))]));
}

const summary = async (id: string, bytes: Uint8Array) =>
  (await listBytes(id, bytes)).map(
    ({ segments, damage, error }) =>
      `${segments.join('/')}: ${error?.message ?? damage[0]?.message ?? 'whole'}`,
  );

describe('agrees with NuLib2', () => {
  test.each(['stored', 'squeeze', 'lzw1', 'lzw2', 'zlib'] as const)('on %s threads', async (method) => {
    const archive = nufx(...FILES.map((file, index) => ({ ...file, method, version: 3 - 3 * index })));
    const forks = await listed('nufx', archive);
    expect(forks['Folder/Long#b3db07']).toBe(sha256(LONG));
    expect(forks).toEqual(judged(archive));
  });

  test.each([
    ['a.bxy', (archive: Buffer) => binaryII({ name: 'A.SHK', data: archive })],
    ['a.sea', selfExtracting],
    ['a.bse', (archive: Buffer) => binaryII({ name: 'A.SEA', data: selfExtracting(archive) })],
  ])('on %s, whatever its name', async (_, wrap) => {
    const archive = wrap(nufx(...FILES));
    expect(await listed('nufx', archive)).toEqual(judged(archive));
  });

  test('on Binary II, with a folder and squeezed files', async () => {
    const archive = binaryII(
      { name: 'DIR' },
      { name: 'DIR/PLAIN', data: 'plain', type: 6, aux: 0x2000 },
      { name: 'LONG.QQ', data: squeezedFile(LONG) },
      { name: 'FLAGGED', data: squeezedFile('aaaaaa\x90'), flags: 0x80 },
    );
    const forks = await listed('binary2', archive);
    expect(forks['LONG#040000']).toBe(sha256(LONG));
    expect(forks).toEqual(judged(archive));
  });

  test.each(['-are', '-arez'])('on what it packs with %s', async (flags) => {
    const root = plant(scratch(), {
      'd/a#062000': LONG,
      'd/a#062000r': 'fork',
      'd/b#040000': Buffer.alloc(70_000),
    });
    execFileSync('nulib2', [flags, 'new.shk', 'd'], { cwd: root });
    const archive = fs.readFileSync(join(root, 'new.shk'));
    expect(await listed('nufx', archive)).toEqual(judged(archive));
  });
});

describe('what a record holds', () => {
  test.each([
    ['NuFX', nufx({ name: 'A', data: 'x', type: 0x50, aux: 0x5445, access: 0x21 })],
    ['Binary II', binaryII({ name: 'A', data: 'x', type: 0x50, aux: 0x5445, access: 0x21 })],
  ])('%s gives types, access and dates', async (_, bytes) => {
    const { archive, out } = at(bytes);
    expect((await convert(archive, out, OPEN)).items.flatMap(noticeCodes)).toEqual([]);
    const file = await readMacFile(join(out, 'A'));
    expect([fileInfoOf(file), file.modifiedMs]).toMatchObject([
      {
        prodos: { fileType: 0x50, auxType: 0x5445, access: 0x21 },
        dates: { created: CREATED, modified: CHANGED },
      },
      CHANGED,
    ]);
  });

  test("a Mac's name, Finder info, codes and comment come out, and an icon is a listed loss", async () => {
    const finderInfo = bytesOf('TEXTttxt\x21\x0e'.padEnd(32, '\0'));
    const { archive, out } = at(
      nufx(
        { name: 'Fonds d\xd5\x8ecran', fork: 'only a fork', options: finderInfo, comment: 'Hello' },
        { name: 'Coded', type: 0x54455854, aux: 0x74747874, access: 0x01, others: [[0, 2, 'icon']] },
        { name: '\xc4\xcf\xd3' },
        { name: 'Empty', others: [[1, 0, '']] },
        { name: '..:..:Out' },
      ),
    );
    const { named } = await convert(archive, out, OPEN);
    const [first, second] = await Promise.all(
      ['Fonds d’écran', 'Coded'].map((name) => readMacFile(join(out, 'pkg', name))),
    );
    expect([
      forksOf(first!),
      bytesOf(finderInfoOf(first!)!),
      String(bytesOf(first!.entries.get(4)!)),
    ]).toEqual([['', 'only a fork'], finderInfo, 'Hello']);
    expect([
      bytesOf(finderInfoOf(second!)!).toString('latin1', 0, 8),
      fileInfoOf(second!).macintoshFlags,
    ]).toEqual(['TEXTttxt', 1]);
    expect(named('Coded').notices).toEqual([{ code: 'loss', message: expect.stringContaining('an icon') }]);
    expect([named('DOS').kind, named('Empty').kind]).toEqual(['file', 'folder']);
    expect(listing(out).filter((path) => path.endsWith('/Out'))).toEqual([expect.stringMatching(/^pkg\//)]);
  });

  test('a disk member is opened in turn', async () => {
    const disk = prodosDisk([{ name: 'INSIDE', data: 'data', fork: 'fork' }]);
    const bytes = nufx({ name: 'DISK', disk, method: 'lzw1', version: 1 });
    expect(Object.values(judged(bytes))).toEqual([sha256(disk)]);
    const { archive, out } = at(bytes, 'pkg.sdk');
    await convert(archive, out, OPEN);
    expect(
      forksOf(
        await readMacFile(
          join(
            out,
            listing(out).find((path) => path.endsWith('/INSIDE'))!,
          ),
        ),
      ),
    ).toEqual(['data', 'fork']);
  });

  test('a thread in bzip2 is read', async () => {
    const forks = await listed('nufx', nufx({ name: 'A', data: LONG, method: 'bzip2' }));
    expect(forks).toEqual({ 'A#040000': sha256(LONG) });
  });

  test("the advice for a member in Unix's compress works", async () => {
    const { archive, out, root } = at(nufx({ name: 'A', data: 'data', fork: 'fork', method: 'compress' }));
    expect((await attempt(archive, out, OPEN)).items[0]!.error!.advice).toMatch(/nulib2 -xe.*naps/);
    const unpacked = scratch();
    execFileSync('nulib2', ['-xe', archive], { cwd: unpacked });
    const { named } = await convert(unpacked, join(root, 'again'), { to: 'double', decodeNames: 'naps' });
    expect(forksOf(await readMacFile(named('A').outputs[0]!))).toEqual(['data', 'fork']);
  });

  test('a fork without a checksum is said', async () => {
    const { archive, out } = at(nufx({ name: 'A', data: 'x', method: 'stored', version: 1 }));
    expect((await convert(archive, out, OPEN)).named('A').notices).toEqual([
      { code: 'note', message: expect.stringContaining('no checksum for 1 fork') },
    ]);
  });
});

describe('damage fails only what it touches', () => {
  const three = (middle: Partial<NufxFile>) =>
    nufx({ name: 'A', data: 'one' }, { name: 'B', data: LONG, ...middle }, { name: 'C', data: 'three' });
  const secondHeader = (archive: Buffer) => archive.indexOf('N\xf5F\xd8', 52, 'latin1');

  test.each([
    ['stored', 3],
    ['squeeze', 3],
    ['lzw1', 1],
    ['lzw2', 3],
    ['zlib', 1],
    ['bzip2', 1],
  ] as const)('a changed byte in a %s thread', async (method, version) => {
    const archive = three({ method, version });
    archive[9000]! ^= 4;
    expect(await summary('nufx', archive)).toEqual([
      'A: whole',
      expect.stringMatching(/^B: its data fork/),
      'C: whole',
    ]);
  });

  test('a changed header, or an unknown method', async () => {
    const archive = three({});
    archive[secondHeader(archive) + 0x16]! ^= 1;
    expect(await summary('nufx', archive)).toEqual([
      'A: whole',
      expect.stringMatching(/^B: its header/),
      'C: whole',
    ]);
    expect(await summary('nufx', three({ method: 'unknown' }))).toEqual([
      'A: whole',
      expect.stringContaining('method 99'),
      'C: whole',
    ]);
  });

  test('after a wiped header, the files of an archive stored there are not taken for this one’s', async () => {
    const archive = three({ data: nufx({ name: 'A', data: 'old' }, { name: 'D' }), method: 'stored' });
    const start = secondHeader(archive);
    expect(await summary('nufx', archive.fill(0, start, start + 60))).toEqual([
      'A: whole',
      'C: whole',
      expect.stringContaining(`has a damaged header at byte ${start}`),
    ]);
  });

  test('an archive that is cut short is salvaged as far as it goes', async () => {
    const { archive, out } = at(three({}).subarray(0, 15_000));
    const { items } = await attempt(archive, out, OPEN);
    expect(items.flatMap(({ error }) => error?.message ?? [])).toEqual(
      Array(2).fill(expect.stringContaining('cut short')),
    );
    await attempt(archive, out, { ...OPEN, salvage: true });
    const saved = fs.readFileSync(join(out, 'pkg/B'));
    expect(saved.length > 20_000 && saved.equals(LONG.subarray(0, saved.length))).toBe(true);
  });

  test('in Binary II: a wrong sum, a wiped header and a cut', async () => {
    const files = [
      { name: 'A.QQ', data: squeezedFile('one').fill(0, 2, 4) },
      ...['B', 'C', 'D'].map((name) => ({ name, data: 'data' })),
    ];
    expect(
      await summary(
        'binary2',
        binaryII(...files)
          .fill(0, 256, 300)
          .subarray(0, -126),
      ),
    ).toEqual([
      'A: its squeezed data fails its checksum',
      'C: whole',
      'D: it is cut short after 2 of its 4 bytes',
      expect.stringContaining('It states 4 files, and shows 3.'),
    ]);
  });

  test('an archive that states more than the limit is refused before anything is expanded', async () => {
    const archive = nufx({ name: 'D', disk: 'x'.repeat(512), aux: 8_000_000 });
    await expect(listBytes('nufx', archive)).rejects.toMatchObject({ code: 'limit' });
  });
});

const SAMPLES = join(CORPUS, '../samples');

test.skipIf(!fs.existsSync(SAMPLES))('real archives agree with their recorded values', async () => {
  const manifest = JSON.parse(fs.readFileSync(join(SAMPLES, 'manifest.json'), 'utf8'));
  for (const { path, expect: recorded } of manifest.filter(({ kind }: any) => kind === 'nufx')) {
    const members = await listBytes(
      path.includes('bny') ? 'binary2' : 'nufx',
      fs.readFileSync(join(SAMPLES, path)),
    );
    const files = members.map(({ segments, range, rangeIn, mac, damage }) => {
      const fork = rangeIn(mac!.resourceFork ?? []);
      const name = damage.length > 0 ? 'damaged' : segments[0]!.replace('/', '%2F');
      return {
        name,
        data_sha256: sha256(readBytes(range)),
        rsrc_sha256: fork.length > 0 ? sha256(readBytes(fork)) : null,
      };
    });
    expect(files).toHaveLength(recorded.files);
    expect(files).toEqual(expect.arrayContaining(recorded.members));
  }
});
