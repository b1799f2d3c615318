// Tars from bsdtar, GNU tar and Python, held against what bsdtar makes of them.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { macosHeaderFor } from '../../main/stores/layouts/double/encode';
import { differences } from '../../main/stores/compare';
import { joined } from '../fuzz/targets/samples';
import { attempt, convert, noticeCodes } from '../support/cli';
import {
  bytesOf,
  FINDER_INFO,
  forksOf,
  listBytes,
  macFile,
  pythonBytes,
  pythonTar,
  readMacFile,
} from '../support/containers';
import { attributesOf, listing, pathIn, plant, scratch, setAttribute, snapshot } from '../support/scratch';

const OPEN = { to: 'native', open: true };
const BINARY = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

function tarAt(bytes: Uint8Array, name = 'pkg.tar') {
  const root = plant(scratch(), { [name]: bytes });
  return { tar: join(root, name), out: join(root, 'out'), root };
}

describe.runIf(process.platform === 'linux')('as bsdtar unpacks it', () => {
  function tree() {
    const root = plant(scratch(), {
      [`pkg/${'deep/'.repeat(25)}long`]: 'far',
      'pkg/run': '#!',
      'pkg/empty/': '',
      'pkg/Café': 'é',
    });
    const at = (name: string) => join(root, 'pkg', name);
    fs.writeFileSync(Buffer.concat([Buffer.from(at('Caf')), Buffer.of(0x8e)]), 'not UTF-8');
    fs.chmodSync(at('run'), 0o750);
    fs.linkSync(at('run'), at('again'));
    fs.symlinkSync('../run', at('empty/../deep/link'));
    const holes = fs.openSync(at('holes'), 'w');
    for (let run = 1; run <= 6; run++) fs.writeSync(holes, `run ${run}`, run * 65536);
    fs.ftruncateSync(holes, 600_000);
    fs.closeSync(holes);
    setAttribute(at('Café'), 'com.apple.FinderInfo', FINDER_INFO);
    setAttribute(at('Café'), 'binary', BINARY);
    execFileSync('find', [root, '-exec', 'touch', '-h', '-d', '1995-05-06 07:08:10 UTC', '{}', '+']);
    return root;
  }

  test.each([
    ['bsdtar', '--format=ustar'],
    ['bsdtar', '--format=pax -z'],
    ['tar', '--format=gnu --sparse'],
    ['tar', '--format=posix --sparse --sparse-version=0.0'],
    ['tar', '--format=posix --sparse --sparse-version=0.1'],
  ])('%s %s', async (program, flags) => {
    const { tar, out, root } = tarAt(Buffer.alloc(0));
    execFileSync(program, [...flags.split(' '), '-cf', tar, '-C', tree(), 'pkg'], { stdio: 'ignore' });
    // It exits with 1 after warning of a name that is not UTF-8.
    spawnSync('bsdtar', ['-xpf', tar, '-C', join(plant(root, { 'judge/': '' }), 'judge')], {
      stdio: 'ignore',
    });
    const { items } = await convert(tar, out, OPEN);
    expect(snapshot(out)).toEqual(snapshot(join(root, 'judge')));
    expect(fs.statSync(join(out, 'pkg/again')).ino).toBe(fs.statSync(join(out, 'pkg/run')).ino);
    expect(new Set(items.map(({ from }) => from))).toEqual(new Set(['tar']));
    if (flags.includes('pax')) expect(attributesOf(join(out, 'pkg/Café'))['binary']).toEqual(BINARY);
  });
});

describe('from macOS', () => {
  const file = macFile({ name: 'Font', attributes: { inHeader: BINARY, both: bytesOf('same') } });
  const header = pythonBytes(joined(macosHeaderFor(file, { carry: true }, file).encoded));
  const records = `{'LIBARCHIVE.xattr.both': 'c2FtZQ', 'SCHILY.xattr.both': 'same', 'LIBARCHIVE.xattr.com.apple.a%20b': '/wA'}`;
  const script = `add('./pkg/._Font', ${header}); add('./pkg/Font', b'the data fork', pax_headers=${records})`;

  test('a header and both kinds of record make one file', async () => {
    const { tar, out } = tarAt(pythonTar(script, { mode: 'w:gz' }), 'no extension');
    const { named } = await convert(tar, out, { to: 'single', open: true });
    file.attributes.set('com.apple.a b', Buffer.of(0xff, 0));
    const back = await readMacFile(join(out, 'pkg/Font.as'));
    expect(differences(file, back, { times: true }).filter(({ how }) => how !== 'added')).toEqual([]);
    expect(named('Font').notices).toEqual([]);
  });

  test('without --open it is copied with one notice, and a tar of plain files with none', async () => {
    const root = plant(scratch(), {
      'in/mac.tar': pythonTar(script),
      'in/mac.tgz': gzipSync(pythonTar(script)),
      'in/plain.tar': pythonTar("add('a', b'x')"),
    });
    const { named } = await convert(join(root, 'in'), join(root, 'out'), { to: 'single', unpack: true });
    expect(['mac.tar', 'mac.tgz', 'plain.tar'].map((name) => noticeCodes(named(name)))).toEqual([
      ['unread'],
      ['unread'],
      [],
    ]);
    expect(named('mac.tar').notices[0]).toMatchObject({
      message: expect.stringContaining('--open'),
      remedy: { open: true },
    });
  });
});

