import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { diskImage } from '../../../main/stores/containers/disks/kind';
import { lazyRange } from '../../../shared/model/bytes';
import { dmgOf, ndifOf } from '../../support/chunked-images.mjs';
import { macFile } from '../../support/containers';
import {
  apfsDisk,
  diskCopyOf,
  mfsDisk,
  partitioned,
  prodosDisk,
  rawSectorsOf,
  struct,
  twoImgOf,
} from '../../support/disk-bytes';
import { expected, openDisk } from '../../support/disks';
import { HfsImage, hybridCd, judgeHfs, noise } from '../../support/hfs-tools';
import { scratch } from '../../support/scratch';

const FILES = [
  { name: 'Program', data: noise(9000), fork: noise(5000), codes: 'APPLMINE' },
  { name: 'Note', data: 'text' },
];
const ALL = expected(FILES);

let made: Buffer | undefined;
const hfs = () => Buffer.from((made ??= new HfsImage(scratch()).put(FILES).bytes()));

function expectRead(image: Buffer, notices: RegExp[] = []) {
  const opened = openDisk(image);
  expect(opened.whole).toEqual(ALL);
  expect(opened.problems).toEqual({});
  expect(opened.notices).toEqual(notices.map((notice) => expect.stringMatching(notice)));
}

/** As the engine asks: with the first page in memory. */
function recognise(bytes: Buffer, { name = 'file', codes = '' } = {}) {
  let reads = 0;
  const read = (target: Uint8Array, position: number) => void (reads++, bytes.copy(target, 0, position));
  const content = lazyRange(bytes.length, read, bytes.subarray(0, 4096));
  return {
    ...diskImage.recognise(
      content,
      name,
      codes ? macFile({ fork: '', entries: { 9: struct(32, [0, codes]) } }) : undefined,
      true,
    ),
    reads,
  };
}

describe('Disk Copy 4.2', () => {
  const tags = noise(1600 * 12);

  test('holds HFS or MFS, with tags or without', () => {
    expectRead(diskCopyOf(hfs(), { tags }));
    expectRead(diskCopyOf(mfsDisk(FILES)));
    expect(recognise(diskCopyOf(hfs()))).toMatchObject({ what: 'an HFS disk image (Disk Copy 4.2)' });
  });

  test('has a notice for a wrong checksum, and one that cannot be checked', () => {
    const image = () => diskCopyOf(hfs(), { tags });
    expectRead(image().fill(1, 500_000, 500_001), [/^note: The Disk Copy checksum is wrong/]);
    expectRead(image().fill(1, 84 + 819_200 + 100), [/^note: .* checksum of the tags is wrong/]);
    expectRead(image().fill(0, 72, 76), [/^note: .* has no checksum/]);
    expectRead(image().subarray(0, 100_000), [/^note: .* checksum cannot be checked/]);
  });

  test('falls back on the copy of a lost master directory block', () => {
    expectRead(diskCopyOf(hfs().fill(0, 1024, 1536)), [/^note: .* its copy was used/]);
  });
});

