import { appleFileKind } from '../../../../shared/formats/apple-file/layout';
import { asciiBytes, type ByteRange, hasBytesAt, NO_BYTES, startOf } from '../../../../shared/model/bytes';
import { bufferAt } from '../buffers';
import { gunzippedStart, isGzip } from '../gzip';
import type { Recognised } from '../listing';

export const BLOCK = 512;
const MAGIC_AT = 257;
const POSIX_MAGIC = asciiBytes('ustar\0');
const GNU_MAGIC = asciiBytes('ustar  \0');

const PAGE = 4096;
/** How much of a tar, and of a gzipped one, is searched for Mac metadata. */
const START = { plain: 256 * 1024, gzipped: 32 * 1024 };
const MAC_RECORDS = ['.xattr.com.apple.', '.xattr.user.com.apple.'];

export function isPosixHeader(block: Uint8Array): boolean {
  return hasBytesAt(block, MAGIC_AT, POSIX_MAGIC);
}

export function isTarHeader(block: Uint8Array): boolean {
  return isPosixHeader(block) || hasBytesAt(block, MAGIC_AT, GNU_MAGIC);
}

function showsMacMetadata(start: Buffer): boolean {
  for (let at = BLOCK; at < start.length; at += BLOCK) if (appleFileKind(start.subarray(at))) return true;
  return MAC_RECORDS.some((record) => start.includes(record));
}

export function recogniseTar(content: ByteRange): Recognised | undefined {
  if (!isGzip(content)) {
    if (!isTarHeader(startOf(content, BLOCK))) return undefined;
    return { what: 'a tar archive', quiet: !showsMacMetadata(bufferAt(content, 0, START.plain)) };
  }
  if (!isTarHeader(gunzippedStart(content, PAGE) ?? NO_BYTES)) return undefined;
  const start = gunzippedStart(content, START.gzipped);
  return { what: 'a gzipped tar archive', quiet: !start || !showsMacMetadata(start) };
}
