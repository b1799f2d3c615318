// The PC's partition table, which Macs use on memory cards and on disks that they share with a PC.
import { uint16At } from '../../model/bytes';
import { pageAt, type Partition, type PartitionMap } from '../disk/disk';
import { littleAt } from '../disk/numbers';
import { BLOCK } from '../volume/volume';

const TABLE_AT = 446;
const ENTRY = { status: 0, type: 4, start: 8, length: 12, end: 16 };
const HFS_TYPE = 0xaf;
const EXTENDED_TYPES = [0x05, 0x0f, 0x85];
/** Far more than any system mounts. It ends a chain that loops. */
const MAX_LOGICAL = 128;

/** A PC's first sector ends so, whether a file system or a partition table follows. */
export function hasBootSignature(head: Uint8Array): boolean {
  return uint16At(head, BLOCK - 2) === 0x55aa;
}

/** The entries in use, with their offsets from the sector. None for a sector that is no table. */
export function mbrEntries(sector: Uint8Array): { type: number; offset: number; length: number }[] {
  if (!hasBootSignature(sector)) return [];
  const places = [0, 1, 2, 3].map((index) => TABLE_AT + index * ENTRY.end);
  if (places.some((at) => (sector[at + ENTRY.status] as number) & 0x7f)) return [];
  return places
    .map((at) => ({
      type: sector[at + ENTRY.type] as number,
      offset: littleAt(sector, at + ENTRY.start, 4) * BLOCK,
      length: littleAt(sector, at + ENTRY.length, 4) * BLOCK,
    }))
    .filter(({ type, offset }) => type !== 0 && offset > 0);
}

export const mbr: PartitionMap = ({ disk, offset: start, head }) => {
  const partitions: Partition[] = [];
  const seen = new Set<number>();
  // Logical partitions form a chain. Each counts from its own table, and each link from the first table of the chain.
  const readTable = (sector: Uint8Array, at: number, chain?: number): void => {
    for (const { type, offset, length } of mbrEntries(sector)) {
      const next = (chain ?? start) + offset;
      if (!EXTENDED_TYPES.includes(type)) {
        const holds = type === HFS_TYPE ? 'mac' : 'other';
        partitions.push({ name: '', type: `0x${type.toString(16)}`, holds, offset: at + offset, length });
      } else if (!seen.has(next) && seen.add(next).size <= MAX_LOGICAL) {
        readTable(pageAt(disk, next), next, chain ?? next);
      }
    }
  };
  readTable(head, start);
  return partitions.length > 0 ? partitions : undefined;
};
