// Builds HFS+ volumes with what no installed tool writes: forks, attributes, hard links and compressed files.
// It shares no code with the reader, and the benchmark uses it too.
import { deflateSync } from 'node:zlib';

const BLOCK = 4096;
const NODE = 4096;
/** 2009, in seconds from 1904. */
export const MAC_2009 = 3_320_000_000;
const PRIVATE = { file: '\0\0\0\0HFS+ Private Data', folder: '.HFS+ Private Directory Data\r' };

const bytesOf = (value = '') => (typeof value === 'string' ? Buffer.from(value, 'latin1') : value);

/** Zeros, with big-endian numbers as `[offset, width, value]` and bytes as `[offset, bytes]`. */
export function struct(length, ...fields) {
  const bytes = Buffer.alloc(length);
  for (const [at, second, value] of fields) {
    if (value === undefined) bytes.set(bytesOf(second).subarray(0, length - at), at);
    else if (second === 8) bytes.writeBigUInt64BE(BigInt(value), at);
    else bytes.writeUIntBE(value, at, second);
  }
  return bytes;
}

export const little = (value, width = 4) => struct(width, [0, width, value]).reverse();
const unicode = (name) =>
  Buffer.concat([struct(2, [0, 2, name.length]), Buffer.from(name, 'utf16le').swap16()]);
const keyed = (key, data) =>
  Buffer.concat([struct(2, [0, 2, key.length]), key, data], (key.length + data.length + 3) & ~1);
const extentRecord = (extents) =>
  Buffer.concat(
    extents.map(([first, count]) => struct(8, [0, 4, first], [4, 4, count])),
    64,
  );

function nodeOf(kind, height, records, previous = 0, next = 0) {
  const node = struct(
    NODE,
    [0, 4, next],
    [4, 4, previous],
    [8, 1, kind],
    [9, 1, height],
    [10, 2, records.length],
  );
  let at = 14;
  for (const [index, record] of [...records, Buffer.alloc(0)].entries()) {
    node.writeUInt16BE(at, NODE - 2 * (index + 1));
    at += record.copy(node, at);
  }
  return node;
}

/** `records` are `[order, key, data]`, where `order` is an array that sorts as the key does. */
function treeOf(records, { keyLength, attributes, compare = 0 }) {
  records.sort(([a], [b]) => {
    const at = a.findIndex((value, index) => value !== b[index]);
    return a[at] < b[at] ? -1 : 1;
  });
  const nodes = [undefined];
  let level = records.map(([, key, data]) => ({ key, bytes: keyed(key, data) }));
  let [height, lastLeaf] = [0, 0];
  while (level.length > 1 || (height === 0 && level.length > 0)) {
    const groups = [];
    let room = 0;
    for (const record of level) {
      if (record.bytes.length + 2 > room) room = (groups.push([]), NODE - 16);
      groups.at(-1).push(record);
      room -= record.bytes.length + 2;
    }
    height++;
    level = groups.map((group, index) => {
      const number = nodes.length;
      const links = [index > 0 ? number - 1 : 0, index < groups.length - 1 ? number + 1 : 0];
      nodes.push(
        nodeOf(
          height === 1 ? 0xff : 0,
          height,
          group.map(({ bytes }) => bytes),
          ...links,
        ),
      );
      return { key: group[0].key, bytes: keyed(group[0].key, struct(4, [0, 4, number])) };
    });
    if (height === 1) lastLeaf = nodes.length - 1;
  }
  const map = Buffer.alloc(NODE - 256);
  for (const number of nodes.keys()) map[number >> 3] |= 0x80 >> (number & 7);
  const header = struct(
    106,
    [0, 2, height],
    [2, 4, nodes.length - 1],
    [6, 4, records.length],
    [10, 4, Math.min(1, lastLeaf)],
    [14, 4, lastLeaf],
    [18, 2, NODE],
    [20, 2, keyLength],
    [22, 4, nodes.length + 1],
    [26, 4, 1],
    [32, 4, NODE],
    [37, 1, compare],
    [38, 4, attributes],
  );
  nodes[0] = nodeOf(1, 0, [header, Buffer.alloc(128), map]);
  return Buffer.concat([...nodes, Buffer.alloc(NODE)]);
}

