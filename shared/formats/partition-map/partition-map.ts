// Apple's partition map, and the one that the Macintosh Plus used before it.
import { asciiText, readBytes, uint16At, uint32At } from '../../model/bytes';
import { decodeMacRoman } from '../../model/text';
import type { Partition, PartitionMap, Place } from '../disk/disk';
import { BLOCK } from '../volume/volume';

export const DRIVER_SIGNATURE = 0x4552;
export const ENTRY_SIGNATURE = 0x504d;
const OLD_MAP_SIGNATURE = 0x5453;
export const AT = { count: 4, start: 8, length: 12, name: 16, type: 48, end: 80 };
const TEXT_LENGTH = 32;
const OLD_ENTRY_LENGTH = 12;
const OLD_HFS_TYPE = 'TFS1';

/** Disks count in 512 bytes. Some CDs, and magneto-optical disks, count in their own sectors. */
const UNITS = [BLOCK, 2048, 1024, 4096];
/** Apple's tools make room for 63. */
export const MAX_PARTITIONS = 1024;

/** The map itself, drivers and free room. */
const HOLDS_NO_FILES = /^Apple_(partition_map|Driver|FWDriver|Patches|Free|Void|Scratch|Extra)/i;
const HOLDS_MAC_VOLUME = /^Apple_(HFSX?|MFS)$/i;

/** Its start and length count in a unit that the map does not state reliably. */
interface MapRecord {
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

function oldEntries(head: Uint8Array): MapRecord[] {
  const entries: MapRecord[] = [];
  const isOldMap = uint16At(head, 0) === DRIVER_SIGNATURE && uint16At(head, BLOCK) === OLD_MAP_SIGNATURE;
  if (head.length < 2 * BLOCK || !isOldMap) return entries;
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

/** The stated count may be too low or too high, so entries are read for as long as they go on. */
function entriesOf({ disk, offset, head }: Place, spacing: number): MapRecord[] {
  const entries: MapRecord[] = [];
  const stated = uint32At(head, spacing + AT.count);
  for (let index = 1; index <= MAX_PARTITIONS && offset + index * spacing + AT.end <= disk.length; index++) {
    const bytes = readBytes(disk, offset + index * spacing, AT.end);
    if (isEntryAt(bytes, 0)) {
      const [start, length] = [uint32At(bytes, AT.start), uint32At(bytes, AT.length)];
      entries.push({ name: textAt(bytes, AT.name), type: textAt(bytes, AT.type), start, length });
    } else if (index >= stated) break;
  }
  return entries;
}

/**
 * The map's block size is often wrong, and a CD's later session may count from its own start or from the disc's.
 * So each partition is taken to start wherever a volume does.
 */
export const applePartitionMap: PartitionMap = (place, startsVolume) => {
  const spacing = spacingOf(place.head);
  const entries = spacing ? entriesOf(place, spacing) : oldEntries(place.head);
  if (entries.length === 0) return undefined;
  const usual = { base: place.offset, unit: spacing ?? BLOCK };
  const readings = [
    usual,
    ...[...new Set([place.offset, 0])].flatMap((base) => UNITS.map((unit) => ({ base, unit }))),
  ];
  const byOffset = new Map<number, Partition>();
  for (const { name, type, start, length } of entries) {
    if (start === 0) continue;
    const holds = HOLDS_NO_FILES.test(type) ? 'nothing' : HOLDS_MAC_VOLUME.test(type) ? 'mac' : 'other';
    const fits = ({ base, unit }: typeof usual): boolean =>
      base + start * unit > place.offset && startsVolume(base + start * unit);
    const { base, unit } = (holds !== 'nothing' && readings.find(fits)) || usual;
    const offset = base + start * unit;
    // A CD may list one volume twice, once in each unit.
    if ((byOffset.get(offset)?.holds ?? 'nothing') === 'nothing')
      byOffset.set(offset, { name, type, holds, offset, length: length * unit });
  }
  return [...byOffset.values()];
};
