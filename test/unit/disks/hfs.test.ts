import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { readBytes } from '../../../shared/model/bytes';
import { fileInfoOf } from '../../../shared/model/file-info';
import { hfsLayout } from '../../support/disk-bytes';
import { entryOf, expected, openDisk, without } from '../../support/disks';
import { HfsImage, judgeHfs, MAC_1995, noise } from '../../support/hfs-tools';

const MDB = 1024;
/** In a file's catalog record. */
const DATA_LENGTH = 26;
const DATA_EXTENTS = 74;

const LETTERS = Array.from({ length: 24 }, (_, index) => ({
  name: `Letter ${String(index).padStart(2, '0')}`,
  data: noise(600, index),
}));
const IN_ROOT = [
  { name: 'Program', data: noise(3000), fork: noise(5000), codes: 'APPLMINE', flags: 0x2000 },
  { name: 'Icon\r', fork: noise(300), flags: 0x4000 },
  { name: 'Q1/Q2 caf\x8e', data: 'slash' },
  { name: '\x93\xfa\x96\x7b\x8c\xea\x95\x5c', data: 'Japanese' },
  { name: 'Dead battery', data: 'old', created: 100, modified: 86_400 },
  { name: 'Empty' },
];
const SCATTERED = { name: 'Scattered', data: noise(30_000), fork: noise(20_000) };

const folder = mkdtempSync(join(tmpdir(), 'twofork-test-'));
let [tidy, fragmented] = [Buffer.alloc(0), Buffer.alloc(0)];
let all: Record<string, any>;

// Not in beforeAll, where a missing hfsutils would fail the file and not skip its tests.
beforeEach(() => {
  if (fragmented.length > 0) return;
  const disk = new HfsImage(folder).put(IN_ROOT);
  disk.run('hmkdir', ':Letters', ':Letters:Drafts', ':Nothing');
  disk.put(LETTERS, ':Letters').put([{ name: 'Draft', data: 'deep' }], ':Letters:Drafts');
  disk.run('hattrib', '+l', ':Program');
  tidy = disk.bytes();
  all = judgeHfs(folder, tidy);
  fragmented = new HfsImage(folder).fragment(2048, 60).put([SCATTERED]).bytes();
});
afterAll(() => rmSync(folder, { recursive: true }));

function changed(original: Buffer, change: (image: Buffer, layout: ReturnType<typeof hfsLayout>) => unknown) {
  const image = Buffer.from(original);
  change(image, hfsLayout(original));
  return openDisk(image);
}

describe('a sound volume', () => {
  test('reads as hfsutils reads it', () => {
    const { whole, problems, notices, volumes } = openDisk(tidy);
    expect(whole).toEqual(all);
    expect(whole).toMatchObject({
      ...expected(IN_ROOT.slice(1)),
      Program: { locked: true },
      Nothing: 'folder',
    });
    expect({ problems, notices, volumes }).toEqual({ problems: {}, notices: [], volumes: ['Disk'] });
  });

  test('keeps all 32 bytes of Finder info and all three dates, for folders too', () => {
    const info = noise(32);
    const { decoded } = changed(tidy, (image, { record }) => {
      info.copy(image, record('Empty') + 4, 0, 16);
      info.copy(image, record('Empty') + 56, 16);
      info.copy(image, record('Nothing', 1) + 22);
      for (const dates of [record('Empty') + 44, record('Nothing', 1) + 10])
        [0, 1, 2].forEach((index) => image.writeUInt32BE(MAC_1995 + index, dates + 4 * index));
    });
    const time = (index: number) => Date.UTC(1904, 0, 1) + (MAC_1995 + index) * 1000;
    for (const { metadata } of [decoded.Empty!, decoded.Nothing!]) {
      expect(entryOf(metadata, 9)).toEqual(info);
      expect(fileInfoOf(metadata).dates).toEqual({ created: time(0), modified: time(1), backedUp: time(2) });
    }
  });

  test('follows files and the catalog through the extents tree', () => {
    const blocks = [0, 1, 2].reduce((sum, index) => sum + fragmented.readUInt16BE(MDB + 152 + 4 * index), 0);
    expect(fragmented.readUInt32BE(MDB + 146)).toBeGreaterThan(blocks * 512);
    const { whole, problems } = openDisk(fragmented);
    expect(whole).toEqual(judgeHfs(folder, fragmented));
    expect(whole).toMatchObject(expected([SCATTERED]));
    expect(problems).toEqual({});
    expect(
      openDisk(fragmented).members.find(({ segments }) => segments[1] === 'Scattered')!.content!.length,
    ).toBeGreaterThan(6);
  });
});

