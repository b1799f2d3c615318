// The three layers of a disk image: an envelope holds a disk, a partition map divides it, and a file system
// fills each part. Each works on a range of bytes, and knows nothing of the other two.
import { type ByteRange, NO_BYTES, readBytes } from '../../model/bytes';
import type { Volume } from '../volume/volume';
import type { Chunk } from './chunks';

/** Of an ordinary file, only this much is read to turn it down. */
export const PAGE = 4096;
/** The data in a CD's sector. */
export const CD_SECTOR = 2048;

/** As much of a page as the range has there. */
export function pageAt(range: ByteRange, offset: number): Uint8Array {
  if (offset < 0 || offset >= range.length) return NO_BYTES;
  return readBytes(range, offset, Math.min(PAGE, range.length - offset));
}

export interface Span {
  offset: number;
  length: number;
}

/** A form that Twofork knows and does not read. */
export interface Unread {
  /** As it reads after "It is". */
  what: string;
  /** What to do about it, as a sentence. */
  instead: string;
}

/** The whole Mac file that may be an image. */
export interface ImageFile {
  content: ByteRange;
  /** The first page of its content. */
  head: Uint8Array;
  name: string;
  /** Four characters each, or empty. */
  type: string;
  creator: string;
  resourceFork: ByteRange;
  /** Nobody has asked for it to be opened, so a further read needs a sign on its first page or in its name. */
  inPassing: boolean;
}

/** A part of the disk: a span of the file, `size` bytes from each of its sectors, or zeros. */
export type DiskPart = Span | (Span & { size: number; stride: number }) | { zeros: true; length: number };

/** A span of the disk whose bytes are lost or in doubt. */
export interface Fault extends Span {
  /** As it reads after "its data fork lies in". */
  place: string;
}

/** A checksum of the expanded bytes of some of the chunks. */
export interface ChunkSum {
  method: 'crc32' | 'crc28';
  indexes: number[];
  crc: number;
}

/** What an envelope holds. With neither `parts` nor `chunks`, the disk is the file as it is. */
export interface Disk {
  /** The envelope's name. */
  title?: string;
  parts?: DiskPart[];
  chunks?: Chunk[];
  sums?: ChunkSum[];
  /** A CRC-32 of all the chunks as they lie in the file. */
  storedSum?: Span & { crc: number };
  /** Where each of a CD's data tracks starts. */
  tracks?: number[];
  /** Where the envelope says that partitions start, for a disk whose own map is lost. */
  partitionStarts?: number[];
  faults?: Fault[];
  /** A sentence: the envelope is too damaged to give a disk. */
  damage?: string;
  usesResourceFork?: boolean;
  /** What the file is if the disk has no volume. Without it, such a file is not in this envelope after all. */
  ifEmpty?: Unread;
  /** Sentences about checksums and the like. It may read the whole image. */
  notes?(): string[];
}

/** Undefined for a file that is not in this envelope. */
export type Envelope = (file: ImageFile) => Disk | Unread | undefined;

export interface Partition extends Span {
  name: string;
  type: string;
  /** What its type promises: a Macintosh volume, no files at all, or anything else. */
  holds: 'mac' | 'nothing' | 'other';
}

/** Where a disk, a CD's session or a partition starts. */
export interface Place {
  disk: ByteRange;
  offset: number;
  /** The page that starts there. */
  head: Uint8Array;
}

/**
 * Undefined where there is no such map. Offsets are the disk's, and may lie past its end. `startsVolume` settles
 * what a map leaves in doubt.
 */
export type PartitionMap = (
  place: Place,
  startsVolume: (offset: number) => boolean,
) => Partition[] | undefined;

export interface FoundVolume {
  /** The file system's name, with its article: `an HFS`. */
  system: string;
  /** Where in the disk the volume's runs count from. */
  offset: number;
  /** Where in the disk it ends, by its own account. */
  end: number;
  blockSize: number;
  /** `bytes` start at `offset`. Throws `TwoforkError` when nothing of it can be listed. */
  read(bytes: ByteRange): Volume;
  /** Missing for a file system whose files always count as Mac files. */
  showsMacFiles?(): boolean;
}

export interface FileSystem {
  find(place: Place): FoundVolume | Unread | undefined;
  /** For a volume whose header is destroyed: `copy` is the page that starts two blocks before its end. */
  findByCopy?(place: Place, copy: Uint8Array): FoundVolume | undefined;
  /** It lies over a whole session of a CD, beside any partition map or other file system. */
  sharesDisc?: boolean;
}

export function isUnread(found: object): found is Unread {
  return 'instead' in found;
}
