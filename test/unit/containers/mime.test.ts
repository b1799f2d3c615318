import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { appleSingleFor } from '../../../main/stores/layouts/single/encode';
import { fullHeaderFor } from '../../../main/stores/layouts/double/encode';
import { differences } from '../../../main/stores/compare';
import { joined, sampleFiles } from '../../fuzz/targets/samples';
import {
  bytesOf,
  damageOf,
  forksOf,
  macFile,
  mail,
  mailPart,
  MODIFIED,
  multipart,
  pathOf,
  readMembers,
  textOf,
  unpackIn,
  wrap,
} from '../../support/containers';
import { scratch } from '../../support/scratch';

const unpack = (bytes) => unpackIn(scratch(), 'mime', bytesOf(bytes));
/** Less the message's own headers and text, which come first. */
const attachmentsOf = async (body) => (await unpack(mail(body))).slice(1);

const header = (file = macFile()) => joined(fullHeaderFor(file, { carry: false }).encoded);
const single = (file = macFile()) => joined(appleSingleFor(file, { carry: false }).encoded);
const headerPart = (bytes = header()) =>
  mailPart('Content-Type: application/applefile; name="%Read Me"', bytes);
const dataPart = (data = 'the data fork') => mailPart('Content-Type: application/octet-stream', data);
const pair = (parts = [headerPart(), dataPart()], boundary = 'pair') =>
  multipart('appledouble', boundary, parts);

describe('writing', () => {
  test('loses nothing', async () => {
    const dataIsAppleSingle = macFile({ data: single() });
    const large = macFile({ data: Buffer.alloc(600_001, 'abcdefg'), modifiedMs: Date.UTC(1910, 0, 1) });
    const withEntryZero = ['', 'data'].map((data) => macFile({ data, entries: { 0: bytesOf('carried') } }));
    for (const file of [...sampleFiles(), dataIsAppleSingle, large, ...withEntryZero]) {
      const members = await unpack(await wrap('mime', file));
      expect([damageOf(members), differences(file, readMembers(members), { times: true })]).toEqual([[], []]);
    }
  });

  test('no name can add a header or a part, and every name comes back', async () => {
    const unit = fc.constantFrom(
      '\r\n',
      '\n',
      'Bcc: x',
      '"',
      '\\',
      ';',
      ' ',
      '=?utf-8?Q?a?=',
      '%41',
      '(',
      '/',
      '\0',
      'é',
      '😀',
      '\u2028',
      'a'.repeat(30),
      '--=_twofork-appledouble',
      "'",
    );
    const folder = scratch();
    await fc.assert(
      fc.asyncProperty(fc.string({ unit, minLength: 1 }), fc.constantFrom('', 'data'), async (name, data) => {
        const file = macFile({ name, data });
        const bytes = await wrap('mime', file);
        for (const line of bytes.toString('latin1').split('\r\n')) {
          expect(line).toMatch(/^[ -~]{0,78}$/);
          expect(line).toMatch(
            /^( |(MIME-Version|Date|Subject|Content-[\w-]+): |--=_twofork-appledouble(--)?$|[\w+/=]*$)/,
          );
        }
        expect(differences(file, readMembers(await unpackIn(folder, 'mime', bytes)))).toEqual([]);
      }),
    );
  });
});

test.each([
  [Date.parse('0005-01-01T00:00Z'), '1902'],
  [Date.UTC(1904, 0), '1904'],
  [Date.UTC(3000, 0), '2400'],
  [2 ** 60, '2400'],
])('the time %d is stated in %s, and comes back exactly', async (modifiedMs, year) => {
  for (const data of ['', 'data']) {
    const bytes = await wrap('mime', { ...macFile({ data }), entries: new Map(), modifiedMs });
    expect(String(bytes)).toMatch(new RegExp(`^Date: \\w+, 01 Jan ${year} `, 'm'));
    expect(readMembers(await unpackIn(scratch(), 'mime', bytes)).modifiedMs).toBe(modifiedMs);
  }
});

