// Disk Copy 6 (New Disk Image Format): chunks of a disk in the data fork, and their table in a resource.
import { readBytes, uint16At, uint32At } from '../../model/bytes';
import { expandAdc } from '../adc/adc';
import { checkedChunk, type Chunk, type Codec, emptyChunk } from '../disk/chunks';
import { type ChunkSum, type Disk, type Envelope, type ImageFile, PAGE, type Unread } from '../disk/disk';
import { decodeResourceFork } from '../resource-fork/decode';
import { UNREAD } from '../unread-disks/unread-disks';
import { BLOCK } from '../volume/volume';

const TITLE = 'Disk Copy 6';
const TABLE_TYPE = 'bcem';
const HEADER = { version: 0, sectors: 68, data: 76, checksum: 80, segmented: 84, count: 124, end: 128 };
const ENTRY = { type: 3, offset: 4, length: 8, end: 12 };
const FIRST_VERSION = 10;
const NO_CHECKSUM = [0, 0xffffffff];
const CHECKSUM_BITS = 0x0fffffff;

const CHUNK_TYPES: Record<number, Codec> = { 0: 'zeros', 2: 'raw', 0x83: 'adc' };
const UNREAD_TYPES: Record<number, Unread> = {
  0x80: UNREAD.kenCode,
  0x81: UNREAD.otherDiskCopy6,
  0x82: UNREAD.otherDiskCopy6,
  0xf0: UNREAD.otherDiskCopy6,
};
const LAST = 0xff;

/** The type of a plain, whole disk too, which needs no table. */
export const READ_WRITE_TYPE = 'dimg';
const TYPES = ['rohd', 'hdro', 'hdc ', 'hdcm'];
const SEGMENT_TYPE = 'dseg';
const IMAGE_NAME = /\.(img|image|smi|ndif)$/i;

function diskOf(table: Uint8Array, dataLength: number, fileType: string): Disk | Unread {
  const [stated, room] = [uint32At(table, HEADER.count), Math.floor((table.length - HEADER.end) / ENTRY.end)];
  // Disk Copy 6.0 may count an end entry that it does not store.
  const count = uint16At(table, HEADER.version) === FIRST_VERSION && stated === room + 1 ? room : stated;
  if (uint16At(table, HEADER.version) < FIRST_VERSION) return UNREAD.otherDiskCopy6;
  if (count <= 0 || count > room)
    return { title: TITLE, damage: "The Disk Copy 6 image's table of chunks is cut short." };
  if (uint32At(table, HEADER.segmented) !== 0) return UNREAD.segment;

  const chunks: Chunk[] = [];
  const entryAt = (index: number): number => HEADER.end + index * ENTRY.end;
  const startOf = (index: number): number =>
    BLOCK * (index < count ? uint32At(table, entryAt(index)) >>> 8 : uint32At(table, HEADER.sectors));
  if (startOf(0) > 0) chunks.push(emptyChunk('lost', startOf(0)));
  for (let index = 0; index < count; index++) {
    const type = table[entryAt(index) + ENTRY.type] as number;
    if (type === LAST) break;
    if (UNREAD_TYPES[type]) return UNREAD_TYPES[type];
    const length = startOf(index + 1) - startOf(index);
    if (length < 0) return { title: TITLE, damage: "The Disk Copy 6 image's chunks are out of order." };
    const storedOffset = uint32At(table, HEADER.data) + uint32At(table, entryAt(index) + ENTRY.offset);
    const storedLength = uint32At(table, entryAt(index) + ENTRY.length);
    const codec = CHUNK_TYPES[type] ?? 'lost';
    if (length > 0) chunks.push(checkedChunk({ codec, length, storedOffset, storedLength }, dataLength));
  }
  const crc = uint32At(table, HEADER.checksum);
  // Whatever writes to a read/write image leaves its checksum as it was.
  const isWritable = fileType === READ_WRITE_TYPE && chunks.every(({ codec }) => codec === 'raw');
  const hasSum = !isWritable && !NO_CHECKSUM.includes(crc);
  const sums: ChunkSum[] = hasSum
    ? [{ method: 'crc28', indexes: [...chunks.keys()], crc: crc & CHECKSUM_BITS }]
    : [];
  return { title: TITLE, chunks, sums, usesResourceFork: true, ifEmpty: UNREAD.foreign };
}

export const ndif: Envelope = ({ content, name, type, creator, resourceFork }) => {
  if (type === SEGMENT_TYPE) return UNREAD.segment;
  const needsTable = TYPES.includes(type) || (type === 'APPL' && creator === 'oneb');
  const isUntyped = /^[\0 ?]*$|^BINA$/.test(type);
  const mayHaveTable = needsTable || type === READ_WRITE_TYPE || isUntyped || IMAGE_NAME.test(name);
  if (!mayHaveTable || (resourceFork.length === 0 && !needsTable)) return undefined;
  const [table] = decodeResourceFork(resourceFork, (each) => each === TABLE_TYPE).resources;
  if (table) return diskOf(readBytes(table.data), content.length, type);
  return needsTable ? UNREAD.lostFork : undefined;
};

/** Room for a page, and for the longest run that can end it. */
const expanded = new Uint8Array(PAGE + 128);

/** The first page of the disk, if the file is a compressed image whose table is lost. It lasts until the next call. */
export function expandedHead({ head }: ImageFile): Uint8Array | undefined {
  // ADC starts with literal bytes, and a disk with its boot blocks: zeros, `LK`, or the `ER` of a partition map.
  if ((head[0] as number) < 0x80 || ![0, 0x4c, 0x45].includes(head[1] as number)) return undefined;
  try {
    return expanded.subarray(0, expandAdc(head, expanded, 3 * BLOCK));
  } catch {
    return undefined;
  }
}
