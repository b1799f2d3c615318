import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { differences } from '../../../main/stores/compare';
import { ALPHABET } from '../../../shared/formats/binhex/alphabet';
import { decodeBinHex } from '../../../shared/formats/binhex/decode';
import { TextReader } from '../../../shared/formats/binhex/text-reader';
import { crc16 } from '../../../shared/formats/macbinary/crc16';
import { rangeOf } from '../../../shared/model/bytes';
import { encodeDates } from '../../../shared/model/dates';
import { fileInfoOf } from '../../../shared/model/file-info';
import {
  bytesOf,
  damageOf,
  FINDER_INFO,
  forksOf,
  macFile,
  MODIFIED,
  pathOf,
  readMembers,
  unpackIn,
  wrap,
  wrapperOf,
} from '../../support/containers';
import { scratch } from '../../support/scratch';

const OPTIONS = { carry: true, encoding: 'auto' } as const;
const unpack = (id, bytes, options?) => unpackIn(scratch(), id, bytes, options);
const roundTrip = async (id, file, encoding?) =>
  readMembers(await unpack(id, await wrap(id, file, encoding), { encoding }), encoding);
const lost = async (id, file) =>
  differences(file, (await wrapperOf(id)).project(file, OPTIONS)).map(({ what }) => what);

test('the checksum is CRC-16/XMODEM, and can be continued', () => {
  expect(crc16(bytesOf('6789'), crc16(bytesOf('12345')))).toBe(0x31c3);
});

test('BinHex amid other text decodes for a caller that does not ask about that text', async () => {
  const posting = bytesOf(`A description\n\n${await wrap('binhex', macFile())}`);
  expect([...decodeBinHex(rangeOf(posting))]).toMatchObject([{ damage: [] }]);
});

describe.each(['macbinary', 'binhex'] as const)('%s', (id) => {
  test('any file reads back as projected, with both forks whole', async () => {
    const runs = fc.array(
      fc.tuple(fc.constantFrom(0, 0x90, 0x41, 0xff), fc.constantFrom(1, 2, 3, 4, 0x90, 255, 256, 600)),
    );
    const fork = fc.oneof(
      fc.uint8Array(),
      runs.map((list) => Buffer.concat(list.map(([byte, count]) => Buffer.alloc(count, byte)))),
    );
    const name = fc.string({
      unit: fc.oneof(
        fc.constantFrom('a', '.', 'é', '/', '\0', '√', '©'),
        fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 }),
      ),
      maxLength: 80,
      size: 'max',
    });
    const folder = scratch();
    await fc.assert(
      fc.asyncProperty(name, fork, fork, async (name, data, fork) => {
        const file = macFile({ name, data, fork });
        const members = await unpackIn(folder, id, await wrap(id, file));
        expect(damageOf(members)).toEqual([]);
        expect(differences((await wrapperOf(id)).project(file, OPTIONS), readMembers(members))).toEqual([]);
        expect(forksOf(readMembers(members))).toEqual(forksOf(file));
      }),
    );
  });

  test('forks longer than every buffer', async () => {
    const data = Buffer.alloc(700_000, 0x90).fill('varied text', 200_000, 400_000).fill(0, 500_000);
    const file = macFile({ data, fork: data.subarray(1) });
    expect(differences(file, await roundTrip(id, file)).filter(({ what }) => what.includes('fork'))).toEqual(
      [],
    );
  });

  test.each([
    ['Café', 'auto', 'Caf\x8e'],
    ['Cafe\u0301', 'auto', 'Caf\x8e'],
    ['日本', 'mac-japanese', '\x93\xfa\x96\x7b'],
    ['日', 'auto', '\xe6\x97\xa5'],
    // In Mac OS Roman these two would read back as the UTF-8 of "é".
    ['√©', 'auto', '\xe2\x88\x9a\xc2\xa9'],
  ])('spells %s under the encoding %s', async (name, encoding, stored) => {
    const again = await roundTrip(id, macFile({ name }), encoding);
    expect([again.name, bytesOf(again.entries.get(3)!)]).toEqual([name.normalize(), bytesOf(stored)]);
  });

  test('a long name keeps its extension, and is listed as a loss', async () => {
    const file = macFile({ name: `${'n'.repeat(80)}.txt`, entries: {} });
    expect((await roundTrip(id, file)).name).toBe(`${'n'.repeat(id === 'binhex' ? 59 : 27)}.txt`);
    expect(await lost(id, file)).toEqual(['the name']);
  });

  test('a ProDOS type becomes a Mac type', async () => {
    const again = await roundTrip(id, macFile({ entries: { 11: Uint8Array.of(0, 0xc3, 0, 4, 0, 0, 0, 0) } }));
    expect(bytesOf(again.entries.get(9)!).toString('latin1', 0, 8)).toBe('TEXTpdos');
  });

  test('a fork past 4 GiB is refused before anything is read', async () => {
    const file = { ...macFile(), dataFork: { length: 2 ** 32, readInto: () => expect.unreachable() } };
    const wrapper = await wrapperOf(id);
    expect(() => wrapper.project(file, OPTIONS)).toThrow(expect.objectContaining({ code: 'too-large' }));
  });

  test('files put end to end are all read', async () => {
    const both = await Promise.all(['one', 'two'].map((name) => wrap(id, macFile({ name }))));
    const members = await unpack(id, Buffer.concat(both));
    expect([members.map(pathOf), damageOf(members)]).toEqual([['one', 'two'], []]);
  });

  test('a file that is cut short gives what is there, as damaged', async () => {
    const data = 'abcdefghij'.repeat(100);
    const members = await unpack(id, (await wrap(id, macFile({ data }))).subarray(0, 628));
    expect(damageOf(members)[0]).toMatch(/^the data fork is cut short: \d+ of its 1000 bytes are there$/);
    const [saved] = forksOf(readMembers(members));
    expect([saved!.length > 300, data.startsWith(saved!)]).toEqual([true, true]);
  });

  test.runIf(process.platform === 'linux')('cancelling leaves no file open', async () => {
    const bytes = await wrap(id, macFile());
    const open = readdirSync('/proc/self/fd').length;
    let calls = 0;
    const checkpoint = () => {
      if (++calls === 3) throw new Error('cancelled');
    };
    await expect(unpack(id, bytes, { checkpoint })).rejects.toThrow('cancelled');
    expect(readdirSync('/proc/self/fd')).toHaveLength(open);
  });
});

