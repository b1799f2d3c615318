import { type ByteRange, chunksOf } from '../../model/bytes';

/** Zero, and the end-of-file mark with which XMODEM fills its last block. */
export const FILLER_BYTES = [0x00, 0x1a];

/** Whether the range holds only what a transfer pads a file with. */
export function isFiller(range: ByteRange): boolean {
  for (const chunk of chunksOf(range)) if (!chunk.every((byte) => FILLER_BYTES.includes(byte))) return false;
  return true;
}
