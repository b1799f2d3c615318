// Builds the disks and envelopes that no installed tool makes, and finds the parts of an HFS image to damage.
import { little, struct } from './hfs-plus-image.mjs';
import { MAC_1995, type Planted } from './hfs-tools';

const latin1 = (content: string | Uint8Array) => Buffer.from(content as string, 'latin1');
const pascal = (text: string) => Buffer.concat([Buffer.of(text.length), latin1(text)]);

export { struct };

export const MFS = { map: 1088, directory: 2048, data: 3584, blockSize: 1024 };

export function setMfsLink(disk: Buffer, block: number, next: number) {
  const at = MFS.map + (((block - 2) * 3) >> 1);
  const pair = disk.readUInt16BE(at);
  disk.writeUInt16BE(block % 2 ? (pair & 0xf000) | next : (pair & 0xf) | (next << 4), at);
}

/**
 * A volume with three directory blocks. Each fork runs backwards through its blocks, so none is in one piece.
 * `at` puts a file's entry at that offset in the directory, instead of after the one before.
 */
export function mfsDisk(files: (Planted & { at?: number; locked?: boolean })[], blocks = 60) {
  const disk = Buffer.alloc(MFS.data + blocks * MFS.blockSize);
  let [free, at] = [2, 0];
  const store = (content: string | Uint8Array = '') => {
    const bytes = latin1(content);
    const count = Math.ceil(bytes.length / MFS.blockSize);
    free += count;
    for (let index = 0; index < count; index++) {
      const block = free - 1 - index;
      const start = index * MFS.blockSize;
      bytes.copy(disk, MFS.data + (block - 2) * MFS.blockSize, start, start + MFS.blockSize);
      setMfsLink(disk, block, index === count - 1 ? 1 : block - 1);
    }
    return struct(10, [0, 2, count && free - 1], [2, 4, bytes.length], [6, 4, count * MFS.blockSize]);
  };
  files.forEach((file, index) => {
    const entry = struct(
      (52 + file.name.length) & ~1,
      [0, 1, file.locked ? 0x81 : 0x80],
      [2, file.codes ?? 'TEXTttxt'],
      [10, 2, file.flags ?? 0],
      [18, 4, index + 1],
      [22, store(file.data)],
      [32, store(file.fork)],
      [42, 4, file.created ?? MAC_1995 - 1000],
      [46, 4, file.modified ?? MAC_1995],
      [50, pascal(file.name)],
    );
    at = file.at ?? ((at % 512) + entry.length > 512 ? at + 512 - (at % 512) : at);
    at += entry.copy(disk, MFS.directory + at);
  });
  struct(
    64,
    [0, 2, 0xd2d7],
    [2, 4, MAC_1995],
    [12, 2, files.length],
    [14, 2, MFS.directory / 512],
    [16, 2, 3],
    [18, 2, blocks],
    [20, 4, MFS.blockSize],
    [24, 4, 8192],
    [28, 2, MFS.data / 512],
    [34, 2, blocks + 2 - free],
    [36, pascal('Floppy')],
  ).copy(disk, 1024);
  return disk;
}

function diskCopySum(bytes: Buffer) {
  let sum = 0;
  for (let at = 0; at < bytes.length; at += 2) {
    sum = (sum + bytes.readUInt16BE(at)) % 2 ** 32;
    sum = Math.floor(sum / 2) + (sum % 2) * 2 ** 31;
  }
  return sum;
}

export function diskCopyOf(disk: Buffer, { tags = Buffer.alloc(0) as Buffer, name = 'Disk' } = {}) {
  const header = struct(
    84,
    [0, pascal(name)],
    [64, 4, disk.length],
    [68, 4, tags.length],
    [72, 4, diskCopySum(disk)],
    [76, 4, diskCopySum(tags.subarray(12))],
    [80, '\x01\x22\x01\x00'],
  );
  return Buffer.concat([header, disk, tags]);
}