describe('a partition map', () => {
  test('gives a folder for each volume, and a notice for each that is not read', () => {
    const other = new HfsImage(scratch()).put([{ name: 'Other', data: 'second' }]).bytes();
    const image = partitioned([
      ['Apple_Driver43', noise(1024)],
      ['Apple_HFS', hfs()],
      ['Apple_PRODOS', prodosDisk()],
      ['Apple_HFS', other],
      ['Apple_APFS', apfsDisk()],
      ['Apple_MFS', mfsDisk(FILES)],
    ]);
    const { volumes, notices, problems } = openDisk(image);
    expect({ volumes, problems }).toEqual({ volumes: ['Disk', 'Apple', 'Disk 2', 'Floppy'], problems: {} });
    expect(notices).toEqual([expect.stringMatching(/^unread: Its partition "Part 5" .*APFS/)]);
    expect(openDisk(image, { volume: 'Disk' }).whole).toEqual(judgeHfs(scratch(), image, 1));
    expect(openDisk(image, { volume: 'Disk 2' }).whole).toEqual(judgeHfs(scratch(), image, 2));
    expect(openDisk(image, { volume: 'Floppy' }).whole).toEqual(ALL);
  });

  test.each([
    { stated: 2048 },
    { stated: 0 },
    { spacing: 2048, unit: 2048, stated: 2048 },
    { spacing: 2048, unit: 2048, stated: 512 },
    { spacing: 512, unit: 2048, stated: 2048 },
    { spacing: 2048, unit: 512, stated: 2048 },
  ])('opens with the block sizes %o', (sizes) => expectRead(partitioned([['Apple_HFS', hfs()]], sizes)));

  test('opens whatever it says of its counts', () => {
    const [disk, entries, partition] = [4, 512 + 4, 1024 + 12];
    for (const at of [disk, entries, partition]) {
      for (const count of [0, 1, 0xffffffff]) {
        const image = partitioned([['Apple_HFS', hfs()]]);
        image.writeUInt32BE(count, at);
        expectRead(image);
      }
    }
  });

  test('of the Macintosh Plus opens too', () => {
    expectRead(
      Buffer.concat([
        struct(2048, [0, 'ER'], [512, 'TS'], [514, 4, 4], [518, 4, 1600], [522, 'TFS1']),
        hfs(),
      ]),
    );
  });

  test('fails a volume that is destroyed or cut off, and reads the rest', () => {
    const image = partitioned([
      ['Apple_HFS', Buffer.alloc(8192)],
      ['Apple_HFS', hfs()],
      ['Apple_HFS', hfs()],
    ]);
    const { whole, problems } = openDisk(image.subarray(0, image.length - 819_200 - 4096));
    expect(whole).toEqual(ALL);
    expect(problems).toEqual({
      'Part 1': 'The partition "Part 1" has no readable volume header.',
      'Part 3': 'The partition "Part 3" starts past the end of the image.',
    });
  });
});

describe('a hybrid CD', () => {
  test.each([[[]], [['-part']]])(
    'made with %j reads as hfsutils reads it, in any kind of sector',
    (flags) => {
      const disc = hybridCd(scratch(), FILES, ...flags);
      const judged = judgeHfs(scratch(), disc, flags.length);
      expect(judged.Program).toMatchObject({ data: ALL.Program.data, fork: ALL.Program.fork });
      const withPregap = Buffer.concat([Buffer.alloc(150 * 2048), disc]);
      const dumps = [
        rawSectorsOf(disc),
        rawSectorsOf(disc, { mode: 2 }),
        rawSectorsOf(disc, { stride: 2448 }),
        rawSectorsOf(withPregap, { first: -150 }),
      ];
      for (const image of [disc, ...dumps]) {
        const { whole, problems, notices } = openDisk(image);
        expect({ whole, problems }).toEqual({ whole: judged, problems: {} });
        expect(notices).toEqual([expect.stringMatching(/^note: .*ISO 9660 side/)]);
      }
    },
  );
});

