// The three tables of a disk image's layers, each in the order in which its lines are tried.
import { diskCopy } from '../../../../shared/formats/disk-copy/disk-copy';
import type { Envelope, FileSystem, PartitionMap } from '../../../../shared/formats/disk/disk';
import { gpt } from '../../../../shared/formats/gpt/gpt';
import { hfsPlus } from '../../../../shared/formats/hfs-plus/hfs-plus';
import { hfs } from '../../../../shared/formats/hfs/decode';
import { iso9660 } from '../../../../shared/formats/iso-9660/iso-9660';
import { mbr } from '../../../../shared/formats/mbr/mbr';
import { mfs } from '../../../../shared/formats/mfs/decode';
import { ndif } from '../../../../shared/formats/ndif/ndif';
import { applePartitionMap } from '../../../../shared/formats/partition-map/partition-map';
import { dosOrder } from '../../../../shared/formats/prodos/dos-order';
import { prodos } from '../../../../shared/formats/prodos/prodos';
import { rawCd } from '../../../../shared/formats/raw-cd/raw-cd';
import { twoImg } from '../../../../shared/formats/two-img/two-img';
import { udif } from '../../../../shared/formats/udif/udif';
import { apfs, udf, unreadEnvelopes } from '../../../../shared/formats/unread-disks/unread-disks';

/** A file in none of them may still be a raw image. */
export const ENVELOPES: readonly Envelope[] = [
  ndif,
  unreadEnvelopes,
  udif,
  twoImg,
  diskCopy,
  rawCd,
  dosOrder,
];

export const PARTITION_MAPS: readonly PartitionMap[] = [applePartitionMap, gpt, mbr];

export const FILE_SYSTEMS: readonly FileSystem[] = [mfs, hfs, hfsPlus, prodos, apfs, iso9660, udf];
