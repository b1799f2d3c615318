// Apple's partition map, and the one that the Macintosh Plus used before it.
import { asciiText, type ByteRange, readBytes, uint16At, uint32At } from '../../model/bytes';
import { decodeMacRoman } from '../../model/text';
import { BLOCK } from '../volume/volume';

export const DRIVER_SIGNATURE = 0x4552;
export const ENTRY_SIGNATURE = 0x504d;
const OLD_MAP_SIGNATURE = 0x5453;
export const AT = { start: 8, length: 12, name: 16, type: 48, end: 80 };
const TEXT_LENGTH = 32;
const OLD_ENTRY_LENGTH = 12;
const OLD_HFS_TYPE = 'TFS1';

/** Disks count in 512 bytes. Some CDs, and magneto-optical disks, count in their own sectors. */
const UNITS = [BLOCK, 2048, 1024, 4096];
/** Apple's tools make room for 63. */
export const MAX_PARTITIONS = 1024;

/** The map itself, drivers and free room. */
const HOLDS_NO_FILES = /^Apple_(partition_map|Driver|FWDriver|Patches|Free|Void|Scratch|Extra)/i;
const HOLDS_MAC_VOLUME = /^Apple_[HM]FS$/i;

export interface Partition {
  name: string;
  type: string;
  /** By its type. */
  isMacVolume: boolean;
  /** In bytes. It may lie past the end of the image. */
  offset: number;
  length: number;
}

/** Its start and length count in a unit that the map does not state reliably. */
interface Entry {
  name: string;
  type: string;
  start: number;
  length: number;
}

export function textAt(bytes: Uint8Array, at: number): string {
  return decodeMacRoman(bytes.subarray(at, at + TEXT_LENGTH)).replace(/\0.*/s, '');
}

export function isEntryAt(bytes: Uint8Array, at: number): boolean {
  return at + AT.end <= bytes.length && uint32At(bytes, at) === ENTRY_SIGNATURE << 16;
}

/** How far apart the entries are, going by where the first one lies. */
function spacingOf(head: Uint8Array): number | undefined {
  const hasDriverBlock = uint16At(head, 0) === DRIVER_SIGNATURE;
  const spacing = UNITS.find((unit) => isEntryAt(head, unit));
  return spacing && (hasDriverBlock || /^Apple_/i.test(textAt(head, spacing + AT.type)))
    ? spacing
    : undefined;
}

function isOldMap(head: Uint8Array): boolean {
  return uint16At(head, 0) === DRIVER_SIGNATURE && oldEntries(head).length > 0;
}

function oldEntries(head: Uint8Array): Entry[] {
  const entries: Entry[] = [];
  if (head.length < 2 * BLOCK || uint16At(head, BLOCK) !== OLD_MAP_SIGNATURE) return entries;
  for (let at = BLOCK + 2; at + OLD_ENTRY_LENGTH <= 2 * BLOCK; at += OLD_ENTRY_LENGTH) {
    if (asciiText(head, at + 8, at + 12) === OLD_HFS_TYPE)
      entries.push({
        name: '',
        type: 'Apple_HFS',
        start: uint32At(head, at),
        length: uint32At(head, at + 4),
      });
  }
  return entries;
}

export function isPartitionMap(head: Uint8Array): boolean {
  return spacingOf(head) !== undefined || isOldMap(head);
}

/** The stated count may be too low or too high, so entries are read for as long as they go on. */
function entriesOf(disk: ByteRange, spacing: number): Entry[] {
  const entries: Entry[] = [];
  const stated = uint32At(readBytes(disk, spacing, AT.end), 4);
  for (let index = 1; index <= MAX_PARTITIONS && index * spacing + AT.end <= disk.length; index++) {
    const bytes = readBytes(disk, index * spacing, AT.end);
    if (isEntryAt(bytes, 0)) {
      const [start, length] = [uint32At(bytes, AT.start), uint32At(bytes, AT.length)];
      entries.push({ name: textAt(bytes, AT.name), type: textAt(bytes, AT.type), start, length });
    } else if (index >= stated) break;
  }
  return entries;
}

/**
 * The partitions that may hold files, in the order in which they lie. The map's block size is often wrong,
 * so each is taken to start wherever `startsVolume` finds something.
 */
export function readPartitions(
  disk: ByteRange,
  head: Uint8Array,
  startsVolume: (offset: number) => boolean,
): Partition[] {
  const spacing = spacingOf(head);
  const units = [spacing ?? BLOCK, ...UNITS];
  const byOffset = new Map<number, Partition>();
  for (const { name, type, start, length } of spacing ? entriesOf(disk, spacing) : oldEntries(head)) {
    if (HOLDS_NO_FILES.test(type) || start === 0) continue;
    const unit = units.find((size) => startsVolume(start * size)) ?? spacing ?? BLOCK;
    const partition = {
      name,
      type,
      isMacVolume: HOLDS_MAC_VOLUME.test(type),
      offset: start * unit,
      length: length * unit,
    };
    // A CD may list one volume twice, once in each unit.
    if (!byOffset.has(partition.offset)) byOffset.set(partition.offset, partition);
  }
  return [...byOffset.values()].sort((a, b) => a.offset - b.offset);
}
