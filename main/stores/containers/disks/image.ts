// Takes the envelope off a disk image, and finds its volumes. An ordinary file is turned down on its first page.
import {
  type Disk,
  type ImageFile,
  isUnread,
  pageAt,
  type Unread,
} from '../../../../shared/formats/disk/disk';
import { hasBootSignature } from '../../../../shared/formats/mbr/mbr';
import { expandedHead, READ_WRITE_TYPE } from '../../../../shared/formats/ndif/ndif';
import { UNREAD } from '../../../../shared/formats/unread-disks/unread-disks';
import { BLOCK, VOLUME_HEADER_AT } from '../../../../shared/formats/volume/volume';
import { asciiText, type ByteRange, EMPTY_RANGE, rangeOf, uint32At } from '../../../../shared/model/bytes';
import { finderInfoOf } from '../../../../shared/model/file-info';
import type { MacMetadata } from '../../../../shared/model/mac-file';
import { type Piece, rangeOfPieces } from '../pieces';
import { type ChunkTable, rangeOfChunks, tableOf } from './chunks/read';
import { ENVELOPES } from './layers';
import { regionsOfTracks } from './sessions';
import { placeAt, type Region, regionByCopy, regionsAt } from './volumes';

export interface DiskImage {
  envelope: Disk;
  /** The disk's own bytes. */
  disk: ByteRange;
  /** Where they lie in the file, unless they are all of it. */
  view?: Piece[];
  /** Reading `disk` marks the damaged chunks in it. */
  table?: ChunkTable;
  /** For each of a CD's data tracks, or for the one disk. */
  regions: Region[][];
}

const DISC_NAME = /\.(iso|cdr|toast|img|bin)$/i;
/** The envelope of a file that is the disk itself. */
const RAW: Disk = {};

function regionsOf(disk: ByteRange, { tracks, partitionStarts = [], ifEmpty }: Disk): Region[][] {
  if (tracks) return regionsOfTracks(disk, tracks);
  const place = placeAt(disk, 0);
  let regions = regionsAt(place);
  if (regions.length === 0)
    regions = partitionStarts.flatMap((start) => regionsAt(placeAt(disk, start), false));
  const copy = regions.length === 0 && ifEmpty ? regionByCopy(place, disk.length) : undefined;
  return [copy ? [copy] : regions];
}

function unwrap(file: ByteRange, envelope: Disk): DiskImage | Unread | undefined {
  if (envelope.damage) return { envelope, disk: EMPTY_RANGE, regions: [] };
  const table = envelope.chunks && tableOf(envelope.chunks);
  const disk = table ? rangeOfChunks(file, table, true) : rangeOfPieces(file, envelope.parts ?? []);
  const regions = regionsOf(disk, envelope);
  const view = table ? [{ offset: 0, length: disk.length, table }] : envelope.parts;
  if (regions.some(({ length }) => length > 0)) return { envelope, disk, view, table, regions };
  if (!table?.codecs.includes('lost')) return envelope.ifEmpty;
  const damage = `The ${envelope.title} image shows no volume, and some of its chunks are damaged.`;
  return unwrap(file, { ...envelope, damage });
}

/** Whether the image is shorter than its one volume. The last allocation block need not be whole. */
export function isShorterThanVolume({ disk, regions }: DiskImage): boolean {
  const all = regions.flat();
  return (
    !all.some(({ sharesDisc }) => sharesDisc) &&
    all.some(({ volume }) => volume && volume.end - volume.blockSize > disk.length)
  );
}

/**
 * Disk Copy 6 leaves unused blocks out of the middle and moves the rest up, which would give files the wrong
 * bytes. Such an image is too short, and yet ends as its volume does.
 */
function lacksMiddle(image: DiskImage, type: string): boolean {
  const { disk } = image;
  if (!isShorterThanVolume(image)) return false;
  const endsAsVolume = (end: number): boolean => regionByCopy(placeAt(disk, 0), end) !== undefined;
  return type === READ_WRITE_TYPE || [disk.length, disk.length + BLOCK].some(endsAsVolume);
}

/** Disk Copy 6 may also have compressed the first blocks, or left the empty boot blocks out. */
function startsAsDiskCopy6(file: ImageFile): boolean {
  const head = expandedHead(file);
  if (head && regionsAt(placeAt(rangeOf(head), 0), false).length > 0) return true;
  const place = { disk: file.content, offset: -VOLUME_HEADER_AT - BLOCK, head: file.head };
  return regionByCopy(place, VOLUME_HEADER_AT) !== undefined;
}

function rawImage(file: ImageFile): DiskImage | Unread | undefined {
  const { content: disk, head, name, type, inPassing } = file;
  const startsAsDisc = uint32At(head, 0) === 0 || hasBootSignature(head);
  const mayBeDisc = !inPassing || (startsAsDisc && disk.length % BLOCK === 0) || DISC_NAME.test(name);
  const regions = regionsAt({ disk, offset: 0, head }, mayBeDisc);
  if (regions.length === 0) return startsAsDiskCopy6(file) ? UNREAD.lostFork : undefined;
  const image = { envelope: RAW, disk, regions: [regions] };
  return lacksMiddle(image, type) ? UNREAD.lostFork : image;
}

/** Undefined for a file that is no disk image. */
export function examineImage(
  content: ByteRange,
  name: string,
  metadata?: MacMetadata,
  inPassing = false,
): DiskImage | Unread | undefined {
  if (content.length === 0) return undefined;
  const finderInfo = metadata && finderInfoOf(metadata);
  const [type, creator] = finderInfo ? [asciiText(finderInfo, 0, 4), asciiText(finderInfo, 4, 8)] : ['', ''];
  const head = pageAt(content, 0);
  const file = {
    content,
    head,
    name,
    type,
    creator,
    inPassing,
    resourceFork: metadata?.resourceFork ?? EMPTY_RANGE,
  };
  for (const open of ENVELOPES) {
    const envelope = open(file);
    const image = envelope && (isUnread(envelope) ? envelope : unwrap(content, envelope));
    if (image) return image;
  }
  return rawImage(file);
}