describe('reading', () => {
  test.each([
    ['in order', pair()],
    ['data first', pair([dataPart(), headerPart()])],
    ["with AppleSingle's magic number", pair([headerPart(header().fill(0, 3, 4)), dataPart()])],
    [
      'with quoted-printable data',
      pair([headerPart(), 'Content-Transfer-Encoding: quoted-printable\r\n\r\nthe=20data =\r\nfork']),
    ],
    ['nested', multipart('mixed', 'outer', [pair()])],
    ['as AppleSingle', mailPart('Content-Type: application/applefile', single())],
  ])('a file %s', async (_, body) => {
    const members = await attachmentsOf(body);
    expect([damageOf(members), differences(macFile(), readMembers(members), { times: true })]).toEqual([
      [],
      [],
    ]);
  });

  test.each(['\n', '\r'])('lines that end in %j', async (end) => {
    const members = await unpack(pair().replaceAll('\r\n', end));
    expect(forksOf(readMembers(members))).toEqual(forksOf(macFile()));
  });

  test('everything else in the mail is kept, and equal names are told apart', async () => {
    const members = await unpack(
      mail(
        multipart('mixed', 'outer', [
          'Content-Type: text/plain\r\n\r\nHere they are.',
          mailPart('Content-Type: image/png; name="Read Me"', 'ordinary'),
          pair(),
          `Content-Type: message/rfc822\r\nContent-Disposition: attachment\r\n\r\n${pair(undefined, 'inner')}`,
          `Content-Type: application/mac-binhex40\r\n\r\n${await wrap('binhex', macFile({ name: 'Hexed' }))}`,
          'Content-Type: text/plain\r\n\r\n\r\n',
        ]),
      ),
    );
    expect(members.map(pathOf)).toEqual([
      'Message.txt',
      'Read Me',
      'Read Me 2',
      '._Read Me 2',
      'Read Me 3',
      '._Read Me 3',
      'Hexed',
    ]);
    expect(textOf(members[0]!)).toMatch(/^From: sender@example.org\r\n[^]*\r\n\r\nHere they are\.$/);
    expect(members.slice(1, 3).map(({ modifiedMs }) => modifiedMs)).toEqual([
      Date.UTC(2000, 4, 2, 8),
      MODIFIED,
    ]);
    expect(damageOf(members)).toEqual([]);
  });

  test('every message of a mailbox', async () => {
    const message = (data) =>
      `From a@example.org Tue May  2 10:00:00 2000\r\n${pair([headerPart(), dataPart(data)])}\r\n`;
    const members = await unpack(message('one') + message('two'));
    expect(members.filter((member) => pathOf(member).startsWith('Read')).map(textOf)).toEqual(['one', 'two']);
  });
});

describe('damage', () => {
  test('a changed part fails its checksum', async () => {
    const text = (await wrap('mime', macFile({ data: 'aaaaaa' }))).toString().replace('YWFhYWFh', 'YWFhYWFi');
    expect(damageOf(await unpack(text))).toEqual(['the mail part fails its checksum']);
  });

  test('a mail cut anywhere is never read as whole', async () => {
    const folder = scratch();
    const text = pair();
    for (let length = 41; length < text.length - 2; length += length < text.length - 90 ? 17 : 1) {
      const damage = await unpackIn(folder, 'mime', bytesOf(text.slice(0, length))).then(
        damageOf,
        (error) => [error.code],
      );
      expect(damage.join(), `after ${length} bytes`).toMatch(/cut short|^damaged$/);
    }
  });

  test.each([
    ['not an AppleDouble header', pair([headerPart(bytesOf('something else')), dataPart()])],
    [
      'unknown transfer encoding "x-other"',
      pair([headerPart(), 'Content-Transfer-Encoding: x-other\r\n\r\nabc']),
    ],
  ])('%s', async (cause, body) => {
    expect(damageOf(await attachmentsOf(body)).join()).toContain(cause);
  });

  test('limits on headers, parts and depth', async () => {
    const enclosed = `${'MIME-Version: 1.0\r\nContent-Type: message/rfc822\r\n\r\n'.repeat(10)}MIME-Version: 1.0\r\n${pair()}`;
    const manyParts = multipart('mixed', 'b', Array(10_001).fill(multipart('mixed', 'c', [])));
    for (const body of [`X: ${'x'.repeat(2e6)}\r\n${pair()}`, manyParts, enclosed]) {
      await expect(unpack(mail(body))).rejects.toMatchObject({ code: 'limit' });
    }
  });
});
