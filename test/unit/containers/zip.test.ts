import {
  chmodSync,
  mkdirSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { systemPath, timeArgument } from '../../../main/platform/files';
import { readIndex } from '../../../main/stores/containers/zip/read-index';
import { rangeOf } from '../../../shared/model/bytes';
import { damageOf, packZip, pathOf, pythonZip, textOf, unpackIn } from '../../support/containers';
import { scratch } from '../../support/scratch';

const unpack = (bytes, options?) => unpackIn(scratch(), 'zip', bytes, options);
const pack = (folder) => packZip(folder, join(scratch(), 'out.zip'));
const CENTRAL = 'PK\x01\x02';
const TEXT = Array.from({ length: 2000 }, (_, line) => `line ${line}`).join();

function tree(files: Record<string, string | Buffer>) {
  const root = scratch();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(join(root, path, '..'), { recursive: true });
    writeFileSync(systemPath(join(root, path)), content);
  }
  return root;
}

describe('what is packed is unpacked exactly', () => {
  test.runIf(process.platform === 'linux')('names, links and empty folders', async () => {
    const names = ['A:B', 'C:', 'back\\slash', 'Icon\r', 'Cafe\u0301', 'Caf\udc8e', ' ', '...'];
    const root = tree(Object.fromEntries(names.map((name) => [name, 'x'])));
    mkdirSync(join(root, 'empty'));
    symlinkSync('../../elsewhere', join(root, 'link'));
    const members = await unpack(await pack(root));
    expect(Object.fromEntries(members.map((member) => [pathOf(member), member.kind]))).toEqual({
      ...Object.fromEntries(names.map((name) => [name, 'file'])),
      empty: 'folder',
      link: 'link',
    });
    expect(textOf(members.find(({ kind }) => kind === 'link')!)).toBe('../../elsewhere');
  });

  test.each([1904, 1969, 1995, 2040])('a time in %i, and the mode less its special bits', async (year) => {
    const root = tree({ a: '' });
    const time = Date.UTC(year, 5, 7, 8, 9, 11);
    utimesSync(join(root, 'a'), timeArgument(time), timeArgument(time));
    chmodSync(join(root, 'a'), 0o4751);
    const [member] = await unpack(await pack(root));
    const { mtimeMs, mode } = statSync(member!.contentPath!);
    expect([mtimeMs, mode & 0o7777]).toEqual([time, 0o751]);
  });

  test('content of many chunks', async () => {
    const [member] = await unpack(await pack(tree({ a: TEXT.repeat(100) })));
    expect([textOf(member!) === TEXT.repeat(100), member!.damage]).toEqual([true, []]);
  });

  test('zeros, which would shrink past the limit on expansion', async () => {
    const root = tree({ zeros: '' });
    truncateSync(join(root, 'zeros'), 400e6);
    const bytes = await pack(root);
    expect(bytes.length).toBeLessThan(2e6);
    const [member] = await unpack(bytes);
    expect([statSync(member!.contentPath!).size, member!.damage]).toEqual([400e6, []]);
  });

  test("in Finder's order", async () => {
    const root = tree({
      'd/a': 'a',
      'd/b': 'b',
      '__MACOSX/d/._a': 'h',
      '__MACOSX/._d': 'h',
      '__MACOSX/._orphan': 'h',
    });
    const order = [
      'd',
      '__MACOSX',
      '__MACOSX/._d',
      'd/a',
      '__MACOSX/d',
      '__MACOSX/d/._a',
      'd/b',
      '__MACOSX/._orphan',
    ];
    expect((await unpack(await pack(root))).map(pathOf)).toEqual(order);
  });
});

