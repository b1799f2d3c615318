// Finder long wrote no Zip64, so in a large archive each size and offset keeps only its low 32 bits.
import type { Entry as ZipRecord } from 'yauzl';
import type { ByteRange } from '../../../../shared/model/bytes';
import { littleUint32At } from '../buffers';
import { DEFLATE_RATIO } from '../limits';
import { EXTRA, LOCAL_HEADER_LENGTH, METHOD, SIGNATURE } from './records';

export const WRAP = 2 ** 32;

/** Gives the records their whole offsets and packed sizes. Finder's index lists members in the order of the file. */
export function unwrapRecords(records: readonly ZipRecord[], content: ByteRange, indexStart: number): void {
  let reached = 0;
  let previous: ZipRecord | undefined;
  const startNextAt = (offset: number): void => {
    if (!previous) return;
    const hidden = Math.max(0, Math.floor((offset - reached) / WRAP)) * WRAP;
    previous.compressedSize += hidden;
    if (previous.compressionMethod === METHOD.stored) previous.uncompressedSize += hidden;
  };
  for (const record of records) {
    const low = record.relativeOffsetOfLocalHeader;
    const first = low + Math.max(0, Math.ceil((reached - low) / WRAP)) * WRAP;
    let offset = first;
    while (offset < indexStart && littleUint32At(content, offset) !== SIGNATURE.local) offset += WRAP;
    record.relativeOffsetOfLocalHeader = offset < indexStart ? offset : first;
    startNextAt(record.relativeOffsetOfLocalHeader);
    reached = record.relativeOffsetOfLocalHeader + LOCAL_HEADER_LENGTH + record.compressedSize;
    previous = record;
  }
  startNextAt(indexStart);
}

/** Only expanding such a member shows its size, even in an archive that is itself small. */
export function mayHaveWrappedSize({ compressionMethod, compressedSize, extraFields }: ZipRecord): boolean {
  return (
    compressionMethod === METHOD.deflated &&
    compressedSize * DEFLATE_RATIO >= WRAP &&
    !extraFields.some(({ id }) => id === EXTRA.zip64)
  );
}
