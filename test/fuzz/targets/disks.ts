import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { diskImage } from '../../../main/stores/containers/disks/kind';
import { expandAdc } from '../../../shared/formats/adc/adc';
import { dataFilesOf } from '../../../shared/formats/cue-sheet/cue-sheet';
import { expandLzfse } from '../../../shared/formats/lzfse/lzfse';
import { expandLzvn } from '../../../shared/formats/lzfse/lzvn';
import { chunksOf, sliceRange } from '../../../shared/model/bytes';
import { emptyMetadata } from '../../../shared/model/mac-file';
import { adcOf, dmgOf, ndifOf } from '../../support/chunked-images.mjs';
import {
  apfsDisk,
  diskCopyOf,
  inDosOrder,
  mfsDisk,
  partitioned,
  prodosDisk,
  rawSectorsOf,
  struct,
  twoImgOf,
} from '../../support/disk-bytes';
import { listDisk } from '../../support/disks';
import { hfsPlusDisk, little, lzvnOf } from '../../support/hfs-plus-image.mjs';
import { lzfseOf } from '../../support/lzfse-blocks.mjs';
import { HfsImage, macBinaryOf, noise } from '../../support/hfs-tools';
import { type FuzzTarget, onDemand, unlessRefused } from '../run';

const FILES = [
  { name: 'Both', data: noise(1500), fork: noise(700) },
  { name: 'Caf\x8e', data: 'text' },
  { name: 'Empty' },
];

/** Whatever is listed can be read or is refused, and the files that count as whole share no byte unless they may. */
async function checkImage(bytes: Buffer, { fork = Buffer.alloc(0) as Buffer, mayShare = false } = {}) {
  const [content, metadata] = [onDemand(bytes), { ...emptyMetadata(), resourceFork: onDemand(fork) }];
  const recognised = diskImage.recognise(content, 'disk.img', metadata);
  const listing =
    recognised &&
    !recognised.instead &&
    (await unlessRefused(() => listDisk(content, { metadata, salvage: true })));
  if (!listing) return 'rejected';
  const extents: { offset: number; length: number }[] = [];
  for (const member of listing.members) {
    const { content = [], mac, damage, error, hardLink } = member;
    if (error) continue;
    const file = listing.decode(member);
    // A hole can be of any length.
    for (const range of [file.dataFork, file.metadata.resourceFork])
      Array.from(chunksOf(sliceRange(range, Math.max(0, range.length - 2 ** 20))));
    for (const piece of damage || hardLink || mayShare ? [] : [...content, ...(mac?.resourceFork ?? [])])
      if ('offset' in piece && !('table' in piece)) extents.push(piece);
  }
  extents.sort((a, b) => a.offset - b.offset);
  extents.reduce((end, { offset, length }) => (assert(offset >= end), offset + length), 0);
  return listing.members.some(({ damage, error }) => damage ?? error) ? 'rejected' : 'whole';
}

/** Without their unused ends, so that most changes fall on something. */
function hfsSeeds(parent: string) {
  const folder = mkdtempSync(join(parent, 'seeds-'));
  const tidy = new HfsImage(folder).put(FILES);
  tidy.run('hmkdir', ':Outer', ':Outer:Inner');
  tidy.put(FILES, ':Outer').put(FILES, ':Outer:Inner');
  const fragmented = new HfsImage(folder).fragment(512, 8).put([{ name: 'Scattered', data: noise(4000) }]);
  fragmented.run('hdel', 'filler');
  const seeds = [tidy, fragmented].map((image) => {
    const bytes = image.bytes().subarray(0, -1024);
    return bytes.subarray(0, (bytes.findLastIndex((byte) => byte !== 0) | 511) + 1);
  });
  rmSync(folder, { recursive: true });
  return seeds;
}

const floppy = () => mfsDisk(FILES, 5);

const plusDisk = () =>
  hfsPlusDisk(
    [
      { path: 'Both', data: 'data', fork: 'fork', attributes: { small: 'value', large: noise(3600) } },
      { path: ['Inner', 'Linked'], names: ['Again'] },
      { path: 'Link', target: 'Both' },
      { path: 'Small', data: 'A'.repeat(500), compress: 'lzvn' },
      { path: 'Large', data: 'A'.repeat(70_000), compress: 'zlib' },
    ],
    { journal: 'clean' },
  );

const apple = () =>
  prodosDisk(
    [...FILES, { name: 'Inner', items: FILES }].map((file, index) => ({ ...file, name: `F${index}` })),
    32,
  );

function isoSeeds(parent: string) {
  const folder = mkdtempSync(join(parent, 'seeds-'));
  writeFileSync(join(folder, 'a.bin'), macBinaryOf(FILES[0]!));
  symlinkSync('../a', join(folder, 'link'));
  const master = (names: string[]) =>
    execFileSync('genisoimage', ['-quiet', '-no-pad', '-apple', '--macbin', ...names, folder], {
      stdio: 'pipe',
    });
  const seeds = [['-r'], ['-J', '-XA']].map(master);
  rmSync(folder, { recursive: true });
  return seeds;
}