describe("other programs' archives", () => {
  const named = (name: string, host: number) => {
    const stand = 'N'.repeat(name.length);
    const bytes = pythonZip(`i = ZipInfo('${stand}'); i.create_system = ${host}; z.writestr(i, 'x')`);
    return Buffer.from(bytes.toString('latin1').replaceAll(stand, name), 'latin1');
  };

  test.each([
    ['Caf\xc3\xa9', 3, 'auto', ['Café']],
    ['Caf\x82', 0, 'auto', ['Café']],
    ['Caf\x8e', 7, 'auto', ['Café']],
    ['\x93\xfa\x96\x7b', 0, 'mac-japanese', ['日本']],
    ['dir\\file', 0, 'auto', ['dir', 'file']],
    ['/etc/./../x', 3, 'auto', ['etc', '..', 'x']],
  ])('the name %j from system %i', async (name, host, encoding, segments) => {
    expect((await unpack(named(name, host), { encoding }))[0]!.segments).toEqual(segments);
  });

  test('zip64 records, a comment and padding after the end', async () => {
    const bytes = pythonZip(
      "zipfile.ZIP64_LIMIT = 1; z.comment = b'hello'; z.writestr('a', 'one'); z.writestr('a', 'two')",
    );
    const members = await unpack(Buffer.concat([bytes, Buffer.alloc(100, 0x1a)]));
    expect([members.map(textOf), damageOf(members)]).toEqual([['one', 'two'], []]);
  });

  test('a count that has wrapped around hides no member', async () => {
    const bytes = pythonZip("for n in 'abc': z.writestr(n, n)");
    for (const count of [0, 1]) {
      bytes.writeUInt16LE(count, bytes.length - 12);
      expect(await readIndex(rangeOf(bytes), () => {})).toHaveLength(3);
    }
  });

  test('encryption and other compression are refused by name', async () => {
    const encrypted = pythonZip("z.writestr('secret', 'x')");
    encrypted[encrypted.indexOf(CENTRAL) + 8] = 1;
    await expect(unpack(encrypted)).rejects.toMatchObject({
      code: 'unsupported',
      message: 'Its member "secret" is encrypted.',
    });
    await expect(unpack(pythonZip("z.writestr('a', 'x', ZIP_BZIP2)"))).rejects.toThrow(
      /"a" uses compression method 12/,
    );
  });
});

describe('damage', () => {
  const two = () => pack(tree({ a: TEXT, b: TEXT }));

  test.each([
    ['fails its checksum', 16, 1],
    ['holds more than its stated 10 bytes', 24, 10],
    ['is cut short after', 20, 900],
    ['is not where the index says', 42, 1],
  ])('a member that %s fails alone', async (cause, field, value) => {
    const bytes = await two();
    bytes.writeUInt32LE(value, bytes.indexOf(CENTRAL) + field);
    const [first, second] = await unpack(bytes);
    expect(damageOf([first!])).toEqual([expect.stringContaining(cause)]);
    expect([textOf(second!), second!.damage]).toEqual([TEXT, []]);
  });

  test('an archive that is cut short gives what is there, all marked', async () => {
    for (const bytes of [await two(), pythonZip(`for n in 'ab': z.writestr(n, '${TEXT}')`)]) {
      const [first, second] = await unpack(bytes.subarray(0, bytes.length - 1000));
      expect([textOf(first!), damageOf([first!])]).toEqual([
        TEXT,
        ['the archive is cut short before the end of its index'],
      ]);
      expect(damageOf([second!])[0]).toMatch(/is cut short after/);
      expect([textOf(second!).length > 5000, TEXT.startsWith(textOf(second!))]).toEqual([true, true]);
    }
  });
});

describe('limits', () => {
  const refusal = (bytes) =>
    unpack(bytes).then(
      () => expect.unreachable(),
      ({ code, message }) => `${code}: ${message}`,
    );

  test('expansion', async () => {
    const bytes = pythonZip("z.writestr('a', 'x')");
    bytes.writeUInt32LE(3e9, bytes.indexOf(CENTRAL) + 24);
    expect(await refusal(bytes)).toMatch(
      /^limit: It expands past 268 MB, the limit for an archive of \d+ B\.$/,
    );
  });

  test('members that share their data', async () => {
    const bytes = pythonZip("z.writestr('a', 'x'); z.writestr('b', 'x')");
    bytes.writeUInt32LE(0, bytes.lastIndexOf(CENTRAL) + 42);
    expect(await refusal(bytes)).toBe('damaged: Its members overlap one another.');
  });

  test('count', async () => {
    const bytes = pythonZip("zipfile.ZIP_FILECOUNT_LIMIT = 0; z.writestr('a', 'x')");
    bytes.writeUInt32LE(2e6, bytes.indexOf('PK\x06\x06') + 32);
    expect(await refusal(bytes)).toBe('limit: It holds more than the limit of 1,000,000 members.');
  });

  test('depth and name length', async () => {
    expect(await refusal(pythonZip("z.writestr('a/' * 300 + 'b', 'x')"))).toMatch(
      /^limit: .* 256 folders deep/,
    );
    expect(await refusal(pythonZip("z.writestr('a' * 5000, 'x')"))).toMatch(/^limit: .* longer than 4096/);
  });
});
