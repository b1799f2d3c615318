// A DMG (Universal Disk Image Format): chunks of a disk, a table of them for each partition, and a trailer.
import {
  asciiBytes,
  asciiText,
  type ByteRange,
  hasAnyAt,
  hasBytesAt,
  readBytes,
  sliceRange,
  uint32At,
} from '../../model/bytes';
import { checkedChunk, type Chunk, type Codec, emptyChunk } from '../disk/chunks';
import type { ChunkSum, Disk, Envelope, ImageFile, Unread } from '../disk/disk';
import { uint64At } from '../disk/numbers';
import { hasBootSignature } from '../mbr/mbr';
import { decodeResourceFork } from '../resource-fork/decode';
import { UNREAD } from '../unread-disks/unread-disks';
import { BLOCK, VOLUME_HEADER_AT } from '../volume/volume';

const TITLE = 'DMG';
/** Its signature, version and length. */
const TRAILER_START = asciiBytes('koly\0\0\0\x04\0\0\x02\0');
const TRAILER = {
  data: 24,
  resourceFork: 40,
  segments: 60,
  sumType: 80,
  sum: 88,
  propertyList: 216,
  signature: 296,
  sectors: 492,
  usedEnd: 500,
};
/** A block of a disk or tape. */
const LONGEST_PADDING = 10_240;
const OLD_ENCRYPTED_END = asciiBytes('cdsaencr');

const TABLE_MAGIC = asciiBytes('mish');
const TABLE = { firstSector: 8, data: 24, sumType: 64, sum: 72, count: 200, entries: 204 };
const ENTRY = { firstSector: 8, sectors: 16, offset: 24, length: 32, end: 40 };
const CRC_32 = 2;
const MAX_DISK_BYTES = 2 ** 50;
/** Enough for a disk of a terabyte. */
const MAX_TABLE_BYTES = 64 * 1024 * 1024;

/** Free sectors, which read as zeros and do not count in the checksum. */
const FREE = 2;
const CHUNK_TYPES: Record<number, Codec> = {
  0: 'zeros',
  1: 'raw',
  [FREE]: 'zeros',
  0x80000004: 'adc',
  0x80000005: 'zlib',
  0x80000006: 'bzip2',
  0x80000007: 'lzfse',
  0x80000008: 'xz',
};
const KENCODE = 0x80000001;
const COMMENT = 0x7ffffffe;
const LAST = 0xffffffff;

const DMG_NAME = /\.(dmg|dmgpart|img|image|smi|udif)$/i;
/** The first chunk starts the file. zlib, LZFSE and ADC seldom start any other file. */
const CHUNK_STARTS = ['x\x01', 'x\x5e', 'x\x9c', 'x\xda', 'bvx', '\x80\0'].map(asciiBytes);
const OTHER_STARTS = ['BZh', '\xfd7zXZ', 'ER', 'LK'].map(asciiBytes);
const VOLUME_SIGNATURES = ['BD', 'H+', 'HX', '\xd2\xd7'].map(asciiBytes);

function looksLikeDmg({ head, name }: ImageFile): boolean {
  if (DMG_NAME.test(name)) return true;
  const startsRaw = hasBootSignature(head) || hasAnyAt(head, VOLUME_HEADER_AT, VOLUME_SIGNATURES);
  return hasAnyAt(head, 0, CHUNK_STARTS) || startsRaw || hasAnyAt(head, 0, OTHER_STARTS);
}

/** Whether the end of the file is worth a read. */
function mayBeDmg(file: ImageFile): boolean {
  const { content, head, inPassing } = file;
  return !inPassing || content.length <= head.length || content.bytes !== undefined || looksLikeDmg(file);
}

/** The part of the file that an offset and a length in the trailer name. */
function partAt(file: ByteRange, trailer: Uint8Array, at: number): ByteRange | undefined {
  const [offset, length] = [uint64At(trailer, at), uint64At(trailer, at + 8)];
  const isSound = length > 0 && length <= MAX_TABLE_BYTES && offset + length <= file.length;
  return isSound ? sliceRange(file, offset, length) : undefined;
}

/** The tables name themselves, so the list's structure is not needed, and damage to it costs nothing. */
function tablesInPropertyList(list: ByteRange): Uint8Array[] {
  return [...asciiText(readBytes(list)).matchAll(/<data>([^<]*)/g)].flatMap(([, base64 = '']) => {
    try {
      return asciiBytes(atob(base64));
    } catch {
      return [];
    }
  });
}

function tablesOf({ content, resourceFork }: ImageFile, trailer: Uint8Array): Uint8Array[] {
  const list = partAt(content, trailer, TRAILER.propertyList);
  const fork = partAt(content, trailer, TRAILER.resourceFork) ?? resourceFork;
  const candidates = list
    ? tablesInPropertyList(list)
    : decodeResourceFork(fork, (type) => type === 'blkx').resources.map(({ data }) => readBytes(data));
  return candidates
    .filter((table) => table.length >= TABLE.entries && hasBytesAt(table, 0, TABLE_MAGIC))
    .sort((a, b) => uint64At(a, TABLE.firstSector) - uint64At(b, TABLE.firstSector));
}

function* entriesOf(table: Uint8Array): Generator<Uint8Array> {
  const end = Math.min(table.length, TABLE.entries + uint32At(table, TABLE.count) * ENTRY.end);
  for (let at = TABLE.entries; at + ENTRY.end <= end; at += ENTRY.end) {
    const type = uint32At(table, at);
    if (type !== COMMENT && type !== LAST) yield table.subarray(at, at + ENTRY.end);
  }
}

