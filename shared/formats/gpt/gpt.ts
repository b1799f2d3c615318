// The GUID partition table of Intel and later Macs.
import { asciiBytes, type ByteRange, hasBytesAt, hexOf, readBytes } from '../../model/bytes';
import { PAGE, pageAt, type Partition, type PartitionMap } from '../disk/disk';
import { littleAt, utf16Text } from '../disk/numbers';
import { mbrEntries } from '../mbr/mbr';
import { MAX_PARTITIONS } from '../partition-map/partition-map';
import { BLOCK } from '../volume/volume';

const MAGIC = asciiBytes('EFI PART');
const HEADER = { entries: 72, count: 80, entryLength: 84 };
const ENTRY = { first: 32, last: 40, name: 56, end: 128 };
/** The type of the one entry in the PC's table that stands for the whole disk. */
const PROTECTIVE_TYPE = 0xee;

const HOLDS: Record<string, Partition['holds']> = {
  '48465300-0000-11AA-AA11-00306543ECAC': 'mac', // HFS+
  '7C3457EF-0000-11AA-AA11-00306543ECAC': 'mac', // APFS
  'C12A7328-F81F-11D2-BA4B-00A0C93EC93B': 'nothing', // The firmware's, which Disk Utility adds to every disk
  '00000000-0000-0000-0000-000000000000': 'nothing',
};

/** Its first three fields are little-endian. */
function guidOf(entry: Uint8Array): string {
  const field = (start: number, end: number): Uint8Array => Uint8Array.from(entry.subarray(start, end));
  const fields = [
    field(0, 4).reverse(),
    field(4, 6).reverse(),
    field(6, 8).reverse(),
    field(8, 10),
    field(10, 16),
  ];
  return fields.map(hexOf).join('-').toUpperCase();
}

function partitionsOf(disk: ByteRange, start: number, header: Uint8Array, sector: number): Partition[] {
  const count = Math.min(littleAt(header, HEADER.count, 4), MAX_PARTITIONS);
  const entryLength = Math.max(littleAt(header, HEADER.entryLength, 4), ENTRY.end);
  const partitions: Partition[] = [];
  let at = start + littleAt(header, HEADER.entries, 8) * sector;
  for (let index = 0; index < count && at + ENTRY.end <= disk.length; index++, at += entryLength) {
    const entry = readBytes(disk, at, ENTRY.end);
    const [first, last] = [littleAt(entry, ENTRY.first, 8), littleAt(entry, ENTRY.last, 8)];
    if (first === 0) continue;
    const type = guidOf(entry);
    const name = utf16Text(entry.subarray(ENTRY.name), true).replace(/\0.*/s, '');
    const [offset, length] = [start + first * sector, Math.max(0, last + 1 - first) * sector];
    partitions.push({ name, type, holds: HOLDS[type] ?? 'other', offset, length });
  }
  return partitions;
}

export const gpt: PartitionMap = ({ disk, offset, head }) => {
  if (hasBytesAt(head, BLOCK, MAGIC)) return partitionsOf(disk, offset, head.subarray(BLOCK), BLOCK);
  if (!mbrEntries(head).some(({ type }) => type === PROTECTIVE_TYPE)) return undefined;
  // The header is in the second sector, which may be a large one, and has a copy in the last.
  const places = [
    [offset + PAGE, PAGE],
    [disk.length - BLOCK, BLOCK],
    [disk.length - PAGE, PAGE],
  ] as const;
  for (const [at, sector] of places) {
    const header = pageAt(disk, at);
    if (hasBytesAt(header, 0, MAGIC)) return partitionsOf(disk, offset, header, sector);
  }
  return undefined;
};
