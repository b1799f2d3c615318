// FINDER.DAT, in which PC Exchange keeps the Mac names, Finder info and dates of a DOS folder's files.
import { uint32At } from '../../model/bytes';
import { FINDER_INFO_LENGTH } from '../../model/finder-info';
import { decodeMacRoman } from '../../model/text';

export const RECORD_LENGTH = 92;
/** A FAT folder holds at most 65,536 entries. This is their records, with the most padding. */
export const MAX_INDEX_BYTES = 8 * 1024 * 1024;

const MAX_NAME_BYTES = 31;
export const FINDER_INFO_AT = 32;
const DATES_AT = 64;
const SHORT_NAME_AT = 80;
const STEM_LENGTH = 8;
const SHORT_NAME_LENGTH = 11;
const SECTOR = 512;
/** The name of a folder's icon file ends in one. */
const CARRIAGE_RETURN = 0x0d;
const CLUSTER_SIZES = [512, 1024, 2048, 4096, 8192, 16_384, 32_768, 65_536];

export interface FinderRecord {
  offset: number;
  name: Uint8Array;
  /** With its dot: `TEXT6~1.0`. */
  shortName: string;
  finderInfo: Uint8Array;
  /** Seconds from 1904. */
  created: number;
  modified: number;
  backedUp: number;
}

function isInUse(index: Uint8Array, offset: number): boolean {
  const nameLength = index[offset] ?? 0;
  if (offset + RECORD_LENGTH > index.length || nameLength < 1 || nameLength > MAX_NAME_BYTES) return false;
  const short = index.subarray(offset + SHORT_NAME_AT, offset + SHORT_NAME_AT + SHORT_NAME_LENGTH);
  const name = index.subarray(offset + 1, offset + 1 + nameLength);
  return short[0] !== 0x20 && short.every((byte) => byte >= 0x20) && !name.includes(0);
}

/** Undefined for a place that is unused. Those hold whatever was in memory, and seldom zeros. */
export function decodeRecord(index: Uint8Array, offset: number): FinderRecord | undefined {
  if (!isInUse(index, offset)) return undefined;
  const record = index.subarray(offset, offset + RECORD_LENGTH);
  const text = (start: number, end: number): string =>
    decodeMacRoman(record.subarray(SHORT_NAME_AT + start, SHORT_NAME_AT + end)).trimEnd();
  const extension = text(STEM_LENGTH, SHORT_NAME_LENGTH);
  return {
    offset,
    name: record.subarray(1, 1 + (record[0] as number)),
    shortName: text(0, STEM_LENGTH) + (extension && `.${extension}`),
    finderInfo: record.subarray(FINDER_INFO_AT, FINDER_INFO_AT + FINDER_INFO_LENGTH),
    created: uint32At(record, DATES_AT),
    modified: uint32At(record, DATES_AT + 4),
    backedUp: uint32At(record, DATES_AT + 8),
  };
}

/** Where the records lie, if clusters have this size. The last place may run past the end of the file. */
function placesIn(index: Uint8Array, clusterSize: number): number[] {
  const offsets: number[] = [];
  for (let cluster = 0; cluster < index.length; cluster += clusterSize) {
    const end = Math.min(cluster + clusterSize - RECORD_LENGTH + 1, index.length);
    for (let at = cluster; at < end; at += RECORD_LENGTH) offsets.push(at);
  }
  return offsets;
}

/**
 * No record crosses the end of a cluster, and a copy of the file does not say how long those were. This gives
 * the places for each of the sizes at which most places hold a record.
 */
function likeliestPlaces(index: Uint8Array): number[][] {
  const candidates = [...CLUSTER_SIZES, index.length + RECORD_LENGTH].map((size) => placesIn(index, size));
  const counts = candidates.map((places) => places.filter((at) => isInUse(index, at)).length);
  return candidates.filter((_, at) => counts[at] === Math.max(...counts));
}

/** A record may have outlived its file. */
export function decodeFinderDat(index: Uint8Array): FinderRecord[] {
  const [places = []] = likeliestPlaces(index);
  return places.flatMap((offset) => decodeRecord(index, offset) ?? []);
}

function startsWithName(place: Uint8Array): boolean {
  const [length = 0] = place;
  const isNameByte = (byte: number): boolean => byte >= 0x20 || byte === CARRIAGE_RETURN;
  return length >= 1 && length <= MAX_NAME_BYTES && place.subarray(1, 1 + length).every(isNameByte);
}

/** A whole index ends with a record or with a sector. False for a file that is no index at all. */
export function isCutShort(index: Uint8Array): boolean {
  const candidates = likeliestPlaces(index);
  const lastPlaces = candidates.map((places) => index.subarray(places.at(-1)));
  const endsInName = lastPlaces.some((last) => last.length < RECORD_LENGTH && startsWithName(last));
  if (!candidates[0]?.some((at) => isInUse(index, at))) return index.length < RECORD_LENGTH && endsInName;
  const endsEvenly = index.length % SECTOR === 0 || lastPlaces.some(({ length }) => length === RECORD_LENGTH);
  return endsInName || !endsEvenly;
}
