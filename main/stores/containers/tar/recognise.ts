import { appleFileKind } from '../../../../shared/formats/apple-file/layout';
import { type ByteRange, startOf } from '../../../../shared/model/bytes';
import { bufferAt } from '../buffers';
import type { Recognised } from '../listing';
import { BLOCK, hasTarMagic, headerIn } from './header';

/** How much of a tar is searched for Mac metadata. */
const START = 256 * 1024;
const MAC_RECORDS = ['.xattr.com.apple.', '.xattr.user.com.apple.'];

function showsMacMetadata(start: Buffer): boolean {
  for (let at = BLOCK; at < start.length; at += BLOCK) if (appleFileKind(start.subarray(at))) return true;
  return MAC_RECORDS.some((record) => start.includes(record));
}

/** Tars from before ustar have no magic number, so they need their name as well as a checksum that holds. */
export function recogniseTar(content: ByteRange, name: string): Recognised | undefined {
  const start = startOf(content, BLOCK);
  if (!hasTarMagic(start) && !(/\.tar$/i.test(name) && headerIn(start))) return undefined;
  return { what: 'a tar archive', quiet: !showsMacMetadata(bufferAt(content, 0, START)) };
}
