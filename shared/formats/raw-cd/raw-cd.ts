// A CD as the drive reads it: sectors of 2,352 bytes, each of which holds sound or 2,048 bytes of data.
import { type ByteRange, hasBytesAt, readBytes } from '../../model/bytes';
import { CD_SECTOR, type Disk, type DiskPart, type Envelope, type Fault, type ImageFile } from '../disk/disk';

const SYNC = Uint8Array.of(0, ...Array<number>(10).fill(0xff), 0);
const AT = { address: 12, mode: 15, end: 16 };
/** Where the data starts. Mode 2 puts a subheader first. */
const DATA_AT: Record<number, number> = { 1: 16, 2: 24 };
/** Without and with the 96 bytes of the subchannels. */
const STRIDES = [2352, 2448];
/** Two seconds that come before a track. Addresses count them, and some programs dump them. */
const PREGAP_SECTORS = 150;
/** A hundred minutes. */
const MAX_SECTORS = 450_000;
/** Sectors are sampled this far apart at most, which is less than the shortest track that the standard allows. */
const LONGEST_STEP = 256;
/** A shorter run of sectors that agree is damage, not a track. */
const LEAST_TRACK = 16;

/** Sectors of one mode whose addresses follow each other. */
interface Track {
  dataAt: number;
  /** A sector's number on the disc, less its number in the file. */
  shift: number;
  first: number;
  end: number;
}

type Kind = Pick<Track, 'dataAt' | 'shift'> | undefined;
const isSame = (one: Kind, other: Kind): boolean =>
  one?.dataAt === other?.dataAt && one?.shift === other?.shift;

/** Undefined for a sector of sound. */
function kindOf(file: ByteRange, stride: number, index: number): Kind {
  const start = readBytes(file, index * stride, AT.end);
  const dataAt = DATA_AT[start[AT.mode] as number];
  if (dataAt === undefined || !hasBytesAt(start, 0, SYNC)) return undefined;
  const [minutes = 0, seconds = 0, frames = 0] = Array.from(
    start.subarray(AT.address, AT.mode),
    (digits) => (digits >> 4) * 10 + (digits & 0xf),
  );
  const address = (minutes * 60 + seconds) * 75 + frames;
  // Programs that make raw sectors out of plain data may leave the addresses blank.
  return { dataAt, shift: address === 0 ? 0 : address - PREGAP_SECTORS - index };
}

/** The sectors say where they belong, so no cue sheet is needed. Samples find the tracks, and bisection their ends. */
function tracksOf(file: ByteRange, stride: number): Track[] {
  const count = Math.min(MAX_SECTORS, Math.floor((file.length - AT.end) / stride) + 1);
  const step = Math.max(LEAST_TRACK, Math.min(LONGEST_STEP, count >> 9));
  const tracks: Track[] = [];
  for (let first = 0; first < count;) {
    const kind = kindOf(file, stride, first);
    const agrees = (index: number): boolean => isSame(kind, kindOf(file, stride, index));
    let last = first;
    while (last < count - 1 && agrees(Math.min(count - 1, last + step)))
      last = Math.min(count - 1, last + step);
    for (let leap = LONGEST_STEP; leap >= 1; leap /= 2)
      if (leap < step && last + leap < count && agrees(last + leap)) last += leap;
    const before = tracks.at(-1);
    // A damaged sector interrupts a track without ending it.
    if (before && isSame(before, kind)) before.end = last + 1;
    else if (kind && last + 1 - first >= Math.min(LEAST_TRACK, count))
      tracks.push({ ...kind, first, end: last + 1 });
    first = last + 1;
  }
  return tracks;
}

/** Each track at its own address, since ISO 9660 counts from the start of the disc. */
function discOf(fileLength: number, stride: number, tracks: Track[]): Disk {
  const parts: DiskPart[] = [];
  const starts: number[] = [];
  const faults: Fault[] = [];
  let end = 0;
  for (const track of tracks) {
    // The sectors before the disc's first have no number.
    const first = Math.max(track.first, -track.shift);
    const start = Math.max(end, (first + track.shift) * CD_SECTOR);
    const offset = first * stride + track.dataAt;
    const stored = Math.min(fileLength, track.end * stride) - offset;
    if (stored <= 0) continue;
    if (start > end) {
      parts.push({ zeros: true, length: start - end });
      faults.push({ offset: end, length: start - end, place: 'a part of the disc that the image lacks' });
    }
    const length = Math.floor(stored / stride) * CD_SECTOR + Math.min(stored % stride, CD_SECTOR);
    parts.push({ offset, length, size: CD_SECTOR, stride });
    starts.push(start);
    end = start + length;
  }
  return { title: 'raw CD sectors', parts, tracks: starts, faults };
}

/** Of a disc that starts with sound, nothing shows but that it is whole sectors. */
function stridesOf({ content, head }: ImageFile): number[] {
  if (hasBytesAt(head, 0, SYNC)) return STRIDES.filter((stride) => hasBytesAt(head, stride, SYNC));
  const sectors = (stride: number): number => content.length / stride;
  return STRIDES.filter((stride) => Number.isInteger(sectors(stride)) && sectors(stride) > PREGAP_SECTORS);
}

export const rawCd: Envelope = (file) => {
  for (const stride of stridesOf(file)) {
    const tracks = tracksOf(file.content, stride);
    if (tracks.length > 0) return discOf(file.content.length, stride, tracks);
  }
  return undefined;
};
