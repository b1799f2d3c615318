import { asciiBytes, type ByteRange, hasBytesAt, readBytes, startOf } from '../../../../shared/model/bytes';
import { MACOSX_FOLDER } from '../../../../shared/naming/sidecars';
import { bufferAt } from '../buffers';
import { CENTRAL_HEADER_LENGTH, MAC_FIELDS } from './records';

const LOCAL_HEADER = asciiBytes('PK\x03\x04');
const INDEX_WINDOW = 64 * 1024;

export const startsLikeZip = (content: ByteRange): boolean =>
  hasBytesAt(startOf(content, LOCAL_HEADER.length), 0, LOCAL_HEADER);

/**
 * Documents and programs (.docx, .epub, .jar) are zips inside, some even made by Finder, so only the
 * name can tell them from archives. A file with no extension counts when its index shows Finder's folder.
 */
export function isZip(content: ByteRange, name: string): boolean {
  if (!startsLikeZip(content)) return false;
  if (/\.zip(\.\d+)?$/i.test(name)) return true;
  if (/.\.\w+$/.test(name)) return false;
  return Buffer.from(readBytes(content, Math.max(0, content.length - INDEX_WINDOW))).includes(
    `${MACOSX_FOLDER}/`,
  );
}

const CENTRAL_HEADER = 'PK\x01\x02';
/** The names under which the usual layouts keep Mac metadata. */
const MAC_NAME = /(^|\/)(\._|(__MACOSX|\.AppleDouble|\.finf|\.rsrc|@eaDir|resource\.frk)\/)/i;

/** It looks only at the last 64 KiB of the index. */
export function showsMacMetadata(content: ByteRange, withFields = true): boolean {
  const tail = bufferAt(content, Math.max(0, content.length - INDEX_WINDOW), INDEX_WINDOW);
  for (
    let at = -1;
    (at = tail.indexOf(CENTRAL_HEADER, at + 1)) >= 0 && at + CENTRAL_HEADER_LENGTH <= tail.length;
  ) {
    const nameEnd = at + CENTRAL_HEADER_LENGTH + tail.readUInt16LE(at + 28);
    if (MAC_NAME.test(tail.toString('latin1', at + CENTRAL_HEADER_LENGTH, nameEnd))) return true;
    const fields = tail.subarray(nameEnd, nameEnd + tail.readUInt16LE(at + 30));
    for (let field = 0; field + 4 <= fields.length; field += 4 + fields.readUInt16LE(field + 2))
      if (withFields && MAC_FIELDS.includes(fields.readUInt16LE(field))) return true;
  }
  return false;
}