/** LZVN that holds only literal bytes, and runs of the byte before. */
export function lzvnOf(bytes) {
  const parts = [];
  for (let at = 0; at < bytes.length;) {
    let run = 0;
    while (run < 10 && at > 0 && bytes[at + run] === bytes[at - 1]) run++;
    const literals = bytes.subarray(at, at + 15);
    parts.push(run >= 3 ? Buffer.of((run - 3) << 3, 1) : Buffer.of(0xe0 | literals.length, ...literals));
    at += run >= 3 ? run : literals.length;
  }
  return Buffer.concat([...parts, struct(8, [0, 1, 6])]);
}

const PACKERS = {
  zlib: { methods: [3, 4], marker: 0xff, pack: deflateSync },
  lzvn: { methods: [7, 8], marker: 0x06, pack: lzvnOf },
};

/** The attribute and the resource fork in which macOS would keep this content. */
function compressed(data, codec) {
  const { methods, marker, pack } = PACKERS[codec];
  const blocks = [];
  for (let at = 0; at < data.length; at += 65_536) {
    const plain = data.subarray(at, at + 65_536);
    const packed = pack(plain);
    blocks.push(packed.length < plain.length ? packed : Buffer.concat([Buffer.of(marker), plain]));
  }
  const isInline = blocks.length === 1 && blocks[0].length < 3000;
  const header = Buffer.concat([bytesOf('fpmc'), little(methods[isInline ? 0 : 1]), little(data.length, 8)]);
  if (isInline) return { attribute: Buffer.concat([header, ...blocks]) };
  let end = 4 + blocks.length * (codec === 'zlib' ? 8 : 4);
  if (codec !== 'zlib')
    return {
      attribute: header,
      fork: Buffer.concat([little(end), ...blocks.map(({ length }) => little((end += length))), ...blocks]),
    };
  const table = blocks.flatMap(({ length }) => [little((end += length) - length), little(length)]);
  const start = struct(260, [0, 4, 256], [4, 4, 260 + end], [8, 4, 4 + end], [12, 4, 50], [256, 4, end]);
  const map = struct(50, [24, 2, 28], [26, 2, 50], [30, 'cmpf'], [36, 2, 10], [38, 2, 1], [40, 2, 0xffff]);
  return { attribute: header, fork: Buffer.concat([start, little(blocks.length), ...table, ...blocks, map]) };
}

/**
 * Each item has a `path` of names, or one name, and any of: `data`, `fork`, `attributes`, `codes`, `mode`,
 * `ownerFlags`, `user`, `added`, `created`, `isFolder`, `target` for a symbolic link, `compress` (`zlib` or `lzvn`), `isScattered` for an
 * extent of one block each, and `names`, the paths of its hard links. A value may be a function that gives it, or
 * the length of a fork that is never written. `write(offset, bytes)` gets the volume, whose length is returned.
 */
