import { asciiBytes, type ByteRange, hasBytesAt, readBytes, readHead } from '../../../../shared/model/bytes';
import { MACOSX_FOLDER } from '../../../../shared/naming/sidecars';

const LOCAL_HEADER = asciiBytes('PK\x03\x04');
const INDEX_WINDOW = 64 * 1024;

/**
 * Documents and programs (.docx, .epub, .jar) are zips inside, some even made by Finder, so only the
 * name can tell them from archives. A file with no extension counts when its index shows Finder's folder.
 */
export function isZip(content: ByteRange, name: string): boolean {
  if (!hasBytesAt(readHead(content, LOCAL_HEADER.length), 0, LOCAL_HEADER)) return false;
  if (/\.zip(\.\d+)?$/i.test(name)) return true;
  if (/.\.\w+$/.test(name)) return false;
  return Buffer.from(readBytes(content, Math.max(0, content.length - INDEX_WINDOW))).includes(
    `${MACOSX_FOLDER}/`,
  );
}