describe('an untidy volume opens without complaint', () => {
  const expectAll = ({ whole, problems, notices }: ReturnType<typeof openDisk>, files: unknown) =>
    expect({ whole, problems, notices }).toEqual({ whole: files, problems: {}, notices: [] });

  test("when the catalog's length leaves out its overflow extents", () => {
    const blocks = [0, 1, 2].reduce((sum, index) => sum + fragmented.readUInt16BE(MDB + 152 + 4 * index), 0);
    expectAll(
      changed(fragmented, (image) => image.writeUInt32BE(blocks * 512, MDB + 146)),
      openDisk(fragmented).whole,
    );
  });

  test('when its unused extents tree is rubbish', () => {
    for (const rubbish of [noise(6144), Buffer.alloc(6144, 0xff), Buffer.alloc(6144)])
      expectAll(
        changed(tidy, (image, { extentsTree }) => rubbish.copy(image, extentsTree)),
        all,
      );
  });

  test('when the image ends after its last used byte', () => {
    const end = tidy.lastIndexOf('deep') + 4;
    const lastLeaf = hfsLayout(tidy).nodeOf('Draft') + 512;
    expectAll(openDisk(tidy.subarray(0, Math.max(end, lastLeaf))), all);
  });
});

describe('a bad extent fails its own file', () => {
  const withExtent = (first: number) =>
    changed(tidy, (image, { record }) => image.writeUInt16BE(first, record('Program') + DATA_EXTENTS));

  test('past the end of the volume, and salvage keeps the other fork', () => {
    const { whole, problems, decoded } = withExtent(60_000);
    expect(problems).toEqual({
      Program: 'its data fork has an extent past the end of the volume, at block 60000',
    });
    expect(whole).toEqual(without(all, 'Program'));
    expect(Buffer.from(readBytes(decoded.Program!.metadata.resourceFork))).toEqual(noise(5000));
  });

  test('past the end of an image that is cut short', () => {
    const { whole, problems, decoded } = openDisk(tidy.subarray(0, tidy.lastIndexOf('deep') + 2));
    expect(problems['Letters:Drafts:Draft']).toMatch(/past the end of the image/);
    expect(Buffer.from(readBytes(decoded['Letters:Drafts:Draft']!.dataFork)).toString()).toBe('de');
    expect(whole).toEqual(without(all, 'Letters:Drafts:Draft'));
  });

  test('over the catalog', () => {
    const { whole, problems } = withExtent(tidy.readUInt16BE(MDB + 150));
    expect(problems).toEqual({ Program: 'its data fork overlaps the catalog' });
    expect(whole).toEqual(without(all, 'Program'));
  });

  test('and the file that it overlaps', () => {
    const { whole, problems } = changed(tidy, (image, { record }) =>
      image.copy(
        image,
        record('Letter 03') + DATA_EXTENTS,
        record('Letter 20') + DATA_EXTENTS,
        record('Letter 20') + DATA_EXTENTS + 4,
      ),
    );
    expect(problems).toEqual({
      'Letters:Letter 03': 'its data fork overlaps the data fork of "Letter 20"',
      'Letters:Letter 20': 'its data fork overlaps the data fork of "Letter 03"',
    });
    expect(whole).toEqual(without(all, ...Object.keys(problems)));
  });

  test('as does a length that its extents do not cover', () => {
    for (const [length, cause] of [
      [9000, /no extent for its last/],
      [0xffffffff, /more than the volume holds/],
    ] as const) {
      const { problems } = changed(tidy, (image, { record }) =>
        image.writeUInt32BE(length, record('Empty') + DATA_LENGTH),
      );
      expect(problems).toEqual({ Empty: expect.stringMatching(cause) });
    }
  });

  test('and salvage keeps what follows a gap in its place', () => {
    const at = hfsLayout(fragmented).record('Scattered') + DATA_EXTENTS;
    const gap = fragmented.readUInt16BE(at + 2) * 512;
    const { decoded } = changed(fragmented, (image) => image.writeUInt16BE(60_000, at));
    expect(Buffer.from(readBytes(decoded.Scattered!.dataFork))).toEqual(
      Buffer.from(SCATTERED.data).fill(0, 0, gap),
    );
  });

  test('as does a bad node in the extents tree', () => {
    const tree = hfsLayout(fragmented).extentsTree;
    const lastLeaf = tree + 512 * fragmented.readUInt32BE(tree + 28);
    const { whole, problems } = changed(fragmented, (image) => image.fill(0xff, lastLeaf + 8, lastLeaf + 12));
    expect(problems.Scattered).toMatch(/node \d+ of the extents tree is damaged/);
    expect(Object.keys(whole).filter((name) => name.startsWith('keep'))).toHaveLength(60);
  });
});

