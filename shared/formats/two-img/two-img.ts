// The Apple II's 2IMG: a header, then a disk in either order of sectors.
import { asciiBytes, hasBytesAt, readBytes } from '../../model/bytes';
import { decodeMacRoman } from '../../model/text';
import { type Envelope, PAGE } from '../disk/disk';
import { littleAt } from '../disk/numbers';
import { hasDosOrder, inBlockOrder } from '../prodos/dos-order';
import { UNREAD } from '../unread-disks/unread-disks';
import { BLOCK } from '../volume/volume';

const MAGIC = asciiBytes('2IMG');
const AT = { headerLength: 8, blocks: 20, data: 24, dataLength: 28, comment: 32, commentLength: 36 };
/** Early programs state 52 for 64. */
const HEADER_LENGTHS = [64, 52];

export const twoImg: Envelope = ({ content, head }) => {
  if (!hasBytesAt(head, 0, MAGIC) || !HEADER_LENGTHS.includes(littleAt(head, AT.headerLength, 2)))
    return undefined;
  const spanOf = (at: number, length: number): { offset: number; length: number } => {
    const offset = Math.min(littleAt(head, at, 4), content.length);
    return { offset, length: Math.min(length, content.length - offset) };
  };
  // One emulator leaves the length at zero, and gives only the count of blocks.
  const data = spanOf(AT.data, littleAt(head, AT.dataLength, 4) || littleAt(head, AT.blocks, 4) * BLOCK);
  const comment = spanOf(AT.comment, Math.min(PAGE, littleAt(head, AT.commentLength, 4)));
  const notes = (): string[] =>
    comment.length > 0
      ? [`The image has a comment: ${decodeMacRoman(readBytes(content, comment.offset, comment.length))}`]
      : [];
  // The order that the header states is not used, since the disk itself shows it.
  const parts = hasDosOrder(head.subarray(data.offset)) ? inBlockOrder(data) : [data];
  return { title: '2IMG', parts, ifEmpty: UNREAD.appleII, notes };
};
