import { expect, test } from 'vitest';
import { MFS, mfsDisk, setMfsLink } from '../../support/disk-bytes';
import { expected, openDisk, without } from '../../support/disks';
import { noise } from '../../support/hfs-tools';

const FILES = [
  { name: 'MacPaint', fork: noise(5000), codes: 'APPLMPNT', flags: 0x2000, locked: true },
  { name: 'Both', data: noise(2500), fork: noise(1024) },
  { name: 'a:b/c \x8e', data: 'x', flags: 0x4000, created: 30_448, modified: 30_469 },
  { name: 'Empty' },
];
const ALL = expected(FILES);
const FILE_COUNT = 1036;
const DIRECTORY_BLOCKS = 1040;
/** `Both` follows an entry of 60 bytes, and its data runs from block 9 down to block 7. */
const BOTH = MFS.directory + 60;

function read(disk: Buffer) {
  const { whole, problems } = openDisk(disk);
  return { whole, problems };
}

test('every file reads through its chain of blocks', () => {
  expect(openDisk(mfsDisk(FILES))).toMatchObject({ whole: ALL, volumes: ['Floppy'], notices: [] });
  const many = Array.from({ length: 20 }, (_, index) => ({ name: `File ${index}`, data: noise(40, index) }));
  expect(read(mfsDisk(many))).toEqual({ whole: expected(many), problems: {} });
});

test('entries are found after padding, within a block and after an empty one', () => {
  const places = [6, 200, 1024, 1400];
  expect(read(mfsDisk(FILES.map((file, index) => ({ ...file, at: places[index] }))))).toEqual({
    whole: ALL,
    problems: {},
  });
});

test('a cleared entry hides no live one, and does not come back', () => {
  for (const cleared of [1, 56]) {
    const disk = mfsDisk(FILES).fill(0, BOTH, BOTH + cleared);
    disk.writeUInt16BE(3, FILE_COUNT);
    expect(read(disk)).toEqual({ whole: without(ALL, 'Both'), problems: {} });
  }
});

test('old entries and rubbish after the live ones are not files', () => {
  const disk = mfsDisk([...FILES, { name: 'Deleted', data: 'gone', at: 400 }]);
  disk.writeUInt16BE(4, FILE_COUNT);
  disk.fill(0xff, MFS.directory + 512, MFS.data);
  expect(read(disk)).toEqual({ whole: ALL, problems: {} });
});

test('files that the volume counts and the directory lacks are an error', () => {
  expect(read(mfsDisk(FILES).fill(0, BOTH, BOTH + 56))).toEqual({
    whole: without(ALL, 'Both'),
    problems: { '(damage)': "The directory is damaged: it names 3 of the volume's 4 files." },
  });
});

test.each([
  [9, /has a loop in its chain of blocks, at block 9/],
  [4000, /leads past the end of the volume/],
  [0, /marked as free/],
  [1, /no extent for its last 452 bytes/],
])('a link to block %i fails its own file', (next, cause) => {
  const disk = mfsDisk(FILES);
  setMfsLink(disk, 8, next);
  expect(read(disk)).toEqual({
    whole: without(ALL, 'Both'),
    problems: { Both: expect.stringMatching(cause) },
  });
});

test('chains that meet fail both files', () => {
  const disk = mfsDisk(FILES);
  setMfsLink(disk, 8, 3);
  expect(read(disk).problems).toEqual({
    Both: 'its data fork overlaps the resource fork of "MacPaint"',
    MacPaint: 'its resource fork overlaps the data fork of "Both"',
  });
});

test('an entry that makes no sense fails by name', () => {
  const disk = mfsDisk(FILES);
  disk.writeUInt32BE(0x7fffffff, BOTH + 24);
  expect(read(disk)).toEqual({
    whole: without(ALL, 'Both'),
    problems: { Both: expect.stringMatching(/more than the volume holds/) },
  });
});

test('files that all share one long chain are refused at once', () => {
  const disk = mfsDisk([{ name: 'Long', data: Buffer.alloc(600 * 1024) }], 600);
  const entry = Buffer.from(disk.subarray(MFS.directory, MFS.directory + 56));
  for (let block = 0; block < 100; block++)
    disk.fill(entry, MFS.directory + 512 * block, MFS.directory + 512 * block + 9 * 56);
  disk.writeUInt16BE(100, DIRECTORY_BLOCKS);
  expect(() => read(disk)).toThrow(/overlapping forks, past the limit of 250,000 extents/);
});

test('an entry that may be left over never passes for a live one, nor fails the file that has its blocks', () => {
  const old = [400, 600].map((at) => ({ name: `Old ${at}`, data: 'gone', at }));
  const disk = mfsDisk([...FILES, ...old]);
  disk.writeUInt16BE(5, FILE_COUNT);
  disk.writeUInt16BE(9, MFS.directory + 400 + 22);
  const { whole, problems } = read(disk);
  expect(whole).toEqual(ALL);
  expect(problems).toEqual({
    'Old 400': expect.stringMatching(/in doubt.*overlaps/),
    'Old 600': expect.stringMatching(/in doubt/),
  });
});