describe('a bad catalog node', () => {
  const sharing = (name: string) => {
    const { nodeOf } = hfsLayout(tidy);
    return LETTERS.filter((file) => nodeOf(file.name) === nodeOf(name)).map((file) => `Letters:${file.name}`);
  };

  test('fails the files in it by name, and leaves them to salvage', () => {
    const touched = sharing('Letter 12');
    const { whole, problems, decoded } = changed(tidy, (image, { nodeOf }) =>
      image.fill(0x77, nodeOf('Letter 12'), nodeOf('Letter 12') + 14),
    );
    expect(Object.keys(problems).sort()).toEqual(touched);
    expect(problems['Letters:Letter 12']).toMatch(/node \d+ of the catalog is damaged/);
    expect(whole).toEqual(without(all, ...touched));
    expect(Buffer.from(readBytes(decoded['Letters:Letter 12']!.dataFork))).toEqual(noise(600, 12));
  });

  test('that is wiped has its first file named from the index, and the others counted', () => {
    const touched = sharing('Letter 12');
    const { whole, problems } = changed(tidy, (image, { nodeOf }) =>
      image.fill(0, nodeOf('Letter 12'), nodeOf('Letter 12') + 512),
    );
    expect(problems).toEqual({
      [touched[0]!]: expect.stringMatching(/^Its catalog record is lost: node \d+/),
      'Letters:(damage)': expect.stringContaining(`This folder had ${touched.length - 1} more item`),
    });
    expect(whole).toEqual(without(all, ...touched));
  });

  test('is never passed over in silence, whichever it is and however it is damaged', () => {
    const { nodeOf } = hfsLayout(tidy);
    const leaves = new Set([
      nodeOf('Disk', 1),
      nodeOf('Program'),
      nodeOf('Draft'),
      ...LETTERS.map(({ name }) => nodeOf(name)),
    ]);
    for (const node of leaves) {
      for (const spoil of [
        Buffer.alloc(512),
        noise(512),
        Buffer.from(tidy.subarray(node, node + 512)).fill(0, 10, 12),
      ]) {
        const { whole, problems } = changed(tidy, (image) => spoil.copy(image, node));
        expect(problems).not.toEqual({});
        const files = (found: object) => Object.values(found).filter((facts) => facts !== 'folder');
        expect(files(all)).toEqual(expect.arrayContaining(files(whole)));
        expect(files(whole).length).toBeGreaterThanOrEqual(files(all).length - 4);
      }
    }
  });

  test('in the index costs no file', () => {
    const { whole, problems, notices } = changed(tidy, (image, { rootNode }) =>
      noise(512).copy(image, rootNode()),
    );
    expect({ whole, problems }).toEqual({ whole: all, problems: {} });
    expect(notices).toEqual([expect.stringMatching(/^note: The volume is damaged: node \d+ of the catalog/)]);
  });

  test('at the head leaves every file to salvage', () => {
    const { problems, decoded } = changed(tidy, (image, { catalog }) =>
      image.fill(0, catalog, catalog + 512),
    );
    expect(problems.Program).toMatch(/the header node of the catalog is damaged/);
    expect(Object.keys(decoded).sort()).toEqual(['', ...Object.keys(all)].sort());
  });

  test("that loses a folder's record keeps the folder's files where they were", () => {
    const { whole, problems } = changed(tidy, (image, { record }) => (image[record('Letters', 1)] = 9));
    expect(whole).toEqual(all);
    expect(problems).toEqual({ 'Letters:(damage)': expect.stringMatching(/Finder info and dates are lost/) });
  });

  test('is an error for the volume when no other is left', () => {
    expect(() => changed(tidy, (image, { catalog }) => image.fill(0x5a, catalog))).toThrow(
      /cannot be listed/,
    );
    expect(() => changed(tidy, (image) => image.writeUInt32BE(0, MDB + 20))).toThrow(/block size of 0/);
  });
});

describe('a loop is an error, and every file is still read once', () => {
  test('in the chain of leaves', () => {
    const { whole, problems } = changed(tidy, (image, { catalog, nodeOf }) =>
      image.writeUInt32BE(image.readUInt32BE(catalog + 24), nodeOf('Letter 12')),
    );
    expect(whole).toEqual(all);
    expect(problems).toEqual({
      '(damage)': expect.stringMatching(/the catalog has a loop: node \d+ leads back/),
    });
  });

  test('in the index', () => {
    const { whole, problems } = changed(tidy, (image, { catalog, rootNode }) =>
      image.writeUInt32BE(image.readUInt32BE(catalog + 16), rootNode() + 14 + 38),
    );
    expect(whole).toEqual(all);
    expect(problems).toEqual({ '(damage)': expect.stringMatching(/the catalog has a loop/) });
  });

  test('among the folders', () => {
    const { whole, problems } = changed(tidy, (image, { record }) => {
      const parentOfLetters = record('Letters', 1) - 12;
      image.writeUInt32BE(image.readUInt32BE(record('Drafts', 1) + 6), parentOfLetters);
    });
    expect(whole).toEqual(all);
    expect(problems).toEqual({ 'Letters:(damage)': expect.stringMatching(/lies inside itself/) });
  });
});
