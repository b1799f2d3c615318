// yazl is not used: it refuses the name "A:B", which is how Finder's "A/B" lies on disk, turns "\" into
// "/", and cannot write a name that is not UTF-8.
import { constants, deflateRawSync } from 'node:zlib';
import { type ByteRange, chunksOf, readBytes } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { MAX_UINT32 } from '../../../../shared/model/limits';
import { counted, encodeRawName, hasRawBytes } from '../../../../shared/model/text';
import { isAscii } from '../../../../shared/naming/rule-set';
import { writeFully } from '../../../platform/files';
import { allowedExpansion, CONTAINER_LIMITS } from '../limits';
import { crc32 } from './crc32';
import {
  centralHeader,
  dataDescriptor,
  endRecords,
  FILE_TYPE,
  FLAG,
  localHeader,
  METHOD,
  type WrittenEntry,
} from './records';

/** Deflating can add a little, and the local header is written before the packed size is known. */
const WIDE_FROM = MAX_UINT32 - 16 * 1024 * 1024;

export class ZipWriter {
  private readonly index: Buffer[] = [];
  private written = 0;
  private expanded = 0;

  constructor(
    private readonly fd: number,
    private readonly checkpoint: () => void,
  ) {}

  /** A folder's path ends in a slash. A link's content is its target. */
  add(path: string, { mode, mtimeMs }: { mode: number; mtimeMs: number }, content: ByteRange): void {
    if (this.index.length === CONTAINER_LIMITS.members) {
      const message = `The archive would hold more than ${counted(CONTAINER_LIMITS.members, 'member')}.`;
      throw new TwoforkError('too-large', message, 'Make an archive of each folder inside it.');
    }
    const isDeflated = content.length > 0 && (mode & FILE_TYPE.mask) === FILE_TYPE.file;
    const isUtf8 = !isAscii(path) && !hasRawBytes(path);
    const entry: WrittenEntry = {
      name: encodeRawName(path),
      flags: (isDeflated ? FLAG.descriptor : 0) | (isUtf8 ? FLAG.utf8 : 0),
      method: isDeflated ? METHOD.deflated : METHOD.stored,
      modifiedMs: mtimeMs,
      mode,
      wide: content.length >= WIDE_FROM,
      crc: 0,
      packedSize: 0,
      size: 0,
      offset: this.written,
    };
    if (isDeflated) this.writeDeflated(entry, content);
    else this.writeStored(entry, readBytes(content));
    this.index.push(centralHeader(entry));
  }

  finish(): void {
    const start = this.written;
    for (const header of this.index) this.write(header);
    this.write(endRecords(this.index.length, start, this.written - start));
  }

  private write(bytes: Uint8Array): void {
    this.checkpoint();
    writeFully(this.fd, bytes);
    this.written += bytes.length;
  }

  private writeStored(entry: WrittenEntry, bytes: Uint8Array): void {
    entry.crc = crc32(bytes);
    entry.size = entry.packedSize = bytes.length;
    this.expanded += bytes.length;
    this.write(Buffer.concat([localHeader(entry), bytes]));
  }

  /** Each chunk is deflated alone and ends on a byte, so the pieces join into one stream. */
  private writeDeflated(entry: WrittenEntry, content: ByteRange): void {
    this.write(localHeader(entry));
    for (const chunk of chunksOf(content)) {
      entry.crc = crc32(chunk, entry.crc);
      entry.size += chunk.length;
      this.expanded += chunk.length;
      // Gigabytes of zeros would otherwise shrink into an archive that our own limit refuses.
      const mayShrink = this.expanded <= allowedExpansion(this.written);
      const packed = deflateRawSync(chunk, {
        level: mayShrink ? constants.Z_DEFAULT_COMPRESSION : constants.Z_NO_COMPRESSION,
        finishFlush: entry.size === content.length ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
      });
      entry.packedSize += packed.length;
      this.write(packed);
    }
    this.write(dataDescriptor(entry));
  }
}
