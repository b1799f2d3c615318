// Which containers are opened, what is said of the others, and what passes from one to its members.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { appleSingleFor } from '../../../main/stores/layouts/single/encode';
import { differences } from '../../../main/stores/compare';
import { recogniseKind } from '../../../main/stores/containers/closed';
import { encodeBinHex } from '../../../shared/formats/binhex/encode';
import { encodeMacBinary } from '../../../shared/formats/macbinary/encode';
import { lazyRange, readBytes } from '../../../shared/model/bytes';
import { fileInfoOf, finderInfoOf } from '../../../shared/model/file-info';
import { joined } from '../../fuzz/targets/samples';
import { reasonToSkip } from '../../../resources/scripts/test-programs.mjs';
import { ARCHIVED_INFO, CREATED, infoZip, stuffIt, zipIt } from '../../support/archives';
import { attempt, convert, noticeCodes } from '../../support/cli';
import {
  bytesOf,
  FINDER_INFO,
  forksOf,
  listBytes,
  macFile,
  mail,
  mailPart,
  MODIFIED,
  multipart,
  pythonBytes,
  pythonTar,
  pythonZip,
  readMacFile,
  wrap,
} from '../../support/containers';
import { attributesOf, listing, plant, scratch, setAttribute } from '../../support/scratch';
import { skipFor } from '../../support/skipping';

const single = (file = macFile()) => joined(appleSingleFor(file, { carry: true }).encoded);
const zipOf = (files: Record<string, Uint8Array>) =>
  pythonZip(
    Object.entries(files)
      .map(([name, bytes]) => `z.writestr('${name}', ${pythonBytes(bytes)})`)
      .join('\n'),
  );

/** Converts a folder of these files. */
async function converted(files: Record<string, string | Uint8Array>, options = {}, job = convert) {
  const root = scratch();
  const result = await job(plant(join(root, 'in'), files), join(root, 'out'), { to: 'double', ...options });
  return { ...result, out: join(root, 'out/in') };
}

afterEach(() => void vi.unstubAllEnvs());

describe('a container that is left closed', () => {
  test('gets one notice, which names the flag', async () => {
    const { items } = await converted({
      a: await wrap('macbinary', macFile()),
      b: await wrap('binhex', macFile()),
      c: await wrap('mime', macFile()),
      'd.zip': zipOf({ x: bytesOf('x'), '._x': bytesOf('header') }),
      'e.zip': zipIt(bytesOf('')),
      f: stuffIt({ name: 'x' }),
      'g.as': single(macFile({ name: 'g', data: stuffIt({ name: 'x' }) })),
      h: bytesOf('N\xf5F\xe9l\xe5'.padEnd(48, '\0')),
      'plain.zip': zipOf({ x: bytesOf('x') }),
      'plain.eml': mail('\r\nHello'),
    });
    const said = items.flatMap(({ name, notices }) =>
      notices.map(({ code, message }) => `${name} ${code} ${/--\w+/.exec(message)}`),
    );
    expect(said.sort()).toEqual([
      ...['a', 'b', 'c', 'd.zip', 'e.zip'].map((name) => `${name} unread --unpack`),
      'f unread --open',
      'g unread --open',
      'h unread --open',
    ]);
  });

  test('inside a wrapper that was opened, too', async () => {
    skipFor(reasonToSkip('unar'));
    const { items } = await converted(
      { 'a.bin': await wrap('macbinary', macFile({ data: stuffIt({ name: 'x' }) })) },
      { unpack: true },
    );
    expect(items.flatMap(({ notices }) => notices)).toMatchObject([
      { code: 'unread', remedy: { open: true } },
    ]);
  });

  test.each([
    'title: a log\n',
    'A letter (to a friend)\n',
    '\x00\x01\x02\x03',
    '\xff\xd8\xff\xe0',
    '\xff\xfeT\0e\0x\0t\0',
  ])('is looked for in the first page of %j alone', (start) => {
    const page = bytesOf(start.repeat(4096)).subarray(0, 4096);
    const content = lazyRange(1_000_001, () => expect.unreachable(), page);
    expect(recogniseKind(content, 'file', undefined, true)).toBeUndefined();
  });
});

