// What a disk image, and each part of it that is not read, is called in a notice.
import { CD_SECTOR, type Unread } from '../../../../shared/formats/disk/disk';
import { UNREAD } from '../../../../shared/formats/unread-disks/unread-disks';
import type { Recognised } from '../listing';
import type { DiskImage } from './image';
import { isForeign, type Region } from './volumes';

/** Writers pad a disc with less than this, so more after its volume may be another session. */
const LONGEST_PADDING = 300 * CD_SECTOR;

function partitionLabel({ partition }: Region): string {
  return partition?.name ? `partition "${partition.name}"` : 'partition';
}

export function describeImage({ envelope, disk, regions }: DiskImage): Recognised {
  const { title, damage, ifEmpty = UNREAD.foreign } = envelope;
  if (damage) return { what: `a damaged ${title} disk image` };
  const all = regions.flat();
  const listed = all.filter(({ unread }) => !unread);
  if (listed.length === 0) return all.find((region) => !isForeign(region))?.unread ?? ifEmpty;
  const [{ volume }, ...others] = listed as [Region, ...Region[]];
  const isAlone = volume && others.every(({ sharesDisc }) => sharesDisc);
  const what = `${isAlone ? volume.system : 'a partitioned Macintosh'} disk image${title ? ` (${title})` : ''}`;
  const mayHoldMacFiles = (region: Region): boolean => region.volume?.showsMacFiles?.() ?? !region.sharesDisc;
  const end = Math.max(...all.map((region) => region.end));
  return all.some(mayHoldMacFiles) || disk.length > end + LONGEST_PADDING ? { what } : { what, quiet: true };
}

/** For a partition or side that lies beside ones that are read. */
export function unreadPartitionMessage(region: Region, { what, instead }: Unread): string {
  if (region.sharesDisc) return `It is also ${what}, a side which Twofork does not read. ${instead}`;
  const content = isForeign(region) ? `has the type ${region.partition?.type}` : `holds ${what}`;
  return `Its ${partitionLabel(region)} ${content}, which Twofork does not read. ${instead}`;
}

export function unreadTrackMessage(index: number): string {
  return `Data track ${index + 1} of the disc holds no volume that Twofork reads. ${UNREAD.foreign.instead}`;
}

export function damagedPartitionMessage(region: Region, diskLength: number): string {
  const fault =
    region.start >= diskLength ? 'starts past the end of the image' : 'has no readable volume header';
  return `The ${partitionLabel(region)} ${fault}.`;
}