describe('MacBinary', () => {
  const kept = Buffer.from(FINDER_INFO).fill(0, 16, 24).fill(0, 26);
  const dates = encodeDates({ created: MODIFIED - 5000, modified: MODIFIED });
  const full = () =>
    macFile({ entries: { 4: bytesOf('A comment'), 8: dates, 9: kept, 10: Uint8Array.of(0, 0, 0, 1) } });
  const patched = async (at: number, value: number) => {
    const bytes = (await wrap('macbinary', full())).fill(value, at, at + 1);
    bytes.writeUInt16BE(crc16(bytes.subarray(0, 124)), 124);
    return bytes;
  };

  test('keeps the dates, comment, lock and 18 bytes of Finder info', async () => {
    expect(await lost('macbinary', full())).toEqual([]);
    expect(differences(full(), await roundTrip('macbinary', full()), { times: true })).toEqual([]);
  });

  test('lists only what it has no room for', async () => {
    const file = macFile({
      entries: { 9: FINDER_INFO, 13: bytesOf('!A') },
      attributes: { tag: bytesOf('x') },
    });
    expect(await lost('macbinary', file)).toEqual([
      'entry 9 (Finder info)',
      'entry 13 (AFP short name)',
      'the attribute tag',
    ]);
  });

  test('keeps a date from 1904', async () => {
    const again = readMembers(await unpack('macbinary', await patched(91, 0)));
    expect(new Date(fileInfoOf(again).dates.created!).getUTCFullYear()).toBe(1904);
    expect(await wrap('macbinary', again)).toEqual(await patched(91, 0));
  });

  test('skips a secondary header', async () => {
    const bytes = await patched(121, 5);
    const members = await unpack(
      'macbinary',
      Buffer.concat([bytes.subarray(0, 128), Buffer.alloc(128, 1), bytes.subarray(128)]),
    );
    expect(forksOf(readMembers(members))).toEqual(forksOf(full()));
  });

  test('checks the header, the version and the length', async () => {
    const bytes = await wrap('macbinary', full());
    const damageIn = async (...parts) => damageOf(await unpack('macbinary', Buffer.concat(parts)));
    expect(await damageIn(Buffer.from(bytes).fill(1, 66, 67))).toEqual([
      'the MacBinary header fails its checksum',
    ]);
    expect(await damageIn(bytes, Buffer.alloc(4096, 0x1a))).toEqual([]);
    expect(await damageIn(bytes, Buffer.alloc(4096, 'more'))).toEqual([
      'the header does not account for the last 4,096 bytes',
    ]);
    await expect(damageIn(await patched(123, 131))).rejects.toMatchObject({ code: 'newer-version' });
  });
});

describe('BinHex', () => {
  const text = async () => (await wrap('binhex', macFile({ data: 'abcdefghij'.repeat(20) }))).toString();
  const damageIn = async (changed: string) => damageOf(await unpack('binhex', bytesOf(changed)));
  const changedAt = (original: string, at: number, to = original[at] === 'A' ? 'B' : 'A') =>
    original.slice(0, at) + to + original.slice(at + 1);

  test('keeps the type, creator and flags, and no more', async () => {
    const kept = Buffer.from(FINDER_INFO).fill(0, 10);
    expect(bytesOf((await roundTrip('binhex', macFile())).entries.get(9)!)).toEqual(kept);
    expect(await lost('binhex', macFile({ entries: { 9: kept } }))).toEqual([]);
  });

  test.each([
    ['11900422', '1111111122'],
    ['2b900022', '2b9022'],
    ['2b9000900522', '2b909090909022'],
  ])('expands the runs in %s', (packed, expanded) => {
    const base64Digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
    const digits = [...Buffer.from(packed, 'hex').toString('base64').replace(/=/g, '')];
    const reader = new TextReader(
      rangeOf(Uint8Array.from(digits, (digit) => ALPHABET[base64Digits.indexOf(digit)]!)),
      0,
    );
    expect(Buffer.from(reader.read(new Uint8Array(20))).toString('hex')).toBe(expanded);
  });

  test('reads any line ends, a preamble, and a posting in parts', async () => {
    const lines = (await text()).split('\n');
    lines.splice(3, 0, '--- end of part 1 ---', 'Subject: part 2 --- of 2', '', '---');
    for (const end of ['\r', '\r\n', '\n']) {
      const posting = ['From: someone', '', ...lines].join(end);
      expect(await damageIn(posting)).toEqual([]);
    }
  });

  test('checks all three checksums, and stops at a stray character', async () => {
    const original = await text();
    expect(await damageIn(changedAt(original, 62))).toEqual(['the BinHex header fails its checksum']);
    expect(await damageIn(changedAt(original, 150))).toEqual(['the data fork fails its checksum']);
    expect(await damageIn(changedAt(original, original.length - 12))).toEqual([
      'the resource fork fails its checksum',
    ]);
    expect((await damageIn(changedAt(original, 150, '~')))[0]).toMatch(/by a stray character at byte 150/);
    await expect(damageIn(original.slice(0, 55))).rejects.toMatchObject({ code: 'damaged' });
  });
});
