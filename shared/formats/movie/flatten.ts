// A classic movie keeps its index, the `moov` atom, in a resource. Other systems look for it in the data.
import {
  asciiBytes,
  asciiText,
  type ByteRange,
  put32,
  rangeOf,
  readBytes,
  sliceRange,
  uint32At,
} from '../../model/bytes';
import { joinRanges } from '../../model/join-ranges';
import { MAX_UINT32 } from '../../model/limits';

const ATOM_HEADER_LENGTH = 8;
const MAX_ATOMS = 1000;

export function holdsIndex(data: ByteRange): boolean {
  for (let at = 0, count = 0; at + ATOM_HEADER_LENGTH <= data.length && count < MAX_ATOMS; count++) {
    const header = readBytes(data, at, ATOM_HEADER_LENGTH);
    if (asciiText(header, 4) === 'moov') return true;
    at += Math.max(uint32At(header, 0), ATOM_HEADER_LENGTH);
    if (uint32At(header, 0) < ATOM_HEADER_LENGTH) break;
  }
  return false;
}

/**
 * The data as one atom, and the index after it. No sample moves, so the index's offsets stay true.
 * Undefined when the data starts with samples, which leaves no room for the atom's header.
 */
export function withIndex(data: ByteRange, index: ByteRange): ByteRange | undefined {
  if (data.length < ATOM_HEADER_LENGTH || data.length > MAX_UINT32) return undefined;
  const start = asciiText(readBytes(data, 0, ATOM_HEADER_LENGTH));
  if (!/^(.{4}(mdat|wide|free|skip)|\0{8})/s.test(start)) return undefined;
  const header = asciiBytes('\0\0\0\0mdat');
  put32(header, 0, data.length);
  return joinRanges([rangeOf(header), sliceRange(data, ATOM_HEADER_LENGTH), index]);
}