test('a few containers among a thousand members are opened, each in its place', async () => {
  const inner = pythonBytes(gzipSync(pythonTar(`add('inside', b'data')`)));
  const { tar, out } = tarAt(
    pythonTar(
      `for at in range(1000): add('%d/%03d' % (at // 600, at), ${inner} if at % 450 == 7 else b'plain')`,
    ),
  );
  const { items } = await convert(tar, out, OPEN);
  const inside = items.filter(({ name }) => name === 'inside').map(({ source }) => pathIn(tar, source));
  expect(inside.sort()).toEqual(['0/007/inside', '0/457/inside', '1/907/inside']);
  const files = items.filter(({ kind }) => kind === 'file');
  expect(files.map(({ outputs }) => fs.readFileSync(outputs[0], 'utf8')).sort()).toEqual([
    ...Array(3).fill('data'),
    ...Array(997).fill('plain'),
  ]);
});

test('no name or link leads outside the destination', async () => {
  const { tar, root } = tarAt(
    pythonTar(`add('../up', b'x'); add('/absolute', b'x'); add('dot', type=SYMTYPE, linkname='.'); add('dot/through', b'x')
for name, target in [('root', '/etc'), ('above', '../x'), ('chain', 'dot/..')]: add(name, type=SYMTYPE, linkname=target)
add('hard', type=LNKTYPE, linkname='/etc/hostname'); add('pipe', type=FIFOTYPE)`),
  );
  const { items } = await attempt(tar, join(root, 'a/out'), OPEN);
  expect(
    items
      .filter(({ error }) => error)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['above', 'chain', 'hard', 'pipe', 'root']);
  expect(listing(root).filter((path) => !path.startsWith('a/out/pkg'))).toEqual(['a', 'a/out', 'pkg.tar']);
  expect(Object.values(snapshot(join(root, 'a'))).filter(({ sha1 }) => sha1)).toHaveLength(3);
});

describe('damage', () => {
  const three = () => pythonTar("for name in 'abc': add(name, name.encode() * 600)", { format: 'USTAR' });
  const summary = async (bytes: Uint8Array) =>
    (await listBytes('tar', bytes)).map(({ segments, damage, error }) =>
      [segments.join('/'), ...damage.map(({ message }) => message), error?.message ?? []].flat().join(': '),
    );

  test('a spoilt header loses its own member, and says so', async () => {
    expect(await summary(three().fill('?', 1536 + 124, 1536 + 130))).toEqual([
      'a',
      'c',
      '(rest of the archive): The tar has a damaged header at byte 1536, so members may be missing.',
    ]);
  });

  test('a member that is cut short fails alone, and can be salvaged', async () => {
    const { tar, out } = tarAt(three().subarray(0, 1536 + 512 + 100));
    const { named } = await attempt(tar, out, OPEN);
    expect([named('a').status, named('b').error?.message]).toEqual([
      'copied',
      expect.stringContaining('100 of its 600 bytes'),
    ]);
    await convert(tar, out, { ...OPEN, salvage: true });
    expect(forksOf(await readMacFile(join(out, 'pkg/b')))[0]).toBe('b'.repeat(100));
  });

  test('a gzip stream that fails its checksum vouches for no member', async () => {
    const bytes = gzipSync(three());
    bytes[bytes.length - 6]! ^= 1;
    for (const line of await summary(bytes)) expect(line).toMatch(/garbled|missing/);
  });

  test('holes may not fill the disk', async () => {
    const records = "{'GNU.sparse.size': '900000000000000', 'GNU.sparse.map': '0,0'}";
    const { tar, out } = tarAt(pythonTar(`add('a', pax_headers=${records})`));
    expect((await attempt(tar, out, OPEN)).items).toMatchObject([
      { error: { code: 'limit', advice: expect.stringContaining('free room') } },
    ]);
  });
});
