import { expect, test } from 'vitest';
import { recogniseContainer } from '../../../main/stores/containers';
import { appleSingleFor } from '../../../main/stores/layouts/single/encode';
import { rangeOf } from '../../../shared/model/bytes';
import { randomBytes, seeded } from '../../fuzz/random';
import { joined } from '../../fuzz/targets/samples';
import { bytesOf, macFile, mail, mailPart, multipart, pythonZip, wrap } from '../../support/containers';

const kindOf = (bytes: Uint8Array | string, name = 'sample') =>
  recogniseContainer(rangeOf(bytesOf(bytes)), name)?.id;

test.each(['macbinary', 'binhex', 'mime'] as const)(
  '%s is known by its content, under any name',
  async (id) => {
    for (const data of ['', 'data']) expect(kindOf(await wrap(id, macFile({ data })), 'photo.jpg')).toBe(id);
  },
);

test('a zip that is a document or a program stays an ordinary file', () => {
  const fromFinder = pythonZip("z.writestr('a', 'x'); z.writestr('__MACOSX/._a', 'y')");
  for (const name of ['a.docx', 'a.epub', 'a.jar', 'a.zip.pages'])
    expect(kindOf(fromFinder, name)).toBeUndefined();
  for (const name of ['a.zip', 'A.ZIP', 'download']) expect(kindOf(fromFinder, name)).toBe('zip');
  expect(kindOf(pythonZip("z.writestr('a', 'x')"), 'download')).toBeUndefined();
  expect(kindOf('not an archive', 'a.zip')).toBeUndefined();
});

test('a mail needs a Mac part, however late it comes', () => {
  const large = mailPart('Content-Type: image/png; name="a.png"', Buffer.alloc(600_000));
  const prose =
    'Content-Type: text/plain\r\n\r\nThe header to use is:\r\nContent-Type: application/applefile\r\n';
  const macPart = mailPart('Content-Disposition: inline\r\nCONTENT-TYPE:\r\n Application/AppleFile', 'x');
  expect(kindOf(mail(multipart('mixed', 'b', [large, prose])), 'a.eml')).toBeUndefined();
  expect(kindOf(mail(prose), 'a.eml')).toBeUndefined();
  expect(kindOf(mail(multipart('mixed', 'b', [large, macPart])), 'a.eml')).toBe('mime');
});

test('BinHex may follow other text, but a mention of it or an archive of it is ordinary', async () => {
  const text = await wrap('binhex', macFile());
  expect(kindOf(`Subject: a program\n\nEnjoy.\n${text}`)).toBe('binhex');
  expect(
    kindOf('It starts\n(This file must be converted with BinHex 4.0)\n:and then goes on:'),
  ).toBeUndefined();
  expect(kindOf(`${'a.hqx'.padEnd(512, '\0')}${text}`, 'a.tar')).toBeUndefined();
});

test('MacBinary I must fit its file, unless its name says what it is', async () => {
  const first = (await wrap('macbinary', macFile({ data: 'x'.repeat(500) }))).fill(0, 99, 128);
  expect(kindOf(first)).toBe('macbinary');
  expect(kindOf(first.subarray(0, 300))).toBeUndefined();
  expect(kindOf(first.subarray(0, 300), 'a.bin')).toBe('macbinary');
});

test('other files that start with a zero stay ordinary, even named .bin', () => {
  const random = seeded(1);
  const noise = Array.from({ length: 3000 }, () => randomBytes(random, 256).fill(0, 0, 1));
  const sparse = [128, 129, 4096].map((length) => Buffer.alloc(length).fill(1, 1, 2).fill('A', 2, 3));
  const single = joined(appleSingleFor(macFile(), { carry: true }).encoded);
  const utf16 = Buffer.from(' text'.repeat(50), 'utf16le').swap16();
  const others = [...noise, ...sparse, single, utf16, Buffer.alloc(0), Buffer.alloc(1024)];
  expect(others.filter((bytes) => kindOf(bytes, 'firmware.bin'))).toEqual([]);
});
