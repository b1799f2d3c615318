// Finds the volumes on a disk: the one that fills it, or those in its partition map.
import { decodeMasterBlock, type MasterBlock } from '../../../../shared/formats/hfs/master-block';
import { decodeVolumeInfo, type VolumeInfo } from '../../../../shared/formats/mfs/volume-info';
import {
  isPartitionMap,
  type Partition,
  readPartitions,
} from '../../../../shared/formats/partition-map/partition-map';
import {
  hasPcBootSector,
  type UnreadForm,
  unreadVolumeForm,
} from '../../../../shared/formats/unread-disks/unread-disks';
import { BLOCK, VOLUME_HEADER_AT } from '../../../../shared/formats/volume/volume';
import { type ByteRange, NO_BYTES, readBytes } from '../../../../shared/model/bytes';

export const PAGE = 4096;

export type VolumeContent =
  | { system: 'HFS'; master: MasterBlock; isFromCopy?: boolean }
  | { system: 'MFS'; info: VolumeInfo }
  | { system: 'unread'; form: UnreadForm }
  /** A partition whose type promises a Macintosh volume, and which shows none. */
  | { system: 'damaged' };

export type FoundVolume = VolumeContent & {
  /** In the disk's bytes. */
  offset: number;
  length: number;
  partition?: Partition;
};

/** As much of a page as the disk has there. */
export function pageAt(disk: ByteRange, offset: number): Uint8Array {
  if (offset < 0 || offset >= disk.length) return NO_BYTES;
  return readBytes(disk, offset, Math.min(PAGE, disk.length - offset));
}

function hfsContent(block: Uint8Array, isFromCopy?: boolean): VolumeContent | undefined {
  const master = decodeMasterBlock(block);
  if (master?.wrapsHfsPlus) return { system: 'unread', form: 'wrapped-hfs-plus' };
  return master && { system: 'HFS', master, isFromCopy };
}

function contentOf(head: Uint8Array): VolumeContent | undefined {
  const header = head.subarray(VOLUME_HEADER_AT);
  const info = decodeVolumeInfo(header);
  if (info) return { system: 'MFS', info };
  const form = unreadVolumeForm(head);
  return hfsContent(header) ?? (form && { system: 'unread', form });
}

/** HFS keeps a copy of its master block in its last block but one. `end` is where the volume ends. */
export function contentByCopy(disk: ByteRange, end: number): VolumeContent | undefined {
  return hfsContent(pageAt(disk, end - 2 * BLOCK), true);
}

function contentOfPartition(disk: ByteRange, { offset, length, isMacVolume }: Partition): VolumeContent {
  const head = pageAt(disk, offset);
  // Discs that boot a PC give their FAT partition the type of an HFS one.
  const isForeign = !isMacVolume || hasPcBootSector(head);
  const other: VolumeContent = isForeign ? { system: 'unread', form: 'foreign' } : { system: 'damaged' };
  return contentOf(head) ?? contentByCopy(disk, offset + length) ?? other;
}

export const startsAsDisk = (head: Uint8Array): boolean =>
  contentOf(head) !== undefined || isPartitionMap(head);

/** Undefined for bytes that are no disk. `head` is the disk's first page, which decides that. */
export function findVolumes(disk: ByteRange, head: Uint8Array): FoundVolume[] | undefined {
  const whole = contentOf(head);
  if (whole) return [{ ...whole, offset: 0, length: disk.length }];
  if (!isPartitionMap(head)) return undefined;

  const partitions = readPartitions(disk, head, (offset) => contentOf(pageAt(disk, offset)) !== undefined);
  const found = partitions.map((partition) => ({ ...contentOfPartition(disk, partition), partition }));
  // The map's lengths are often wrong, so a volume may reach as far as the next one that is really there.
  const starts = found
    .filter(({ system }) => system === 'HFS' || system === 'MFS')
    .map(({ partition }) => partition.offset);
  return found.map((volume) => {
    const { offset } = volume.partition;
    const end = Math.min(disk.length, starts.find((start) => start > offset) ?? Infinity);
    return { ...volume, offset, length: Math.max(0, end - offset) };
  });
}