export function writeHfsPlus(
  items,
  write,
  { label = 'Plus', isHfsx = false, journal, leastLength = 0 } = {},
) {
  const [catalog, overflow, attributes, used] = [[], [], [], [[0, 1]]];
  const counts = { files: 0, folders: -1 };
  let [nextBlock, nextId] = [1, 16];

  /** `more` gets each further record of eight extents, and the count of blocks before it. */
  function store(value, isScattered, more) {
    const bytes =
      typeof value === 'function' ? value() : typeof value === 'number' ? { length: value } : bytesOf(value);
    const count = Math.ceil(bytes.length / BLOCK);
    const extents = [];
    for (let done = 0, step = isScattered ? 1 : count; done < count; done += step) {
      extents.push([nextBlock, step]);
      if (bytes.subarray) write(nextBlock * BLOCK, bytes.subarray(done * BLOCK, (done + step) * BLOCK));
      nextBlock += isScattered ? 2 : step;
    }
    used.push(...extents);
    for (let at = 8; at < extents.length; at += 8) more(extentRecord(extents.slice(at, at + 8)), at);
    return struct(80, [0, 8, bytes.length], [12, 4, count], [16, extentRecord(extents.slice(0, 8))]);
  }
  const storeFork = (id, type, value, isScattered) =>
    store(value, isScattered, (record, before) =>
      overflow.push([[id, type, before], struct(10, [0, 1, type], [2, 4, id], [6, 4, before]), record]),
    );
  function storeAttribute(id, name, value, isScattered) {
    const add = (data, before = 0) =>
      attributes.push([
        [id, name, before],
        Buffer.concat([struct(10, [2, 4, id], [6, 4, before]), unicode(name)]),
        data,
      ]);
    if (value.length < 3500)
      return add(struct(16 + value.length, [0, 4, 0x10], [12, 4, value.length], [16, value]));
    const fork = store(value, isScattered, (record, before) =>
      add(struct(72, [0, 4, 0x30], [8, record]), before),
    );
    add(struct(88, [0, 4, 0x20], [8, fork]));
  }

  const folders = new Map();
  const fold = (name) => (isHfsx ? name : name.toLowerCase().replaceAll('\0', '\uffff'));
  const addRecord = (parent, name, data) =>
    catalog.push([[parent, fold(name)], Buffer.concat([struct(4, [0, 4, parent]), unicode(name)]), data]);
  const folderAt = (path) => folders.get(path.join('\n')) ?? add(path, { isFolder: true });

  function add(path, item, id = nextId++) {
    let {
      data,
      fork,
      attributes: values = {},
      codes = '',
      ownerFlags = 0,
      mode = item.isFolder ? 0o40755 : 0o100644,
    } = item;
    if (item.target) [data, codes, mode] = [Buffer.from(item.target), 'slnkrhap', 0o120755];
    if (item.compress) {
      const packed = compressed(bytesOf(data), item.compress);
      [data, fork, ownerFlags] = ['', packed.fork, 0x20];
      values = { ...values, 'com.apple.decmpfs': packed.attribute };
    }
    for (const [name, value] of Object.entries(values))
      storeAttribute(id, name, bytesOf(value), item.isScattered);
    const flags = (item.flags ?? 0) | (item.isFolder ? 0 : 2) | (Object.keys(values).length > 0 ? 4 : 0);
    const record = struct(
      item.isFolder ? 88 : 248,
      [0, 2, item.isFolder ? 1 : 2],
      [2, 2, flags],
      [8, 4, id],
      [12, 4, item.created ?? MAC_2009 - 1000],
      [16, 4, MAC_2009],
      [20, 4, MAC_2009],
      [24, 4, MAC_2009 + 1000],
      [32, 4, item.user ?? 0],
      [41, 1, ownerFlags],
      [42, 2, mode],
      [44, 4, item.special ?? 1],
      [48, codes],
      [68, 4, item.added ?? 0],
    );
    if (item.isFolder) folders.set(path.join('\n'), record);
    else {
      storeFork(id, 0, data, item.isScattered).copy(record, 88);
      storeFork(id, 0xff, fork, item.isScattered).copy(record, 168);
    }
    counts[item.isFolder ? 'folders' : 'files']++;
    const parent = path.length > 0 ? folderAt(path.slice(0, -1)) : undefined;
    parent?.writeUInt32BE(parent.readUInt32BE(4) + 1, 4);
    const [parentId, name] = parent ? [parent.readUInt32BE(8), path.at(-1)] : [1, label];
    addRecord(parentId, name, record);
    addRecord(
      id,
      '',
      Buffer.concat([struct(8, [0, 2, item.isFolder ? 3 : 4], [4, 4, parentId]), unicode(name)]),
    );
    return record;
  }

  add([], { isFolder: true }, 2);
  for (const { names = [], ...item } of items) {
    const path = [item.path].flat();
    if (names.length === 0) {
      add(path, item);
      continue;
    }
    const number = nextId++;
    const hidden = item.isFolder ? [PRIVATE.folder, `dir_${number}`] : [PRIVATE.file, `iNode${number}`];
    const original = add(hidden, { ...item, special: names.length + 1 }, number);
    // What is put into the first of a folder's names goes into the folder that they all stand for.
    if (item.isFolder) folders.set(path.join('\n'), original);
    const link = item.isFolder ? { codes: 'fdrpMACS', flags: 0x20 } : { codes: 'hlnkhfs+' };
    for (const name of [path, ...names]) add([name].flat(), { ...link, mode: 0o100444, special: number });
  }
  let journalInfoBlock = 0;
  if (journal) {
    const offset = nextBlock * BLOCK;
    const header = [0x4a4e4c78, 0x12345678].map((word) => little(word));
    add(['.journal'], {
      data: Buffer.concat([...header, little(512, 8), little(journal === 'clean' ? 512 : 1024, 8)], BLOCK),
    });
    journalInfoBlock = nextBlock;
    add(['.journal_info_block'], { data: struct(BLOCK, [0, 4, 1], [36, 8, offset], [44, 8, BLOCK]) });
  }

  const catalogFork = storeFork(
    4,
    0,
    treeOf(catalog, { keyLength: 516, attributes: 6, compare: isHfsx ? 0xbc : 0xcf }),
    items.length > 100 && items[0].isScattered,
  );
  const attributesFork = storeFork(8, 0, treeOf(attributes, { keyLength: 266, attributes: 6 }));
  const extentsFork = storeFork(3, 0, treeOf(overflow, { keyLength: 10, attributes: 2 }));
  const blockCount = Math.max(Math.ceil(leastLength / BLOCK), nextBlock + (nextBlock >> 14) + 4);
  const bitmap = Buffer.alloc(Math.ceil(blockCount / 8 / BLOCK) * BLOCK);
  let free = blockCount;
  for (const [first, count] of [...used, [nextBlock, bitmap.length / BLOCK], [blockCount - 1, 1]])
    for (let block = first; block < first + count; block++, free--) bitmap[block >> 3] |= 0x80 >> (block & 7);
  const header = struct(
    1024,
    [0, isHfsx ? 'HX\0\x05' : 'H+\0\x04'],
    [4, 4, journal ? 0x2100 : 0x100],
    [8, journal ? 'HFSJ' : '10.0'],
    [12, 4, journalInfoBlock],
    [16, 4, MAC_2009 - 1000],
    [20, 4, MAC_2009],
    [32, 4, counts.files],
    [36, 4, counts.folders],
    [40, 4, BLOCK],
    [44, 4, blockCount],
    [48, 4, free],
    [56, 4, BLOCK],
    [60, 4, BLOCK],
    [64, 4, nextId],
    [72, 8, 1],
    [112, storeFork(6, 0, bitmap)],
    [192, extentsFork],
    [272, catalogFork],
    [352, attributesFork],
  );
  for (const fork of [112, 192, 272, 352]) header.writeUInt32BE(BLOCK, fork + 8);
  for (const offset of [1024, blockCount * BLOCK - 1024]) write(offset, header);
  return blockCount * BLOCK;
}

export function hfsPlusDisk(items, options) {
  const parts = [];
  const disk = Buffer.alloc(writeHfsPlus(items, (offset, bytes) => parts.push([offset, bytes]), options));
  for (const [offset, bytes] of parts) disk.set(bytes, offset);
  return disk;
}
