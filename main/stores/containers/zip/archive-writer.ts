// yazl is not used: it refuses the name "A:B", which is how Finder's "A/B" lies on disk, turns "\" into
// "/", and cannot write a name that is not UTF-8.
import fs from 'node:fs';
import { constants, deflateRawSync } from 'node:zlib';
import { type ByteRange, chunksOf, readBytes } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { MAX_UINT32 } from '../../../../shared/model/limits';
import { counted, encodeRawName, hasRawBytes } from '../../../../shared/model/text';
import { isAscii } from '../../../../shared/naming/rule-set';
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
  type WrittenMember,
} from './records';

/** Deflating can add a little, and the local header is written before the packed size is known. */
const WIDE_FROM = MAX_UINT32 - 16 * 1024 * 1024;

/** On a short text this level takes about half the usual one's time, and its result is 1% longer. */
const SHORT = { bytes: 32 * 1024, level: 4 };

/** Its mode has the file type's bits. */
export interface Status {
  mode: number;
  mtimeMs: number;
}

/** A member from its local header to the end of its data, and what the index needs to say of it. */
export interface EncodedMember {
  member: WrittenMember;
  bytes: Uint8Array;
}

function memberFor(path: string, { mode, mtimeMs }: Status, { length }: ByteRange): WrittenMember {
  const isDeflated = length > 0 && (mode & FILE_TYPE.mask) === FILE_TYPE.file;
  const isUtf8 = !isAscii(path) && !hasRawBytes(path);
  return {
    name: encodeRawName(path),
    flags: (isDeflated ? FLAG.descriptor : 0) | (isUtf8 ? FLAG.utf8 : 0),
    method: isDeflated ? METHOD.deflated : METHOD.stored,
    modifiedMs: mtimeMs,
    mode,
    wide: length >= WIDE_FROM,
    crc: 0,
    packedSize: 0,
    size: 0,
    offset: 0,
  };
}

/** Fills in the member's checksum and sizes as it goes. Each chunk is deflated alone and ends on a byte, so they join into one stream. */
function* bytesOf(
  member: WrittenMember,
  content: ByteRange,
  mayShrink = (): boolean => true,
): Generator<Uint8Array> {
  if (member.method === METHOD.stored) {
    const bytes = readBytes(content);
    member.crc = crc32(bytes);
    member.size = member.packedSize = bytes.length;
    return yield Buffer.concat([localHeader(member), bytes]);
  }
  const level = content.length <= SHORT.bytes ? SHORT.level : constants.Z_DEFAULT_COMPRESSION;
  yield localHeader(member);
  for (const chunk of chunksOf(content)) {
    member.crc = crc32(chunk, member.crc);
    member.size += chunk.length;
    const packed = deflateRawSync(chunk, {
      level: mayShrink() ? level : constants.Z_NO_COMPRESSION,
      finishFlush: member.size === content.length ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    });
    member.packedSize += packed.length;
    yield packed;
  }
  yield dataDescriptor(member);
}

export function encodeMember(path: string, status: Status, content: ByteRange): EncodedMember {
  const member = memberFor(path, status, content);
  return { bytes: Buffer.concat([...bytesOf(member, content)]), member };
}

export class ZipWriter {
  private readonly index: Buffer[] = [];
  private written = 0;
  private expanded = 0;
  /** Set once bytes have been taken back, after which the file's own position lies past its end. */
  private wasCutBack = false;

  constructor(
    private readonly fd: number,
    private readonly checkpoint: () => void,
  ) {}

  /**
   * Yields how much of the content each block has taken. A folder's path ends in a slash, and a link's content is
   * its target.
   */
  *stream(path: string, status: Status, content: ByteRange): Generator<number> {
    const member = { ...memberFor(path, status, content), offset: this.written };
    // Gigabytes of zeros would otherwise shrink into an archive that opens only where there is much room.
    const mayShrink = (): boolean => this.expanded + member.size <= allowedExpansion(this.written);
    let taken = 0;
    for (const bytes of bytesOf(member, content, mayShrink)) {
      this.write(bytes);
      yield member.size - taken;
      taken = member.size;
    }
    this.list(member);
  }

  append(members: readonly EncodedMember[]): void {
    let offset = this.written;
    for (const { member, bytes } of members) {
      this.list({ ...member, offset });
      offset += bytes.length;
    }
    this.write(Buffer.concat(members.map(({ bytes }) => bytes)));
  }

  /** The function that it returns takes back all that was written after this call. */
  mark(): () => void {
    const { written, expanded } = this;
    const count = this.index.length;
    return () => {
      fs.ftruncateSync(this.fd, written);
      Object.assign(this, { written, expanded, wasCutBack: true });
      this.index.length = count;
    };
  }

  finish(): void {
    const index = Buffer.concat(this.index);
    this.write(Buffer.concat([index, endRecords(this.index.length, this.written, index.length)]));
  }

  private list(member: WrittenMember): void {
    if (this.index.length === CONTAINER_LIMITS.members) {
      const message = `The archive would hold more than ${counted(CONTAINER_LIMITS.members, 'member')}.`;
      throw new TwoforkError('too-large', message, 'Make an archive of each folder inside it.');
    }
    this.expanded += member.size;
    this.index.push(centralHeader(member));
  }

  private write(bytes: Uint8Array): void {
    this.checkpoint();
    for (let done = 0; done < bytes.length;)
      done += fs.writeSync(
        this.fd,
        bytes,
        done,
        bytes.length - done,
        this.wasCutBack ? this.written + done : null,
      );
    this.written += bytes.length;
  }
}
