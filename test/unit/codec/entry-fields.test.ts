import { describe, expect, it } from 'vitest';
import { decodeEntryFields } from '../../../shared/formats/apple-file/entry-fields';
import { decodeName } from '../../../shared/model/encodings';
import { decodeFileInfo, encodeFileInfo } from '../../../shared/model/file-info';
import type { Dialect } from '../../../shared/model/mac-file';
import { finderInfoForProdos } from '../../../shared/model/prodos';
import {
  decodeMacRoman,
  decodeRawName,
  encodeMacRoman,
  encodeRawName,
  printable,
} from '../../../shared/model/text';
import { hex } from '../../support/apple-bytes';

const fields = (
  id: number,
  bytes: string,
  dialect: Dialect = { generation: '2', home: '' },
  kind: 'file' | 'folder' = 'file',
) => decodeEntryFields(id, hex(bytes), { dialect, kind });

describe('version 2 entries', () => {
  it.each<[number, string, object]>([
    [3, '43 61 66 8e', { name: 'Café' }],
    [3, '43 61 66 c3a9', { name: 'Café' }],
    [4, '48 69 0000', { comment: 'Hi' }],
    [5, '00'.repeat(128), { width: 32, height: 32, depth: 1, planes: ['image'] }],
    [6, '00', { format: 'unspecified' }],
    [
      8,
      'ffffffff 00015180 4b6d0c00 80000000',
      { created: '1999-12-31T23:59:59.000Z', modified: '2000-01-02T00:00:00.000Z' },
    ],
    [10, '00000003', { flags: ['locked', 'protected'] }],
    [10, '00000001 00000000', { flags: ['locked'] }],
    [
      11,
      '00c3 0006 00002000',
      { access: ['read', 'write', 'rename', 'destroy'], fileType: 6, auxType: 0x2000 },
    ],
    [12, '0021', { attributes: ['readOnly', 'archive'] }],
    [13, '21 41', { name: '!A' }],
    [14, '00000141', { attributes: ['invisible', 'backupNeeded', 'noDelete'] }],
    [15, '00000102', { directoryId: 258 }],
    [100, '0003 612f62', { path: 'a/b' }],
    [8, '00', {}],
    [99, '00', {}],
  ])('entry %i: %s', (id, bytes, expected) => expect(fields(id, bytes)).toEqual(expected));

  const info = '54455854 74747874 440c 0010 ffe0 0003  0007 000000000000 81 04 0009 0000000b';
  const common = {
    flagBits: 0x440c,
    flags: ['customIcon', 'invisible'],
    label: 'red',
    position: { v: 16, h: -32 },
  };
  const extended = { script: 0x81, extendedFlags: 4, commentId: 9, putAwayFolder: 11 };

  it("reads all of a file's Finder info", () => {
    expect(fields(9, info)).toEqual({
      fileType: 'TEXT',
      creator: 'ttxt',
      windowId: 3,
      iconId: 7,
      ...common,
      ...extended,
    });
  });

  it("reads a folder's first bytes as its window", () => {
    expect(fields(9, info.replace('54455854 74747874', '0028 0004 012c 01f4'), undefined, 'folder')).toEqual({
      window: { top: 40, left: 4, bottom: 300, right: 500 },
      view: 3,
      scroll: { v: 7, h: 0 },
      openChain: 0,
      ...common,
      ...extended,
    });
  });
});

describe("version 1's File Info", () => {
  const homes: [string, string, object][] = [
    [
      'Macintosh',
      'b492f400 b4944580 00000000 00000001',
      { created: '2000-01-01T00:00:00.000Z', modified: '2000-01-02T00:00:00.000Z', flags: ['locked'] },
    ],
    [
      'ProDOS',
      'af15 0d1e 0a21 0000 0001 00b3 0000db07',
      {
        created: '1987-08-21T13:30:00.000Z',
        modified: '2005-01-01T00:00:00.000Z',
        access: ['read'],
        fileType: 0xb3,
        auxType: 0xdb07,
      },
    ],
    ['MS-DOS', '0f15 6bc5 0020', { modified: '1987-08-21T13:30:10.000Z', attributes: ['archive'] }],
    [
      'Unix',
      '00000001 00000002 00000003',
      {
        created: '1970-01-01T00:00:01.000Z',
        accessed: '1970-01-01T00:00:02.000Z',
        modified: '1970-01-01T00:00:03.000Z',
      },
    ],
  ];

  it.each(homes)('reads and writes %s', (home, bytes, expected) => {
    expect(fields(7, bytes, { generation: '1', home })).toEqual(expected);
    expect(Buffer.from(encodeFileInfo(decodeFileInfo(hex(bytes), home)!, home)!)).toEqual(hex(bytes));
  });

  it("takes the misprinted Unix, Netatalk's blank home, and a home with no layout", () => {
    const times = '00000001 00000002 00000003 00000000';
    expect(fields(7, times, { generation: '1', home: 'Un\x98x' }).modified).toBe('1970-01-01T00:00:03.000Z');
    expect(fields(7, times, { generation: '1', home: '' }).modified).toBe('1970-01-01T00:00:02.000Z');
    expect(fields(7, times, { generation: '1', home: 'VAX VMS' })).toEqual({});
  });

  it("reads the draft's dates as Mac times only when there are three", () => {
    const draft = { generation: 'draft', home: 'mac' } as const;
    expect(fields(8, '00000000 b492f400 00000000', draft)).toEqual({ modified: '2000-01-01T00:00:00.000Z' });
    expect(fields(8, 'b492f400', draft)).toEqual({});
  });
});

it.each([
  [0x04, 0, 'TEXTpdos'],
  [0x00, 0, 'BINApdos'],
  [0xff, 0x2000, 'PSYSpdos'],
  [0xb3, 0, 'PS16pdos'],
  [0xb3, 0xdb07, 'p\xb3\xdb\x07pdos'],
  [0xd8, 1, 'AIFCpdos'],
  [0xe0, 5, 'dImgdCpy'],
])('gives ProDOS type %i, aux %i its Mac codes', (fileType, auxType, codes) => {
  expect(Buffer.from(finderInfoForProdos({ access: 0, fileType, auxType })).toString('latin1', 0, 8)).toBe(
    codes,
  );
});

describe('text', () => {
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);

  it("has the platform's Mac OS Roman table, and loses no byte", () => {
    expect(decodeMacRoman(everyByte)).toBe(new TextDecoder('macintosh').decode(everyByte));
    expect(encodeMacRoman(decodeMacRoman(everyByte))).toEqual(everyByte);
    expect(encodeRawName(decodeRawName(everyByte))).toEqual(everyByte);
  });

  it.each([
    ['mac-japanese', '93fa 967b', '日本'],
    ['mac-cyrillic', '8c e8 f0', 'Мир'],
    ['mac-roman', 'c3a9', '√©'],
  ] as const)('decodes %s', (encoding, bytes, name) => expect(decodeName(hex(bytes), encoding)).toBe(name));

  it('spells out what a terminal would act on', () => {
    expect(printable('a\x1b[2J\r\x9b\u202e😀')).toBe('a\\x1b[2J\\x0d\\x9b\\u202e😀');
  });
});