/** `spacing` parts the entries, `unit` is what they count in, and `stated` is the block size that the map gives. */
export function partitioned(
  volumes: [type: string, Buffer][],
  { spacing = 512, unit = 512, stated = 512 } = {},
) {
  const map = struct(8 * spacing, [0, 'ER'], [2, 2, stated]);
  const parts: [string, Buffer][] = [['Apple_partition_map', map.subarray(unit)], ...volumes];
  let start = unit;
  parts.forEach(([type, { length }], index) => {
    const place = struct(8, [0, 4, start / unit], [4, 4, length / unit]);
    const entry = struct(80, [0, 'PM'], [4, 4, parts.length], [8, place], [16, `Part ${index}`], [48, type]);
    entry.copy(map, (index + 1) * spacing);
    start += length;
  });
  return Buffer.concat([map, ...volumes.map(([, bytes]) => bytes)]);
}

/** The error correction codes are filled with a byte that would show in any fork. `first` is the first sector's number. */
export function rawSectorsOf(disc: Buffer, { mode = 1, stride = 2352, first = 0 } = {}) {
  const raw = Buffer.alloc(Math.ceil(disc.length / 2048) * stride, 0xec);
  for (let sector = 0; sector * 2048 < disc.length; sector++) {
    const address = first + sector + 150;
    const digits = [address / 4500, (address / 75) % 60, address % 75].map((part) =>
      parseInt(`${Math.floor(part)}`, 16),
    );
    struct(16, [1, '\xff'.repeat(10)], [12, Buffer.from(digits)], [15, 1, mode]).copy(raw, sector * stride);
    disc.copy(raw, sector * stride + (mode === 1 ? 16 : 24), sector * 2048, (sector + 1) * 2048);
  }
  return raw;
}

export const apfsDisk = () => struct(8192, [32, 'NXSB\0\x10']);

export interface ProdosItem extends Planted {
  type?: number;
  aux?: number;
  access?: number;
  items?: ProdosItem[];
}

/** 1 May 1991, 10:30. */
const PRODOS_TIME = Buffer.concat([little((91 << 9) | (5 << 5) | 1, 2), Buffer.of(30, 10)]);

/** Blank blocks become holes. A file with a `fork` is a forked file, and one with `items` a folder. */
export function prodosDisk(items: ProdosItem[] = [], blocks = 280) {
  const disk = Buffer.alloc(blocks * 512);
  let free = 2;
  const put = (bytes: Buffer) => (bytes.some(Boolean) ? (bytes.copy(disk, free * 512, 0, 512), free++) : 0);
  const store = (bytes: Buffer, depth: number): number => {
    if (depth === 0) return put(bytes);
    const [index, each] = [Buffer.alloc(512), 512 * 256 ** (depth - 1)];
    for (let at = 0; at * each < bytes.length; at++) {
      const block = store(bytes.subarray(at * each, (at + 1) * each), depth - 1);
      [index[at], index[256 + at]] = [block, block >> 8];
    }
    return put(index);
  };
  const fork = (content: string | Uint8Array = '') => {
    const depth = content.length > 131_072 ? 2 : content.length > 512 ? 1 : 0;
    const key = store(latin1(content), depth) || free++;
    return struct(8, [0, 1, depth + 1], [1, little(key, 2)], [5, little(content.length, 3)]);
  };
  const named = (storage: number, name: string, casesAt: number) => {
    const cases = [...name].reduce(
      (bits, letter, at) => (/[a-z]/.test(letter) ? bits | (0x4000 >> at) : bits),
      0x8000,
    );
    return struct(
      39,
      [0, 1, (storage << 4) | name.length],
      [1, name.toUpperCase()],
      [24, PRODOS_TIME],
      [casesAt, little(cases, 2)],
    );
  };
  const entryOf = (item: ProdosItem): Buffer => {
    let stored = item.items
      ? struct(8, [0, 1, 0xd], [1, little(directory(0xe, item.name, item.items), 2)])
      : fork(item.data);
    if (item.fork !== undefined) {
      const key = struct(
        512,
        [0, stored],
        [8, item.codes ? `\x12\x01${item.codes}` : ''],
        [256, fork(item.fork)],
      );
      stored = struct(8, [0, 1, 5], [1, little(put(key), 2)]);
    }
    const fields = [
      [16, 1, item.type ?? (item.items ? 0xf : 4)],
      [17, stored.subarray(1)],
      [30, 1, item.access ?? 0xc3],
      [31, little(item.aux ?? 0, 2)],
      [33, PRODOS_TIME],
    ];
    return struct(39, [0, named(stored[0]!, item.name, 28)], ...fields);
  };
  function directory(storage: number, name: string, held: ProdosItem[]) {
    const [first, count] = [free, Math.ceil((held.length + 1) / 13)];
    free += count;
    const header = struct(
      39,
      [0, named(storage, name, 22)],
      [31, '\x27\x0d'],
      [33, little(held.length, 2)],
      [37, little(blocks, 2)],
    );
    [header, ...held.map(entryOf)].forEach((entry, at) =>
      entry.copy(disk, (first + Math.floor(at / 13)) * 512 + 4 + (at % 13) * 39),
    );
    for (let block = first + 1; block < first + count; block++) {
      disk.writeUInt16LE(block, (block - 1) * 512 + 2);
      disk.writeUInt16LE(block - 1, block * 512);
    }
    return first;
  }
  directory(0xf, 'Apple', items);
  return disk;
}

