// Expands a thread that holds a fork or a disk, and checks it.
import { crc16 } from '../../../../shared/formats/macbinary/crc16';
import { expandLzw } from '../../../../shared/formats/nufx/lzw';
import type { Thread } from '../../../../shared/formats/nufx/records';
import { expandSqueezed } from '../../../../shared/formats/squeeze/squeeze';
import { type ByteRange, chunksOf } from '../../../../shared/model/bytes';
import { counted } from '../../../../shared/model/text';
import type { Expanded, Expander, Expansion } from '../apple-ii';
import { rangeAt } from '../buffers';
import { type Expand, STREAM_CODECS } from '../compressed/codecs';
import type { Piece } from '../pieces';

const METHOD = { stored: 0, squeeze: 1, lzw1: 2, lzw2: 3, compress12: 4, compress16: 5, zlib: 6, bzip2: 7 };
/** From this version of a record, each fork's thread has a checksum. */
const CHECKED_VERSION = 3;
const CRC_START = 0xffff;

type Decode = (packed: ByteRange, write: Parameters<Expansion>[0], length: number) => boolean;

/** For a codec that throws at every fault that it can see. */
const throwing =
  (expand: Expand): Decode =>
  (packed, write) => {
    expand(packed, write);
    return true;
  };

const DECODERS: Record<number, Decode> = {
  [METHOD.squeeze]: throwing(expandSqueezed),
  [METHOD.lzw1]: (packed, write, length) => expandLzw(packed, 1, length, write),
  [METHOD.lzw2]: (packed, write, length) => expandLzw(packed, 2, length, write),
  [METHOD.zlib]: throwing(STREAM_CODECS.zlib),
  [METHOD.bzip2]: throwing(STREAM_CODECS.bzip2),
};
const SELF_CHECKING = [METHOD.lzw1, METHOD.zlib, METHOD.bzip2];

export const isReadable = ({ method, length }: Thread): boolean =>
  length === 0 || method === METHOD.stored || method in DECODERS;

/** For a thread that is not readable. */
export function refusalOf({ method }: Thread): [message: string, advice: string] {
  return method === METHOD.compress12 || method === METHOD.compress16
    ? [
        "It is compressed with Unix's compress, which Twofork does not read.",
        'Unpack the archive with "nulib2 -xe", and convert the result with --decode-names naps.',
      ]
    : [
        `It is compressed by method ${method}, which Twofork does not know.`,
        'Copy it out with CiderPress II as AppleSingle, and convert that.',
      ];
}

export interface Fork {
  pieces: Piece[];
  /** A clause that follows the fork's name. */
  fault?: string;
  /** Damage to it would not have shown. */
  hasNoChecksum?: boolean;
}

export function readFork(archive: ByteRange, thread: Thread, version: number, expander: Expander): Fork {
  const { method, offset, length, packedLength } = thread;
  if (length === 0) return { pieces: [] };
  const decode = DECODERS[method];
  const packed = rangeAt(archive, offset, decode ? packedLength : Math.min(length, packedLength));
  let [crc, made] = [CRC_START, 0];
  let expanded: Expanded;
  if (decode)
    expanded = expander.expand((write) => {
      const take = (bytes: Uint8Array): void => {
        if ((made += bytes.length) > length) throw new RangeError('It is longer than its thread states.');
        crc = crc16(bytes, crc);
        write(bytes);
      };
      return decode(packed, take, length);
    });
  else {
    for (const chunk of chunksOf(packed)) crc = crc16(chunk, crc);
    expanded = {
      pieces: packed.length > 0 ? [{ offset, length: packed.length }] : [],
      length: packed.length,
    };
  }

  const { pieces, fault } = expanded;
  const readable = `${expanded.length} of its ${counted(length, 'byte')}`;
  if (fault === 'garbled' || expanded.length < length) {
    const isCut = offset + packedLength > archive.length;
    return { pieces, fault: `${isCut ? 'is cut short' : 'is garbled'} after ${readable}` };
  }
  if (fault || (version >= CHECKED_VERSION && crc !== thread.crc))
    return { pieces, fault: 'fails its checksum' };
  // Some programs give an older record a checksum too.
  return { pieces, hasNoChecksum: crc !== thread.crc && !SELF_CHECKING.includes(method) };
}
