// The journal holds changes to the trees that may not have reached them yet. It is looked at, and never replayed.
import { type ByteRange, sameBytes, uint32At } from '../../model/bytes';
import { pageAt } from '../disk/disk';
import { uint64At } from '../disk/numbers';
import type { VolumeHeader } from './volume-header';

const INFO = { flags: 0, offset: 36 };
const FLAGS = { isOnVolume: 1, isUnused: 4 };
/** `JNLx`, in the byte order of the Mac that wrote it. */
const MAGICS = [0x4a4e4c78, 0x784c4e4a];
const HEADER = { start: 8, end: 16, after: 24 };

/** A sentence, if the catalog may be out of date. */
export function journalNote(
  volume: ByteRange,
  { journalInfoBlock, blockSize }: VolumeHeader,
): string | undefined {
  if (journalInfoBlock === undefined) return undefined;
  const info = pageAt(volume, journalInfoBlock * blockSize);
  const flags = uint32At(info, INFO.flags);
  if (flags & FLAGS.isUnused) return undefined;
  const header = flags & FLAGS.isOnVolume ? pageAt(volume, uint64At(info, INFO.offset)) : undefined;
  if (!header || !MAGICS.includes(uint32At(header, 0)))
    return "The volume's journal cannot be read, so its latest changes may be missing.";
  if (sameBytes(header.subarray(HEADER.start, HEADER.end), header.subarray(HEADER.end, HEADER.after)))
    return undefined;
  return "The volume's journal has not been replayed, so its latest changes may be missing. To apply them, mount a copy of the image on a Mac and eject it.";
}