describe('containers within containers', () => {
  async function nested(depth: number) {
    let file = macFile({ name: 'inmost' });
    for (let level = 1; level < depth; level++)
      file = macFile({ name: `level ${level}`, data: await wrap(level % 2 ? 'macbinary' : 'binhex', file) });
    return wrap('macbinary', file);
  }

  test('open eight deep, and say so of a ninth', async () => {
    const { named } = await converted({ eight: await nested(8), nine: await nested(9) }, { open: true });
    expect(named('inmost').status).toBe('converted');
    expect(named('level 1').notices).toContainEqual({
      code: 'note',
      message: expect.stringContaining('8 containers deep'),
    });
  });

  test('a tar in a zip in AppleSingle opens, and keeps what is around it in place', async () => {
    const zip = zipOf({ 'a.tar': pythonTar("add('inmost', b'data')") });
    const root = plant(scratch(), { 'a.as': single(macFile({ name: 'a.zip', data: zip })) });
    await convert(join(root, 'a.as'), 'replace', { to: 'double', open: true, allowLoss: true });
    expect([fs.readFileSync(join(root, 'inmost'), 'utf8'), fs.existsSync(join(root, 'a.as'))]).toEqual([
      'data',
      true,
    ]);
  });

  test('damage to the outer one is damage to what lies in the inner one', async () => {
    const zip = zipOf({ 'a.bin': await wrap('macbinary', macFile()) });
    zip[zip.indexOf('PK\x01\x02') + 16]! ^= 1;
    const { named } = await converted({ 'a.zip': zip }, { unpack: true }, attempt);
    expect(named('Read Me').error?.message).toContain('fails its checksum');
  });
});

describe('a file with no stored name takes that of its wrapper', () => {
  const { dataFork, resourceFork } = macFile();
  const facts = {
    name: bytesOf(''),
    finderInfo: FINDER_INFO,
    locked: false,
    created: 0,
    modified: 0,
    comment: bytesOf(''),
  };
  const collect = (chunks: Iterable<Uint8Array>) =>
    Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)));
  const binHex = collect(encodeBinHex(facts, dataFork, resourceFork));
  const inMail = (headers: string, content: Uint8Array) =>
    mail(multipart('mixed', 'b', [mailPart(headers, content)]));

  test.each([
    ['Game.sit.hqx', binHex, 'Game.sit'],
    ['Game.bin', collect(encodeMacBinary(facts, dataFork, resourceFork)), 'Game'],
    ['Letter.eml', inMail('Content-Type: application/mac-binhex40; name="Game.hqx"', binHex), 'Game'],
    ['Game.eml', inMail('Content-Type: application/mac-binhex40', binHex), 'Game'],
  ])('%s', async (wrapper, bytes, name) => {
    const { named } = await converted({ [wrapper]: bytes }, { unpack: true });
    expect(named(name)).toMatchObject({ resourceBytes: resourceFork.length, notices: [] });
  });
});

