// Names in formats that are older than UTF-8.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decodeMacBinary, encodeMacBinary } from '../../../main/library/codec';
import { encodeBinHex } from '../../../shared/formats/binhex/encode';
import { encodeMacBinary as macBinaryChunks } from '../../../shared/formats/macbinary/encode';
import { EMPTY_RANGE, rangeOf } from '../../../shared/model/bytes';
import { convert, expectSameFiles } from '../../support/cli';
import { bytesOf, pythonZip } from '../../support/containers';
import { listing, plant, scratch } from '../../support/scratch';

const ECRAN = 'Fonds d\xd5\x8ecran';
const utf8 = (name: string) => Buffer.from(name).toString('latin1');

function wrapped(id: string, stored: string, script = 0) {
  const finderInfo = Buffer.alloc(32).fill('TEXTttxt', 0, 8).fill(script, 24, 25);
  const facts = {
    name: bytesOf(stored),
    finderInfo,
    locked: false,
    created: 0,
    modified: 0,
    comment: bytesOf(''),
  };
  const encode = id === 'binhex' ? encodeBinHex : macBinaryChunks;
  return Buffer.concat(
    Array.from(encode(facts, rangeOf(bytesOf('data')), EMPTY_RANGE), (part) => Buffer.from(part)),
  );
}

async function opened(name: string, bytes: Uint8Array, options = {}) {
  const root = plant(scratch(), { [name]: bytes });
  const { items } = await convert(join(root, name), join(root, 'out'), { to: 'double', ...options });
  return [items[0]!.name, ...items[0]!.notices.map(({ message }) => message)];
}

describe.each(['macbinary', 'binhex'])('%s', (id) => {
  test.each([
    ['Mac OS Roman that is also UTF-8', ECRAN, 'download', 'auto', 'Fonds d’écran'],
    ['UTF-8 that its wrapper agrees with', utf8('日本語'), '日本語 2.x', 'auto', '日本語'],
    ['the same, decomposed on disk', utf8('d’écran'), 'd’e\u0301cran.x', 'auto', 'd’écran'],
    ['the same, under another encoding', utf8('한글'), '한글.x', 'mac-japanese', '한글'],
    ['UTF-8 on request', utf8('日本語'), 'download', 'utf-8', '日本語'],
    ['Apple’s additions', 'QuickTime\xfe \x90\xdd\x92\xe8\\', 'x', 'mac-japanese', 'QuickTime™ 設定¥'],
  ])('%s', async (_, stored, wrapper, encoding, name) => {
    expect(await opened(wrapper, wrapped(id, stored), { encoding })).toEqual([name]);
  });

  test('UTF-8 in a wrapper that was renamed is pointed out', async () => {
    expect(await opened('x', wrapped(id, utf8('é')))).toEqual([
      '√©',
      expect.stringContaining('--encoding utf-8'),
    ]);
  });

  test('a byte with no meaning gets a notice', async () => {
    expect(await opened('x', wrapped(id, '\x90\xe0\x90'), { encoding: 'mac-japanese' })).toEqual([
      '説\ufffd',
      expect.stringContaining('no meaning'),
    ]);
  });

  test('what is written keeps its name, and through AppleSingle too', async () => {
    const names = ['Fonds d’écran', '√©', '日本語'];
    const root = plant(scratch(), Object.fromEntries(names.map((name) => [`in/${name}`, name])));
    await convert(join(root, 'in'), join(root, 'wrapped'), { to: id, all: true });
    await convert(join(root, 'wrapped/in'), join(root, 'single'), { to: 'single', unpack: true });
    await expectSameFiles(join(root, 'wrapped/in'), join(root, 'single/in'), { unpack: true });
    expect(listing(join(root, 'single/in'))).toEqual(names.map((name) => `${name}.as`));
  });
});

test('MacBinary III states its script', async () => {
  expect(await opened('x', wrapped('macbinary', '\x90\xe0\x96\xbe', 0x81))).toEqual(['説明']);
  expect(await opened('Café.bin', wrapped('macbinary', 'Caf\x8e', 0x81))).toEqual(['Café']);
});

test.each([
  'i.create_system = 7',
  `i.create_system = 0; i.extra = bytes([5, 0x27, 12, 0]) + b'ZPITTEXTttxt'`,
])('a zip from the classic Mac OS is Mac OS Roman: %s', async (mark) => {
  const zip = pythonZip(`i = ZipInfo('Fonds d??cran'); ${mark}; z.writestr(i, 'data')`);
  expect(await opened('a.zip', bytesOf(zip.toString('latin1').replaceAll('Fonds d??cran', ECRAN)))).toEqual([
    'Fonds d’écran',
  ]);
});

test.each(['Fonds d’écran', '√©', '日本語', 'Привет'])('the codec keeps the name %s', (name) => {
  expect(decodeMacBinary(encodeMacBinary({ name })).name).toBe(name);
});

test('the codec reads and writes French as a classic Mac does', () => {
  expect(decodeMacBinary(wrapped('macbinary', ECRAN)).name).toBe('Fonds d’écran');
  expect(bytesOf(encodeMacBinary({ name: 'Fonds d’écran' })).includes(bytesOf(ECRAN))).toBe(true);
});
