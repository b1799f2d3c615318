// Other people's programs read what we write, and we read what they write.
import { execFileSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { macosHeaderFor } from '../../main/stores/layouts/double/encode';
import { ZipWriter } from '../../main/stores/containers/zip/writer';
import { decodeAppleFile } from '../../shared/formats/apple-file/decode';
import { rangeOf, readBytes } from '../../shared/model/bytes';
import { randomBytes, seeded } from '../fuzz/random';
import { joined } from '../fuzz/targets/samples';
import {
  bytesOf,
  damageOf,
  FINDER_INFO,
  forksOf,
  macFile,
  MODIFIED,
  packZip,
  pathOf,
  python,
  readMembers,
  textOf,
  unpackIn,
  wrap,
} from '../support/containers';
import { plant, scratch } from '../support/scratch';

/** Noise, runs, and runs of BinHex's own run marker. */
const DATA = Buffer.concat([
  randomBytes(seeded(1), 300_000),
  Buffer.alloc(700, 0x90),
  Buffer.alloc(700),
  Buffer.of(0x90),
]);
const FORK = Buffer.concat([Buffer.alloc(0x90, 7), randomBytes(seeded(2), 1001)]);
const sample = (name = 'Sample') => macFile({ name, data: DATA, fork: FORK });

function workshop(files: Record<string, Uint8Array | string> = {}) {
  const cwd = plant(scratch(), files);
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd, stdio: 'pipe', env: { ...process.env, LC_ALL: 'C.UTF-8' } });
  return { cwd, run, read: (name: string) => readFileSync(join(cwd, name)) };
}

function expectSample(data: Buffer, header: Buffer) {
  const { metadata } = decodeAppleFile(rangeOf(header))!;
  expect([data.equals(DATA), FORK.equals(readBytes(metadata.resourceFork))]).toEqual([true, true]);
  expect(bytesOf(metadata.entries.get(9)!).subarray(0, 10)).toEqual(FINDER_INFO.subarray(0, 10));
}

describe('unar', () => {
  test.each(['macbinary', 'binhex'] as const)('reads our %s', async (id) => {
    const { run, read } = workshop({ wrapped: await wrap(id, sample()) });
    run('unar', '-k', 'hidden', '-D', 'wrapped');
    expectSample(read('Sample'), read('._Sample'));
  });
});

describe('macutils', () => {
  test.each([
    ['binhex', 'hexbin -3 wrapped'],
    ['macbinary', 'macsave -3 < wrapped'],
  ] as const)('reads our %s', async (id, command) => {
    const { run, read } = workshop({ wrapped: await wrap(id, sample()) });
    run('sh', '-c', command);
    expect([read('Sample.data').equals(DATA), read('Sample.rsrc').equals(FORK)]).toEqual([true, true]);
    expect(read('Sample.info').toString('latin1', 65, 73)).toBe('TEXTttxt');
  });

  test('hexbin reads a last line of any length', async () => {
    const forks = Array.from({ length: 50 }, (_, length) => randomBytes(seeded(length), length + 1));
    const files = await Promise.all(
      forks.map(async (fork, index) => [
        `${index}.hqx`,
        await wrap('binhex', macFile({ name: String(100 + index), fork })),
      ]),
    );
    const { run, read } = workshop(Object.fromEntries(files));
    run('hexbin', '-r', ...files.map(([name]) => name as string));
    expect(forks.map((_, index) => read(`${100 + index}.rsrc`))).toEqual(forks);
  });

  test('writes BinHex and MacBinary that we read', async () => {
    const { cwd, run, read } = workshop({ 'in.bin': await wrap('macbinary', sample()) });
    const hexed = run('binhex', 'in.bin');
    writeFileSync(join(cwd, 'theirs.hqx'), hexed);
    run('hexbin', 'theirs.hqx');
    for (const [id, bytes] of [
      ['binhex', hexed],
      ['macbinary', read('Sample.bin')],
    ] as const) {
      const members = await unpackIn(cwd, id, bytes);
      expect(damageOf(members)).toEqual([]);
      expect(forksOf(readMembers(members)).join() === forksOf(sample()).join()).toBe(true);
    }
  });
});