describe.each(['binhex', 'mime'] as const)('%s gives the same file', (id) => {
  const noBreak = (text: string) => text.replaceAll(' ', '\u00a0');

  test.each<[string, (text: string) => Buffer]>([
    ['with a byte order mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['as UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['as big-endian UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['with no-break spaces', (text) => Buffer.from(noBreak(text))],
    ['with no-break spaces in Latin-1', (text) => Buffer.from(noBreak(text), 'latin1')],
    ['with no-break spaces, as UTF-16', (text) => Buffer.from(`\ufeff${noBreak(text)}`, 'utf16le')],
  ])('%s', async (_, save) => {
    const clean = await wrap(id, macFile({ data: randomBytes(200_000) }));
    const root = plant(scratch(), { clean, saved: save(String(clean)) });
    const [expected, found] = await Promise.all(
      ['clean', 'saved'].map((name) => readMacFile(join(root, name))),
    );
    expect([found!.name, differences(expected!, found!)]).toEqual(['Read Me', []]);
    expect(noticeCodes((await converted({ saved: save(String(clean)) })).named('saved'))).toEqual(['unread']);
  });
});

test('BinHex with a zero byte after its banner is still BinHex', async () => {
  const saved = String(await wrap('binhex', macFile())).replace(')', ')\0');
  expect((await converted({ saved }, { unpack: true })).named('Read Me').from).toBe('binhex');
});

test("no-break spaces in a mail's own text stay", async () => {
  const parts = [
    'Content-Type: text/plain\r\n\r\n\xc2\xa0Dear\xc2\xa0all',
    mailPart('Content-Type: application/applefile', single()),
  ];
  const [message] = await listBytes('mime', mail(multipart('mixed', 'b', parts)));
  expect(Buffer.from(readBytes(message!.range)).toString()).toContain('\u00a0Dear\u00a0all');
});

describe("a zip's Mac fields", () => {
  const infoOf = async (path: string) => bytesOf(finderInfoOf(await readMacFile(path))!).toString('latin1');

  test("ZipIt's", async () => {
    const root = plant(scratch(), { 'a.zip': zipIt(await wrap('macbinary', macFile())) });
    const { items } = await convert(join(root, 'a.zip'), 'replace', { to: 'double' });
    expect(await infoOf(join(root, 'Folder/short'))).toBe(ARCHIVED_INFO.padEnd(32, '\0'));
    expect((await infoOf(join(root, 'Folder'))).slice(8, 10)).toBe('\x04\0');
    expect(forksOf(await readMacFile(join(root, 'Folder/Read Me')))).toEqual(forksOf(macFile()));
    expect([items.flatMap(noticeCodes), fs.existsSync(join(root, 'a.zip'))]).toEqual([[], false]);
  });

  test("Info-ZIP's", async () => {
    const { out } = await converted({ 'a.zip': infoZip() }, { unpack: true });
    expect(listing(join(out, 'a'))).toEqual(['._both', '._fork only', 'both', 'fork only']);
    const both = await readMacFile(join(out, 'a/both'));
    expect([forksOf(both), forksOf(await readMacFile(join(out, 'a/fork only')))]).toEqual([
      ['data', 'fork'],
      ['', 'other fork'],
    ]);
    expect(await infoOf(join(out, 'a/both'))).toBe(`${ARCHIVED_INFO}\0\x03\0\x04`.padEnd(32, '\0'));
    expect([fileInfoOf(both).dates, String(bytesOf(both.entries.get(4)!))]).toEqual([
      { created: CREATED, modified: MODIFIED },
      'A comment',
    ]);
  });

  test('one that is not read gets a notice', async () => {
    const zip = pythonZip("i = ZipInfo('a'); i.extra = b'\\xc8\\x07\\x0c\\0JLEETEXTttxt'; z.writestr(i, '')");
    expect(noticeCodes((await converted({ 'a.zip': zip }, { unpack: true })).named('a'))).toContain('unread');
  });
});

test.runIf(process.platform === 'linux')(
  "a download's mark passes to each member that has none of its own",
  async () => {
    const own = single(macFile({ name: 'own', attributes: { 'com.apple.quarantine': bytesOf('mine') } }));
    const root = plant(scratch(), {
      'a.zip': zipOf({ plain: bytesOf('x'), 'mac.as': single(macFile({ name: 'mac' })), 'own.as': own }),
    });
    setAttribute(join(root, 'a.zip'), 'com.apple.quarantine', 'downloaded');
    const { named } = await convert(join(root, 'a.zip'), join(root, 'out'), { to: 'native' });
    const marks = ['plain', 'mac', 'own'].map((name) =>
      String(attributesOf(join(root, 'out/a', name))['com.apple.quarantine']),
    );
    expect([marks, named('plain').status]).toEqual([['downloaded', 'downloaded', 'mine'], 'copied']);
  },
);

describe('members are read in place', () => {
  test('and outputs are verified, with no spool', async () => {
    const root = scratch();
    vi.stubEnv('TWOFORK_HOME', join(root, 'home'));
    const file = macFile({ data: randomBytes(3e6), entries: { 9: Buffer.from(FINDER_INFO).fill(0, 10) } });
    let path = join(plant(root, { 'Read Me.as': single(file) }), 'Read Me.as');
    for (const to of ['macbinary', 'zip', 'binhex'])
      [path] = (await convert(path, join(root, to), { to })).items[0]!.outputs as [string];
    expect(fs.readdirSync(join(root, 'home'))).not.toContain('spool');
    expect(forksOf(await readMacFile(path))[0] === forksOf(file)[0]).toBe(true);
  });

  test('a large deflated one, in any order', async () => {
    const script = "z.writestr('a', b''.join(b'%08d' % n * 128 for n in range(20000)))";
    const [{ range }] = (await listBytes('zip', pythonZip(script))) as any;
    for (const line of [19_999, 3, 17_407, 17_408, 0, 19_000, 18_000])
      expect(String(Buffer.from(readBytes(range, line * 1024 + 1016, 8)))).toBe(
        String(line).padStart(8, '0'),
      );
  });

  test('so a zip of blank disk images is no bomb', async () => {
    const zip = pythonZip(
      "z.compresslevel = 9\nfor n in range(3): z.writestr(f'{n}.img', bytes(120_000_000))",
    );
    const root = plant(scratch(), { 'blank.zip': zip });
    const { items } = await convert(
      join(root, 'blank.zip'),
      join(root, 'out'),
      { to: 'double' },
      { dryRun: true },
    );
    expect(items.filter(({ dataBytes }) => dataBytes === 120e6)).toHaveLength(3);
  });
});
