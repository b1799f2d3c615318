import { type Entry as ZipRecord, fromRandomAccessReaderPromise, RandomAccessReader } from 'yauzl';
import type { ByteRange } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { MAX_UINT32 } from '../../../../shared/model/limits';
import { errorCode } from '../../../platform/files';
import { bufferAt } from '../buffers';
import { checkMemberCount } from '../limits';
import { CENTRAL_HEADER_LENGTH, END_RECORD_LENGTH, SIGNATURE } from './records';
import { unwrapRecords, WRAP } from './wrapped-sizes';

export { bufferAt };

/** Room for the longest comment. */
const END_WINDOW = END_RECORD_LENGTH + 0xffff;

class RangeReader extends RandomAccessReader {
  constructor(private readonly content: ByteRange) {
    super();
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    callback: (error: Error | null, bytesRead?: number) => void,
  ): void {
    try {
      process.nextTick(callback, null, bufferAt(this.content, position, length).copy(buffer, offset));
    } catch (error) {
      process.nextTick(callback, error);
    }
  }
}

export interface EndRecord {
  offset: number;
  /** The archive's length without the padding of a transfer, which yauzl would refuse. */
  length: number;
  indexLength: number;
  hasComment: boolean;
}

export function findEnd(content: ByteRange): EndRecord | undefined {
  const start = Math.max(0, content.length - END_WINDOW);
  const tail = bufferAt(content, start, END_WINDOW);
  for (let at = tail.length - END_RECORD_LENGTH; at >= 0; at--) {
    if (tail.readUInt32LE(at) !== SIGNATURE.end) continue;
    const length = start + at + END_RECORD_LENGTH + tail.readUInt16LE(at + 20);
    if (length <= content.length)
      return {
        offset: start + at,
        length,
        indexLength: tail.readUInt32LE(at + 12),
        hasComment: tail.readUInt16LE(at + 20) > 0,
      };
  }
  return undefined;
}

export function hasComments(content: ByteRange, records: readonly ZipRecord[]): boolean {
  return (
    findEnd(content)?.hasComment === true || records.some(({ fileCommentLength }) => fileCommentLength > 0)
  );
}

/** What the record takes up in the index. */
export function lengthInIndex(record: ZipRecord): number {
  return CENTRAL_HEADER_LENGTH + record.fileNameLength + record.extraFieldLength + record.fileCommentLength;
}

/** The central directory's records, or what is wrong with it. */
export async function readIndex(
  content: ByteRange,
  checkpoint: () => void,
): Promise<ZipRecord[] | { fault: string }> {
  const end = findEnd(content);
  if (!end) return { fault: 'is cut short before the end of its index' };
  try {
    const options = { decodeStrings: false, validateEntrySizes: false };
    const archive = await fromRandomAccessReaderPromise(new RangeReader(content), end.length, options);
    checkMemberCount(archive.entryCount);
    const indexStart = end.offset - end.indexLength;
    const cursor = archive as unknown as { readEntryCursor: number };
    const isWrapped = indexStart >= WRAP && indexStart % WRAP === cursor.readEntryCursor;
    if (isWrapped) cursor.readEntryCursor = indexStart;
    const records: ZipRecord[] = [];
    let unread = end.indexLength === MAX_UINT32 ? 0 : end.indexLength;
    // Archive Utility lets the count wrap around at 65,536, so the index's length decides.
    const expectMore = (): void => {
      if (unread > 0 && archive.entryCount === records.length) archive.entryCount++;
    };
    expectMore();
    for await (const record of archive.eachEntry()) {
      checkpoint();
      checkMemberCount(records.push(record));
      unread -= lengthInIndex(record);
      expectMore();
    }
    if (isWrapped) unwrapRecords(records, content, indexStart);
    return records.length > 0 ? records : { fault: 'has an index that lists none of its members' };
  } catch (error) {
    if (error instanceof TwoforkError || errorCode(error)) throw error;
    return { fault: `has a broken index (${(error as Error).message})` };
  }
}