describe('zip', () => {
  const header = () => joined(macosHeaderFor(sample(), { carry: true }, sample()).encoded);
  async function archived() {
    const shop = workshop({
      'tree/Café/Q1:Q2': DATA,
      'tree/__MACOSX/Café/._Q1:Q2': header(),
      'tree/Café/empty': '',
    });
    symlinkSync('Q1:Q2', join(shop.cwd, 'tree/Café/link'));
    await packZip(join(shop.cwd, 'tree'), join(shop.cwd, 'ours.zip'));
    mkdirSync(join(shop.cwd, 'out'));
    return shop;
  }

  test('Python finds a member that lies past 4 GiB', () => {
    const path = join(workshop({ 'far.zip': '' }).cwd, 'far.zip');
    // A hole stands in for the earlier members, which would take minutes to write.
    truncateSync(path, 5e9);
    const fd = openSync(path, 'a');
    const writer = Object.assign(new ZipWriter(fd, () => {}), { written: 5e9 } as object);
    writer.add('far', { mode: 0o100644, mtimeMs: MODIFIED }, rangeOf(bytesOf('content')));
    writer.finish();
    closeSync(fd);
    const script =
      "import sys, zipfile; z = zipfile.ZipFile(sys.argv[1]); print(z.getinfo('far').header_offset, z.read('far'))";
    expect(python(script, path).toString()).toBe("5000000000 b'content'\n");
  });

  test('unar joins each header to its file', async () => {
    const { cwd, run, read } = await archived();
    run('unar', '-k', 'hidden', '-o', 'out', 'ours.zip');
    expect(readdirSync(join(cwd, 'out'))).toEqual(['Café']);
    expectSample(read('out/Café/Q1:Q2'), read('out/Café/._Q1:Q2'));
  });

  test.each([
    ['bsdtar', '-xf', 'ours.zip', '-C', 'out'],
    ['unzip', 'ours.zip', '-d', 'out'],
  ])('%s extracts the same tree', async (...command) => {
    const { cwd, run, read } = await archived();
    run(...(command as [string]));
    expectSample(read('out/Café/Q1:Q2'), read('out/__MACOSX/Café/._Q1:Q2'));
    expect(readlinkSync(join(cwd, 'out/Café/link'))).toBe('Q1:Q2');
    const seconds = (root) => Math.floor(statSync(join(cwd, root, 'Café/Q1:Q2')).mtimeMs / 1000);
    expect(seconds('out')).toBe(seconds('tree'));
  });

  test.each([
    ['bsdtar', '--format', 'zip', '-cf', 'theirs.zip', 'Café'],
    ['zip', '-ry', '-fz', 'theirs.zip', 'Café'],
  ])('we read what %s writes', async (...command) => {
    const { cwd, run, read } = workshop({ 'Café/data': DATA });
    symlinkSync('data', join(cwd, 'Café/link'));
    run(...(command as [string]));
    const members = (await unpackIn(cwd, 'zip', read('theirs.zip'))).sort((a, b) =>
      pathOf(a) < pathOf(b) ? -1 : 1,
    );
    expect(members.map((member) => `${member.kind} ${pathOf(member)}`)).toEqual([
      'folder Café',
      'file Café/data',
      'link Café/link',
    ]);
    expect([damageOf(members), textOf(members[1]!) === DATA.toString('latin1')]).toEqual([[], true]);
  });
});

describe("Python's email", () => {
  const DESCRIBE = `import base64, email, email.policy, json, sys
message = email.message_from_binary_file(open(sys.argv[1], 'rb'), policy=email.policy.strict)
print(json.dumps({'subject': message['subject'], 'date': message['date'].datetime.timestamp(), 'keys': message.keys(), 'parts': [
  {'type': part.get_content_type(), 'name': part.get_filename(), 'defects': [str(d) for v in part.values() for d in v.defects],
   'content': base64.b64encode(part.get_payload(decode=True) or b'').decode()} for part in message.walk()]}))`;
  const parsed = async (file) =>
    JSON.parse(python(DESCRIBE, join(workshop({ mail: await wrap('mime', file) }).cwd, 'mail')).toString());
  const contentOf = (part) => Buffer.from(part.content, 'base64');

  test('finds the header, then the data under its own type', async () => {
    const name = 'Ünïcödé "quoted"; and a long name, too long for a single line of a header 日本語.gif';
    const { subject, date, parts } = await parsed(sample(name));
    expect([subject, date * 1000]).toEqual([name, MODIFIED]);
    expect(parts).toMatchObject([
      { type: 'multipart/appledouble', defects: [] },
      { type: 'application/applefile', name: `%${name}`, defects: [] },
      { type: 'image/gif', name, defects: [] },
    ]);
    expectSample(contentOf(parts[2]), contentOf(parts[1]));
  });

  test('finds AppleSingle when there is no data fork', async () => {
    const { parts } = await parsed(macFile({ data: '', fork: FORK }));
    expect(parts).toMatchObject([{ type: 'application/applefile', name: 'Read Me' }]);
    const { layout, metadata } = decodeAppleFile(rangeOf(contentOf(parts[0])))!;
    expect([layout.kind, FORK.equals(readBytes(metadata.resourceFork))]).toEqual(['single', true]);
  });

  test('sees no header that a name tried to add', async () => {
    const { keys, parts } = await parsed(macFile({ name: 'a"\r\nBcc: b@example.org\r\n\r\n../x' }));
    expect(keys).toEqual(['MIME-Version', 'Date', 'Subject', 'Content-Type']);
    expect(parts[2].name).toBe('a"__Bcc: b@example.org____.._x');
  });

  test('writes a mail that we read', async () => {
    const { cwd } = workshop({
      data: DATA,
      header: joined(macosHeaderFor(sample(), { carry: true }, sample()).encoded),
    });
    const written = python(
      `import sys
from email.mime.application import MIMEApplication
from email.mime.multipart import MIMEMultipart
message = MIMEMultipart('appledouble')
message.attach(MIMEApplication(open(sys.argv[1] + '/header', 'rb').read(), 'applefile'))
data = MIMEApplication(open(sys.argv[1] + '/data', 'rb').read())
data.add_header('Content-Disposition', 'attachment', filename='Résumé')
message.attach(data)
sys.stdout.buffer.write(message.as_bytes())`,
      cwd,
    );
    const members = await unpackIn(cwd, 'mime', written);
    expect([members.map(pathOf), damageOf(members)]).toEqual([['Résumé', '._Résumé'], []]);
    expectSample(readFileSync(members[0]!.contentPath!), readFileSync(members[1]!.contentPath!));
  });
});
