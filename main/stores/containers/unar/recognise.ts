import { type ByteRange, readHead, uint32At } from '../../../../shared/model/bytes';
import { bufferAt, byteAt, textAt } from '../buffers';

/** The magic numbers that start each kind, with what sets them apart from text that starts the same. */
const STUFFIT = /^(?:(?:SIT!|ST(?:in|i\d|\d\d)).{6}rLau|StuffIt \(c\)1997-.{4} Aladdin Systems)/s;
const STUFFIT_X = /^StuffIt[!?].*[^\t-~]/s;
const DISK_DOUBLER_FILE = /^\xab\xcd\0\x54/;
const DISK_DOUBLER_ARCHIVE = /^DDA[R2].*\0/s;
const HEAD = 40;

/** The first byte is compared alone, since making a string for every file is slow. */
function startsWith(content: ByteRange, first: string, pattern: RegExp): boolean {
  if (byteAt(content, 0) !== first.charCodeAt(0)) return false;
  return pattern.test(textAt(content, 0, HEAD));
}

export const isStuffIt = (content: ByteRange): boolean => startsWith(content, 'S', STUFFIT);
export const isStuffItX = (content: ByteRange): boolean => startsWith(content, 'S', STUFFIT_X);
/** One compressed file, which goes by the name that it has. */
export const isDiskDoublerFile = (content: ByteRange): boolean =>
  startsWith(content, '\xab', DISK_DOUBLER_FILE);
export const isDiskDoublerArchive = (content: ByteRange): boolean =>
  startsWith(content, 'D', DISK_DOUBLER_ARCHIVE);

const COMPACT = {
  header: 8,
  indexHeader: 7,
  folderFlag: 0x80,
  fileFields: 45,
  longestName: 63,
  search: 4096,
};

/** It has no magic number, so the first file in its index has to make sense. One that is cut short goes by its name. */
export function isCompactPro(content: ByteRange, name: string): boolean {
  if (content.length < COMPACT.header || byteAt(content, 0) !== 1 || byteAt(content, 1) !== 1) return false;
  if (/\.cpt$/i.test(name)) return true;
  const indexOffset = uint32At(readHead(content, COMPACT.header), 4);
  if (indexOffset < COMPACT.header || indexOffset >= content.length) return false;
  const index = bufferAt(content, indexOffset, COMPACT.search);
  for (let at = COMPACT.indexHeader + (index[COMPACT.indexHeader - 1] ?? 0); at < index.length;) {
    const flagged = index[at] ?? 0;
    const nameLength = flagged & ~COMPACT.folderFlag;
    if (nameLength === 0 || nameLength > COMPACT.longestName) return false;
    at += 1 + nameLength;
    if (flagged & COMPACT.folderFlag) at += 2;
    else
      return (
        at + COMPACT.fileFields <= index.length &&
        index[at] === 1 &&
        uint32At(index, at + 1) >= COMPACT.header &&
        uint32At(index, at + 1) <= indexOffset
      );
  }
  return false;
}
