import { type ByteRange, readBytes, readHead, sliceRange, startOf } from '../../model/bytes';
import { type Damage, TwoforkError } from '../../model/errors';
import { counted } from '../../model/text';
import { isFiller } from './filler';
import { BLOCK, decodeHeader, type MacBinaryHeader, padded, VERSION_III } from './header';

export interface MacBinaryFile {
  header: MacBinaryHeader;
  dataFork: ByteRange;
  resourceFork: ByteRange;
  /** Where the forks start in the content. */
  dataOffset: number;
  resourceOffset: number;
  comment: Uint8Array;
  /** It has one that is not blank. The standard gives it no layout. */
  hasSecondaryHeader: boolean;
  /** Bytes that are not padding follow it, too few to count as damage. */
  hasTrailer: boolean;
  /** When there is any, the rest holds only what was readable. */
  damage: Damage[];
}

/** XMODEM-1K and disk copiers round a file up with whatever was in their buffer. */
const TRANSFER_SLACK = 1024;

function layoutOf(header: MacBinaryHeader): { data: number; resource: number; comment: number; end: number } {
  const data = BLOCK + padded(header.secondaryLength);
  const resource = data + padded(header.dataLength);
  const comment = resource + padded(header.resourceLength);
  // The last part is often left unpadded.
  let end = data + header.dataLength;
  if (header.resourceLength > 0) end = resource + header.resourceLength;
  if (header.commentLength > 0) end = comment + header.commentLength;
  return { data, resource, comment, end };
}

function isPrintable(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte >= 0x20);
}

/**
 * A signature or a checksum settles it. Without either, the lengths must fit the file; `namedSo` lets a
 * file that is cut short pass too, so that it is reported rather than copied.
 */
export function isMacBinary(file: ByteRange, namedSo: boolean): boolean {
  const header = decodeHeader(startOf(file, BLOCK));
  if (!header) return false;
  if (header.version === 3 || (header.version === 2 && !header.checksumFails)) return true;
  // A folder's custom icon lives in "Icon" followed by a carriage return.
  if (!isPrintable(header.name.filter((byte) => byte !== 0x0d))) return false;
  const hasCodes = isPrintable(header.finderInfo.subarray(0, 8));
  if (namedSo && hasCodes) return true;
  const { end } = layoutOf(header);
  return (hasCodes || end > BLOCK) && file.length >= end && file.length < padded(end) + TRANSFER_SLACK;
}

function decodeOne(
  file: ByteRange,
  start: number,
  header: MacBinaryHeader,
): Omit<MacBinaryFile, 'hasTrailer'> {
  const damage: Damage[] = [];
  if (header.checksumFails) damage.push({ message: 'the MacBinary header fails its checksum', offset: 0 });
  else if (header.minimumVersion > VERSION_III) {
    throw new TwoforkError(
      'newer-version',
      `It needs a reader of MacBinary version ${header.minimumVersion}.`,
    );
  }
  const part = (label: string, offset: number, length: number): ByteRange => {
    const present = Math.max(0, Math.min(length, file.length - offset));
    if (present < length) {
      damage.push({
        message: `the ${label} is cut short: ${present} of its ${length} bytes are there`,
        offset,
      });
    }
    return sliceRange(file, offset, present);
  };
  const layout = layoutOf(header);
  return {
    header,
    dataFork: part('data fork', layout.data, header.dataLength),
    resourceFork: part('resource fork', layout.resource, header.resourceLength),
    dataOffset: start + layout.data,
    resourceOffset: start + layout.resource,
    comment: readBytes(part('comment', layout.comment, header.commentLength)),
    hasSecondaryHeader: !isFiller(
      sliceRange(file, BLOCK, Math.min(header.secondaryLength, file.length - BLOCK)),
    ),
    damage,
  };
}

/** Usually one file; macutils and some mailers put several end to end. */
export function* decodeMacBinary(content: ByteRange): Generator<MacBinaryFile> {
  let followsDamage = false;
  for (let start = 0; ;) {
    const file = sliceRange(content, start);
    const header = decodeHeader(readHead(file, BLOCK));
    if (!header)
      throw new TwoforkError('damaged', 'It does not start with a MacBinary header.', 'Get another copy.');
    const decoded = decodeOne(file, start, header);
    // With a wrong length, the next header may be that of a MacBinary file in one of this file's forks.
    if (followsDamage) decoded.damage.push({ message: 'it was found after a damaged header', offset: start });
    followsDamage ||= header.checksumFails;
    const { end } = layoutOf(header);
    start = Math.min(content.length, start + padded(end));
    const rest = sliceRange(content, start);
    const anotherFollows = isMacBinary(rest, true);
    // Real encoders pad with stale memory, so anything passes for padding if it completes the block.
    const trailer = file.length < padded(end) ? sliceRange(file, Math.min(end, file.length)) : rest;
    const holdsMore = !anotherFollows && !isFiller(trailer);
    const isDamage = holdsMore && rest.length >= TRANSFER_SLACK;
    if (isDamage) {
      const message = `the header does not account for the last ${counted(rest.length, 'byte')}`;
      decoded.damage.push({ message, offset: start });
    }
    yield { ...decoded, hasTrailer: holdsMore && !isDamage };
    if (!anotherFollows) return;
  }
}
