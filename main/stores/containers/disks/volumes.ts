// Finds the volumes that start at one place: the one that fills the disk, or those in its partition map.
import {
  type FileSystem,
  type FoundVolume,
  isUnread,
  pageAt,
  type Partition,
  type Place,
  type Unread,
} from '../../../../shared/formats/disk/disk';
import { hasBootSignature } from '../../../../shared/formats/mbr/mbr';
import { UNREAD } from '../../../../shared/formats/unread-disks/unread-disks';
import { VOLUME_HEADER_AT } from '../../../../shared/formats/volume/volume';
import type { ByteRange } from '../../../../shared/model/bytes';
import { FILE_SYSTEMS, PARTITION_MAPS } from './layers';

/** A stretch of the disk that holds files, or should. */
export interface Region {
  /** With neither of these, it is a partition whose type promises a Macintosh volume, and which shows none. */
  volume?: FoundVolume;
  unread?: Unread;
  start: number;
  /** Of the partition map, or else of the volume. */
  end: number;
  partition?: Partition;
  isFromCopy?: boolean;
  sharesDisc?: boolean;
}

export const placeAt = (disk: ByteRange, offset: number): Place => ({
  disk,
  offset,
  head: pageAt(disk, offset),
});

function regionOf({ find, sharesDisc }: FileSystem, place: Place): Region | undefined {
  const [found, start] = [find(place), place.offset];
  if (!found) return undefined;
  return isUnread(found)
    ? { unread: found, start, end: sharesDisc ? start : place.disk.length, sharesDisc }
    : { volume: found, start, end: found.end, sharesDisc };
}

function regionAt(place: Place): Region | undefined {
  for (const system of FILE_SYSTEMS) {
    const region = system.sharesDisc ? undefined : regionOf(system, place);
    if (region) return region;
  }
  return undefined;
}

/** HFS and HFS+ keep a copy of their header in their last block but one. `end` is where the volume ends. */
export function regionByCopy(place: Place, end: number): Region | undefined {
  const copy = end - VOLUME_HEADER_AT > place.offset ? pageAt(place.disk, end - VOLUME_HEADER_AT) : undefined;
  for (const system of FILE_SYSTEMS) {
    const volume = copy && system.findByCopy?.(place, copy);
    if (volume) return { volume, start: place.offset, end, isFromCopy: true };
  }
  return undefined;
}

function regionOfPartition(disk: ByteRange, partition: Partition, end: number): Region {
  const { offset: start, length, holds } = partition;
  const place = placeAt(disk, start);
  // Discs that boot a PC give their FAT partition the type of an HFS one.
  const isForeign = holds !== 'mac' || hasBootSignature(place.head);
  const found = regionAt(place) ??
    regionByCopy(place, start + length) ?? { unread: isForeign ? UNREAD.foreign : undefined };
  return { ...found, start, end, partition };
}

export const isForeign = ({ unread }: Region): boolean => unread === UNREAD.foreign;

function partitionedRegions(place: Place): Region[] {
  const { disk } = place;
  for (const map of PARTITION_MAPS) {
    const partitions = map(place, (offset) => regionAt(placeAt(disk, offset)) !== undefined);
    if (!partitions) continue;
    const end = Math.max(...partitions.map(({ offset, length }) => offset + length));
    const regions = partitions
      .filter(({ holds }) => holds !== 'nothing')
      .sort((a, b) => a.offset - b.offset)
      .map((partition) => regionOfPartition(disk, partition, end));
    // A PC's disk is an ordinary file, but a Mac's disk with only A/UX on it is worth naming.
    if (regions.some((region) => !isForeign(region) || region.partition?.type.startsWith('Apple_')))
      return regions;
  }
  return [];
}

/** None for bytes that are no disk. Looking for a disc's ISO 9660 and UDF sides takes further reads, if `mayBeDisc`. */
export function regionsAt(place: Place, mayBeDisc = true): Region[] {
  const whole = regionAt(place);
  const regions = whole ? [whole] : partitionedRegions(place);
  if (!mayBeDisc && regions.length === 0) return regions;
  const sides = FILE_SYSTEMS.flatMap((system) => (system.sharesDisc && regionOf(system, place)) || []);
  // Beside those sides alone, other partitions only boot a PC.
  return sides.length > 0 && regions.every(isForeign) ? sides : [...regions, ...sides];
}
