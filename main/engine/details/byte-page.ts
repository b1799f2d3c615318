import type { BytePage } from '../../../shared/details/description';
import { type ByteRange, readBytes } from '../../../shared/model/bytes';
import { decodeName } from '../../../shared/model/encodings';
import type { NameEncoding } from '../../../shared/model/options';
import { decodeStrictUtf8 } from '../../../shared/model/text';

/** How far a UTF-8 character can reach past the edge of a page. */
const OVERHANG = 3;

/** Moves from `position` by `step` until it is not inside a UTF-8 character. */
function boundary(bytes: Uint8Array, position: number, step: 1 | -1): number {
  let at = position;
  while (Math.abs(at - position) < OVERHANG && at > 0 && ((bytes[at] ?? 0) & 0xc0) === 0x80) at += step;
  return at;
}

/** A UTF-8 character that straddles two pages is shown on the first. */
export function readPage(range: ByteRange, offset: number, length: number, encoding: NameEncoding): BytePage {
  const start = Math.min(offset, range.length);
  const lead = Math.min(start, OVERHANG);
  const around = readBytes(range, start - lead, lead + Math.min(length + OVERHANG, range.length - start));
  const bytes = Uint8Array.from(around.subarray(lead, lead + length));
  const utf8From = (step: 1 | -1): string | undefined =>
    decodeStrictUtf8(around.subarray(boundary(around, lead, step), boundary(around, lead + length, 1)));
  const isUtf8 = (encoding === 'auto' || encoding === 'utf-8') && utf8From(-1) !== undefined;
  return {
    length: range.length,
    bytes,
    text: (isUtf8 ? utf8From(1) : undefined) ?? decodeName(bytes, encoding),
  };
}