const SEEDS: Record<string, FuzzTarget['seeds']> = {
  'HFS volume': hfsSeeds,
  'HFS+ volume': () => [plusDisk()],
  'ProDOS volume': () => [apple(), inDosOrder(apple())],
  '2IMG image': () => [twoImgOf(apple(), 'comment')],
  DMG: () => [
    dmgOf(floppy(), ['zlib', 'adc', 'raw', 'lzfse'], { chunkLength: 1024 }),
    dmgOf(floppy(), ['xz', 'bzip2'], { chunkLength: 4096, inFork: true, hasSum: false }),
  ],
  'GUID partition table': () => {
    const header = struct(512, [0, 'EFI PART'], [72, little(2, 8)], [80, little(4)], [84, little(128)]);
    const entry = struct(
      512,
      [0, '\0SFH\0\0\xaa\x11\xaa\x11\0\x30\x65\x43\xec\xac'],
      [32, little(3, 8)],
      [40, little(20, 8)],
    );
    return [Buffer.concat([Buffer.alloc(512), header, entry, floppy()])];
  },
  "PC's partition table": () => {
    const table = (type: number) =>
      struct(512, [450, 1, type], [454, little(1)], [458, little(20)], [510, '\x55\xaa']);
    return [Buffer.concat([table(5), table(0xaf), floppy()])];
  },
  'MFS volume': () => [
    floppy(),
    mfsDisk(
      FILES.map((file, index) => ({ ...file, at: 300 * index })),
      5,
    ),
  ],
  'Disk Copy 4.2 image': () => [diskCopyOf(floppy()), diskCopyOf(floppy(), { tags: noise(17 * 12) })],
  'partition map': () => [
    partitioned([
      ['Apple_MFS', floppy()],
      ['Apple_PRODOS', prodosDisk([], 3)],
      ['Apple_APFS', apfsDisk().subarray(0, 512)],
    ]),
    Buffer.concat([struct(1024, [0, 'ER'], [512, 'TS'], [514, 4, 2], [522, 'TFS1']), floppy()]),
  ],
  'raw CD sectors': () => [rawSectorsOf(floppy()), rawSectorsOf(floppy(), { mode: 2, stride: 2448 })],
};

const cueSheet: FuzzTarget = {
  name: 'cue sheet',
  quickCases: 500,
  seeds: () => [
    Buffer.from(
      'REM x\r\nFILE "C:\\a/Disc.bin" BINARY\r\n  TRACK 01 MODE1/2352\r\n    INDEX 01 00:00:00\r\n',
    ),
  ],
  check(bytes) {
    const names = dataFilesOf(onDemand(bytes));
    for (const name of names) assert.match(name, /^[^/\\]+$/);
    return names.length > 0 ? 'whole' : 'rejected';
  },
};

/** Its input is the resource fork, and then the data fork. */
const diskCopy6: FuzzTarget = {
  name: 'Disk Copy 6 image',
  quickCases: 120,
  seeds() {
    const { data, fork } = ndifOf(floppy(), ['adc', 'raw'], 1024);
    return [Buffer.concat([fork, Buffer.alloc(1024 - fork.length), data])];
  },
  check: (bytes) => checkImage(bytes.subarray(1024), { fork: bytes.subarray(0, 1024) }),
};

const TEXT = Buffer.from('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa and a few more letters'.repeat(5));

/** A codec stays inside its output, and refuses only with a RangeError. */
function codec(
  name: string,
  expand: (input: Uint8Array, output: Uint8Array) => number,
  seed: Uint8Array,
): FuzzTarget {
  const check = (bytes: Buffer) => {
    try {
      assert(expand(bytes, new Uint8Array(16_384)) <= 16_384);
      return 'whole';
    } catch (error) {
      if (error instanceof RangeError) return 'rejected';
      throw error;
    }
  };
  return { name, quickCases: 300, seeds: () => [seed], check };
}

export const DISK_TARGETS: FuzzTarget[] = [
  ...Object.entries(SEEDS).map(([name, seeds]) => ({
    name,
    quickCases: 120,
    seeds,
    check: (bytes: Buffer) => checkImage(bytes),
  })),
  {
    name: 'ISO 9660 volume',
    quickCases: 120,
    seeds: isoSeeds,
    check: (bytes) => checkImage(bytes, { mayShare: true }),
  },
  diskCopy6,
  codec('ADC', expandAdc, adcOf(TEXT)),
  codec('LZVN', expandLzvn, lzvnOf(TEXT)),
  codec('LZFSE', expandLzfse, lzfseOf(Buffer.alloc(5000, TEXT))),
  cueSheet,
];