describe('what is not read is named', () => {
  /** Forty chunks, which all shrank to the same length. */
  const dart = (method: number, stated: number) =>
    struct(
      84 + 40 * 300,
      [0, 1, method],
      [1, '\x01\x03\x20'],
      [4, Buffer.alloc(80, struct(2, [0, 2, stated]))],
    );
  const lisaTags = struct(800 * 12, [4, 2, 0xaaaa]);
  const lisaName = '-not a Macintosh disk-';

  test.each<[string, () => Buffer, RegExp, object?]>([
    ['APFS', apfsDisk, /APFS/],
    ['APFS on a raw CD', () => rawSectorsOf(Buffer.concat([apfsDisk()], 65_536)), /APFS/],
    ['APFS in a DMG', () => dmgOf(apfsDisk()), /APFS/],
    ['a DMG of a PC disk', () => dmgOf(struct(8192, [3, 'MSDOS5.0'])), /DMG of a disk with no Macintosh/],
    ['a DMG in KenCode', () => dmgOf(hfs(), ['kenCode']), /KenCode/],
    ['a DMG that is cut short', () => deflateSync(noise(9000)), /lost its end/, { name: 'a.dmg' }],
    ['a sparse image', () => struct(8192, [0, 'sprs'], [4, 4, 3]), /sparse/],
    ['High Sierra', () => struct(40_960, [32_776, '\x01CDROM\x01']), /High Sierra/],
    ['MOOF', () => struct(8192, [0, 'MOOF\xff\n\r\n']), /MOOF/],
    ['DART, fast', () => dart(0, 150), /DART/],
    ['DART, best', () => dart(1, 300), /DART/],
    ['an encrypted DMG', () => struct(8192, [0, 'encrcdsa'], [8, 4, 2]), /DMG/],
    ['Disk Copy 6, read-only', hfs, /Disk Copy 6/, { codes: 'rohdddsk' }],
    [
      'Disk Copy 6, shorter than its volume',
      () => hfs().subarray(0, 50_000),
      /Disk Copy 6/,
      { codes: 'dimgddsk' },
    ],
    ['a self-mounting image', () => noise(9000), /Disk Copy 6/, { codes: 'APPLoneb' }],
    [
      'Disk Copy 6 without its type',
      () => Buffer.concat([hfs().subarray(0, 50_176), hfs().subarray(-1024)]),
      /Disk Copy 6/,
    ],
    [
      'a compressed Disk Copy 6 image without its fork or type',
      () => ndifOf(hfs()).data,
      /lost its resource fork/,
    ],
    [
      'one that leaves its boot blocks out too',
      () => ndifOf(hfs(), ['raw'], 512).data,
      /lost its resource fork/,
    ],
    ['2IMG without ProDOS', () => twoImgOf(noise(8192)), /Apple II/],
    ['Lisa', () => diskCopyOf(Buffer.alloc(409_600), { tags: lisaTags }), /a Lisa disk/],
    [
      'Lisa with an MFS signature',
      () => diskCopyOf(mfsDisk([]), { tags: lisaTags, name: lisaName }),
      /a Lisa disk/,
    ],
    ['any other disk in Disk Copy', () => diskCopyOf(Buffer.alloc(737_280, 0xf6)), /no Macintosh volume/],
  ])('%s', (_, image, what, file = {}) => {
    expect(recognise(image(), file)).toMatchObject({
      what: expect.stringMatching(what),
      instead: expect.any(String),
    });
  });

  test('but a whole volume is read, though Disk Copy 6 wrote it', () => {
    expect(recognise(hfs(), { codes: 'dimgddsk' })).not.toHaveProperty('instead');
  });
});

test('other files are turned down on their first page, or at a look at their end if a signature is in the right place', () => {
  const marks: [number, string][] = [
    [1024, 'BD'],
    [1024, '\xd2\xd7'],
    [1024, 'H+'],
    [0, 'ER'],
    [512, 'PM'],
    [82, '\x01\0'],
    [0, '2IMG'],
  ];
  const fills = [Buffer.alloc(8192, 'Some text. '), Buffer.alloc(8192, 0xff), struct(8192, [0, 'data'])];
  for (const fill of [...fills, ...Array.from({ length: 40 }, (_, seed) => noise(5000, seed))]) {
    expect(recognise(Buffer.from(fill))).toEqual({ reads: 0 });
    for (const [at, mark] of marks)
      expect(recognise(struct(fill.length, [0, fill], [at, mark]))).toEqual({
        reads: expect.toBeOneOf([0, 1]),
      });
  }
  for (let length = 0; length < 1200; length += 7)
    for (const bytes of [Buffer.alloc(length), gzipSync(noise(length))])
      expect(recognise(bytes)).toEqual({ reads: 0 });
});
