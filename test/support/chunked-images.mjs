// Builds DMGs and Disk Copy 6 images, which no installed tool writes. The benchmark uses it too.
import { execFileSync } from 'node:child_process';
import { deflateSync } from 'node:zlib';
import CRC32 from 'crc-32';
import { struct } from './hfs-plus-image.mjs';
import { lzfseOf } from './lzfse-blocks.mjs';

/** ADC with literal bytes, and runs of the byte before in both forms of match. */
export function adcOf(bytes) {
  const parts = [];
  for (let at = 0; at < bytes.length;) {
    let run = 0;
    while (run < 67 && at > 0 && bytes[at + run] === bytes[at - 1]) run++;
    const literals = bytes.subarray(at, at + 32);
    if (run > 18) parts.push(Buffer.of(0x40 | (run - 4), 0, 0));
    else parts.push(run >= 3 ? Buffer.of((run - 3) << 2, 0) : Buffer.of(0x7f + literals.length, ...literals));
    at += run >= 3 ? run : literals.length;
  }
  return Buffer.concat(parts);
}

const DMG_CODECS = {
  zeros: [0, () => Buffer.alloc(0)],
  raw: [1, (bytes) => bytes],
  free: [2, () => Buffer.alloc(0)],
  kenCode: [0x80000001, (bytes) => bytes],
  adc: [0x80000004, adcOf],
  zlib: [0x80000005, (bytes) => deflateSync(bytes, { level: 1 })],
  bzip2: [0x80000006, (input) => execFileSync('bzip2', { input })],
  lzfse: [0x80000007, lzfseOf],
  xz: [0x80000008, (input) => execFileSync('xz', ['--check=none', '-0'], { input })],
};

const isBlank = (bytes) => bytes.equals(Buffer.alloc(bytes.length));
const checksum = (crc) => struct(136, [0, 4, 2], [4, 4, 32], [8, 4, crc >>> 0]);

/** A resource fork with resources of one type, numbered from `firstId`. */
export function forkOf(type, resources, firstId = 128) {
  let end = 0;
  const references = resources.map(({ length }, index) =>
    struct(12, [0, 2, firstId + index], [2, 2, 0xffff], [4, 4, (end += 4 + length) - 4 - length]),
  );
  const mapLength = 38 + 12 * resources.length;
  const header = struct(16, [0, 4, 256], [4, 4, 256 + end], [8, 4, end], [12, 4, mapLength]);
  const map = struct(
    38,
    [0, header],
    [24, 2, 28],
    [26, 2, mapLength],
    [30, type],
    [34, 2, resources.length - 1],
    [36, 2, 10],
  );
  const data = resources.flatMap((bytes) => [struct(4, [0, 4, bytes.length]), bytes]);
  return Buffer.concat([struct(256, [0, header]), ...data, map, ...references]);
}

/**
 * `pieces` are the disk's bytes, one for each chunk. `codecOf(bytes, index)` names each one's codec. `write` gets the
 * DMG from its start to its end. `prefix` bytes come before the data, and `inFork` keeps the table as early DMGs do.
 */
