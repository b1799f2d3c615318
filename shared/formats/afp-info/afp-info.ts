// The AFP_AfpInfo stream, in which NTFS and SMB servers keep Finder info.
import {
  type ByteRange,
  hasBytesAt,
  isAllZero,
  rangeOf,
  readBytes,
  sameBytes,
  sliceRange,
} from '../../model/bytes';
import { FINDER_INFO_LENGTH } from '../../model/finder-info';
import { FINDER_INFO_ATTRIBUTE, RESOURCE_FORK_ATTRIBUTE } from '../../model/mac-file';
import { fromPrivateUse, toPrivateUse } from '../../naming/server-escapes';

export const INFO_STREAM = 'AFP_AfpInfo';
export const FORK_STREAM = 'AFP_Resource';

const LENGTH = 60;
const SIGNATURE_AND_VERSION = Uint8Array.of(0x41, 0x46, 0x50, 0, 0, 0, 1, 0);
const BACKUP_TIME_AT = 12;
const FINDER_INFO_AT = 16;
const PRODOS_INFO_AT = FINDER_INFO_AT + FINDER_INFO_LENGTH;
/** Windows writes "never" little-endian, and Samba big-endian. */
const NEVER = [Uint8Array.of(0, 0, 0, 0x80), Uint8Array.of(0x80, 0, 0, 0), new Uint8Array(4)] as const;

export function encodeAfpInfo(finderInfo: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(LENGTH);
  bytes.set(SIGNATURE_AND_VERSION);
  bytes.set(NEVER[0], BACKUP_TIME_AT);
  bytes.set(finderInfo.subarray(0, FINDER_INFO_LENGTH), FINDER_INFO_AT);
  return bytes;
}

/** Undefined for anything but the 60-byte structure. `holdsMore`: it has a backup time or a ProDOS type. */
export function decodeAfpInfo(stream: ByteRange): { finderInfo: Uint8Array; holdsMore: boolean } | undefined {
  if (stream.length !== LENGTH) return undefined;
  const bytes = readBytes(stream);
  if (!hasBytesAt(bytes, 0, SIGNATURE_AND_VERSION)) return undefined;
  const backupTime = bytes.subarray(BACKUP_TIME_AT, FINDER_INFO_AT);
  return {
    finderInfo: bytes.subarray(FINDER_INFO_AT, PRODOS_INFO_AT),
    holdsMore:
      !NEVER.some((never) => sameBytes(never, backupTime)) || !isAllZero(bytes.subarray(PRODOS_INFO_AT)),
  };
}

/** Where the stream has the Finder info. A server may keep a byte after the structure. */
export function afpFinderInfoAt(stream: ByteRange): number | undefined {
  return stream.length >= LENGTH && decodeAfpInfo(sliceRange(stream, 0, LENGTH)) ? FINDER_INFO_AT : undefined;
}

/** The stream that holds an attribute, by its macOS name. */
export function streamFor(attribute: string): string {
  if (attribute === FINDER_INFO_ATTRIBUTE) return INFO_STREAM;
  return attribute === RESOURCE_FORK_ATTRIBUTE ? FORK_STREAM : toPrivateUse(attribute);
}

/** False for the names that NTFS and SMB refuse however they are spelled. */
export function canNameStream(attribute: string): boolean {
  return !/^$|^\$|[/\0]|\p{Surrogate}/u.test(attribute);
}

/** Whether an ordinary attribute of this name comes back from a stream under the same name. */
export function suitsStream(attribute: string): boolean {
  return (
    canNameStream(attribute) &&
    !/^AFP_(?:AfpInfo|Resource)$|[. ]$/i.test(attribute) &&
    fromPrivateUse(attribute) === attribute
  );
}

/**
 * The attributes that a file's named streams stand for, by their macOS names. A stream that has no such
 * reading, or holds more than its reading does, stays an attribute under its own name.
 */
export function attributesOfStreams(streams: ReadonlyMap<string, ByteRange>): Map<string, ByteRange> {
  const attributes = new Map<string, ByteRange>();
  const add = (name: string, value: ByteRange): boolean => {
    if (streams.has(name) || attributes.has(name)) return false;
    attributes.set(name, value);
    return true;
  };
  const translate = (stream: string, value: ByteRange): boolean => {
    if (stream.toLowerCase() === FORK_STREAM.toLowerCase())
      return value.length === 0 || add(RESOURCE_FORK_ATTRIBUTE, value);
    if (stream.toLowerCase() !== INFO_STREAM.toLowerCase()) return add(fromPrivateUse(stream), value);
    const info = decodeAfpInfo(value);
    if (!info) return false;
    return (
      (isAllZero(info.finderInfo) || add(FINDER_INFO_ATTRIBUTE, rangeOf(info.finderInfo))) && !info.holdsMore
    );
  };
  for (const [stream, value] of streams) if (!translate(stream, value)) attributes.set(stream, value);
  return attributes;
}