function storedSumOf(trailer: Uint8Array, fileLength: number): Disk['storedSum'] {
  const [offset, length] = [uint64At(trailer, TRAILER.data), uint64At(trailer, TRAILER.data + 8)];
  const hasSum = uint32At(trailer, TRAILER.sumType) === CRC_32 && offset + length <= fileLength;
  return hasSum ? { offset, length, crc: uint32At(trailer, TRAILER.sum) } : undefined;
}

function diskOf(tables: Uint8Array[], trailer: Uint8Array, fileLength: number): Disk | Unread {
  const chunks: Chunk[] = [];
  const sums: ChunkSum[] = [];
  const statedLength = Math.min(uint64At(trailer, TRAILER.sectors) * BLOCK, MAX_DISK_BYTES);
  let end = 0;
  for (const table of tables) {
    const indexes: number[] = [];
    for (const entry of entriesOf(table)) {
      const type = uint32At(entry, 0);
      if (type === KENCODE) return UNREAD.kenCode;
      const start = (uint64At(table, TABLE.firstSector) + uint64At(entry, ENTRY.firstSector)) * BLOCK;
      const length = uint64At(entry, ENTRY.sectors) * BLOCK;
      // An entry that is out of place is left out, and so becomes a gap.
      if (length === 0 || start < end || start + length > (statedLength || MAX_DISK_BYTES)) continue;
      if (start > end) chunks.push(emptyChunk('lost', start - end));
      const storedOffset =
        uint64At(trailer, TRAILER.data) + uint64At(table, TABLE.data) + uint64At(entry, ENTRY.offset);
      const storedLength = uint64At(entry, ENTRY.length);
      const chunk = checkedChunk(
        { codec: CHUNK_TYPES[type] ?? 'lost', length, storedOffset, storedLength },
        fileLength,
      );
      if (type !== FREE) indexes.push(chunks.length);
      chunks.push(chunk);
      end = start + length;
    }
    if (uint32At(table, TABLE.sumType) === CRC_32)
      sums.push({ method: 'crc32', indexes, crc: uint32At(table, TABLE.sum) });
  }
  if (chunks.length === 0) return { title: TITLE, damage: 'The DMG has no readable table of its chunks.' };
  if (end < statedLength) chunks.push(emptyChunk('lost', statedLength - end));
  const storedSum = storedSumOf(trailer, fileLength);
  const partitionStarts = tables.map((table) => uint64At(table, TABLE.firstSector) * BLOCK);
  return { title: TITLE, chunks, sums, storedSum, partitionStarts, ifEmpty: UNREAD.foreignDmg };
}

/** An image that claims no table, and stores as many bytes as its disk has, is the disk followed by a trailer. */
function bareDisk(trailer: Uint8Array, fileLength: number): Disk | undefined {
  const [offset, length] = [uint64At(trailer, TRAILER.data), uint64At(trailer, TRAILER.data + 8)];
  const claimsTable = [TRAILER.resourceFork, TRAILER.propertyList].some(
    (at) => uint64At(trailer, at + 8) > 0,
  );
  const isWhole =
    length === uint64At(trailer, TRAILER.sectors) * BLOCK && offset + length + BLOCK <= fileLength;
  if (claimsTable || !isWhole || length === 0) return undefined;
  const chunks: Chunk[] = [{ codec: 'raw', length, storedOffset: offset, storedLength: length }];
  return {
    title: TITLE,
    chunks,
    sums: [],
    storedSum: storedSumOf(trailer, fileLength),
    ifEmpty: UNREAD.foreignDmg,
  };
}

/**
 * A transfer may pad a file, or cut off the trailer's unused end. Such a trailer has to follow its own table or
 * signature, or it could be that of a DMG inside this file.
 */
function displacedTrailer(file: ImageFile): Uint8Array | undefined {
  const { content, name, inPassing } = file;
  if (inPassing ? !DMG_NAME.test(name) : !looksLikeDmg(file)) return undefined;
  const start = Math.max(0, content.length - BLOCK - LONGEST_PADDING);
  const tail = readBytes(content, start);
  for (let at = tail.length - TRAILER.usedEnd; at >= 0; at--) {
    if (tail[at] !== TRAILER_START[0] || !hasBytesAt(tail, at, TRAILER_START)) continue;
    const trailer = tail.subarray(at, at + BLOCK);
    const endOf = (part: number): number => uint64At(trailer, part) + uint64At(trailer, part + 8);
    const ends = [TRAILER.resourceFork, TRAILER.propertyList, TRAILER.signature].map(endOf);
    if (ends.includes(start + at)) return trailer;
  }
  return undefined;
}

export const udif: Envelope = (file) => {
  const { content, head, name } = file;
  if (content.length < BLOCK || !mayBeDmg(file)) return undefined;
  const last = readBytes(content, content.length - BLOCK);
  if (hasBytesAt(last, BLOCK - OLD_ENCRYPTED_END.length, OLD_ENCRYPTED_END)) return UNREAD.encrypted;
  const trailer = hasBytesAt(last, 0, TRAILER_START) ? last : displacedTrailer(file);
  if (!trailer) return /\.dmg$/i.test(name) && hasAnyAt(head, 0, CHUNK_STARTS) ? UNREAD.cutDmg : undefined;
  if (uint32At(trailer, TRAILER.segments) > 1) return UNREAD.segment;
  const tables = tablesOf(file, trailer);
  return (
    (tables.length === 0 && bareDisk(trailer, content.length)) || diskOf(tables, trailer, content.length)
  );
};