export function writeDmg(
  pieces,
  codecOf,
  write,
  { prefix = 0, inFork = false, hasSum = true, hasStoredSum = false } = {},
) {
  const entries = [];
  let [sectors, stored, crc, storedCrc] = [0, 0, 0, 0];
  const addEntry = (type, count, length) =>
    entries.push(struct(40, [0, 4, type], [8, 8, sectors], [16, 8, count], [24, 8, stored], [32, 8, length]));
  write(Buffer.alloc(prefix));
  for (const bytes of pieces) {
    const [type, pack] = DMG_CODECS[codecOf(bytes, entries.length)];
    const packed = pack(bytes);
    addEntry(type, bytes.length / 512, packed.length);
    write(packed);
    if (hasStoredSum) storedCrc = CRC32.buf(packed, storedCrc);
    if (type !== 2) crc = CRC32.buf(bytes, crc);
    sectors += bytes.length / 512;
    stored += packed.length;
  }
  addEntry(0xffffffff, 0, 0);
  const header = struct(
    204,
    [0, 'mish'],
    [4, 4, 1],
    [16, 8, sectors],
    [32, 4, 2056],
    [64, hasSum ? checksum(crc) : ''],
    [200, 4, entries.length],
  );
  const table = Buffer.concat([header, ...entries]);
  const list = inFork
    ? forkOf('blkx', [table], 0)
    : Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0"><dict><key>resource-fork</key><dict><key>blkx</key><array><dict>
<key>Data</key><data>\n${table.toString('base64').replace(/.{1,52}/g, '\t$&\n')}</data>
<key>ID</key><string>0</string><key>Name</key><string>whole disk (Apple_HFS : 0)</string>
</dict></array></dict></dict></plist>\n`);
  const place = struct(16, [0, 8, prefix + stored], [8, 8, list.length]);
  const master = hasSum ? checksum(CRC32.buf(header.subarray(72, 76))) : '';
  write(list);
  write(
    struct(
      512,
      [0, 'koly'],
      [4, 4, 4],
      [8, 4, 512],
      [12, 4, 1],
      [24, 8, prefix],
      [32, 8, stored],
      [inFork ? 40 : 216, place],
      [80, hasStoredSum ? checksum(storedCrc) : ''],
      [352, master],
      [488, 4, 1],
      [492, 8, sectors],
    ),
  );
}

function piecesOf(disk, length) {
  return Array.from({ length: Math.ceil(disk.length / length) }, (_, index) =>
    disk.subarray(index * length, (index + 1) * length),
  );
}

/** The codecs take turns. Blank chunks are stored as zeros and as free, by turns too. */
export function dmgOf(disk, codecs = ['zlib'], { chunkLength = 32_768, ...options } = {}) {
  const parts = [];
  const codecOf = (bytes, index) =>
    isBlank(bytes) ? ['zeros', 'free'][index % 2] : codecs[index % codecs.length];
  writeDmg(piecesOf(disk, chunkLength), codecOf, (bytes) => parts.push(bytes), options);
  return Buffer.concat(parts);
}

const NDIF_CODECS = { raw: [2, (bytes) => bytes], adc: [0x83, adcOf], kenCode: [0x80, (bytes) => bytes] };

/** Bit by bit, and so apart from the table and the skipping of zeros that it checks. */
export function crc28Of(bytes) {
  let register = 0xffffffff;
  for (let at = 0; at < bytes.length; at++) {
    register ^= bytes[at];
    for (let bit = 0; bit < 8; bit++) register = (register >>> 1) ^ (register & 1 ? 0x04c11db7 : 0);
  }
  return register >>> 0;
}

/** Both forks of a Disk Copy 6 image. Blank chunks are left out. */
export function ndifOf(disk, codecs = ['adc'], chunkLength = 16_384) {
  const [parts, entries] = [[], []];
  let stored = 0;
  for (const [index, bytes] of piecesOf(disk, chunkLength).entries()) {
    const [type, pack] = isBlank(bytes)
      ? [0, () => Buffer.alloc(0)]
      : NDIF_CODECS[codecs[index % codecs.length]];
    const packed = pack(bytes);
    entries.push(
      struct(12, [0, 3, (index * chunkLength) / 512], [3, 1, type], [4, 4, stored], [8, 4, packed.length]),
    );
    parts.push(packed);
    stored += packed.length;
  }
  entries.push(struct(12, [0, 3, disk.length / 512], [3, 1, 0xff]));
  const header = struct(
    128,
    [0, 2, 11],
    [68, 4, disk.length / 512],
    [72, 4, chunkLength / 512],
    [80, 4, crc28Of(disk)],
    [124, 4, entries.length],
  );
  return { data: Buffer.concat(parts), fork: forkOf('bcem', [Buffer.concat([header, ...entries])]) };
}