/** DOS 3.3 numbers a track's sectors backwards, but for its first and last. */
export function inDosOrder(disk: Buffer) {
  const sectors = Array.from({ length: disk.length / 256 }, (_, at) =>
    at % 16 === 0 || at % 16 === 15 ? at : at ^ 15,
  );
  return Buffer.concat(sectors.map((at) => disk.subarray(at * 256, (at + 1) * 256)));
}

export function twoImgOf(disk: Buffer, comment = '') {
  const spans = [64, disk.length, 64 + disk.length, comment.length].map((value) => little(value));
  return Buffer.concat([
    struct(64, [0, '2IMGXGS!\x40\0\x01'], [24, Buffer.concat(spans)]),
    disk,
    latin1(comment),
  ]);
}

/** Offsets in a raw HFS image. */
export function hfsLayout(image: Buffer) {
  const blockAt = (block: number) => image.readUInt16BE(1052) * 512 + block * image.readUInt32BE(1044);
  const treeAt = (field: number) => blockAt(image.readUInt16BE(1024 + field));
  /** Of the data of the record with this name, found by its key. A second match would be a stale copy. */
  const record = (name: string, type = 2) => {
    const key = latin1(`${pascal(name).toString('latin1')}${name.length % 2 ? '' : '\0'}`);
    const matches: number[] = [];
    const pattern = Buffer.concat([key, Buffer.of(type, 0)]);
    for (let at = -1; (at = image.indexOf(pattern, at + 1)) >= 0;) {
      const node = at - (at % 512);
      const used = image.readUInt16BE(node + 510 - 2 * image.readUInt16BE(node + 10));
      if (image[node + 8] === 0xff && at - node < used) matches.push(at + key.length);
    }
    if (matches.length !== 1) throw new Error(`${matches.length} records are named ${name}`);
    return matches[0]!;
  };
  const nodeOf = (name: string, type?: number) => record(name, type) & ~511;
  const catalog = treeAt(150);
  /** For a catalog of up to three extents, in blocks of 512 bytes. */
  const rootNode = () => {
    let number = image.readUInt32BE(catalog + 16);
    let extent = 1024 + 150;
    for (; number >= image.readUInt16BE(extent + 2); extent += 4) number -= image.readUInt16BE(extent + 2);
    return blockAt(image.readUInt16BE(extent) + number);
  };
  return { extentsTree: treeAt(134), catalog, rootNode, record, nodeOf };
}
