// The three general compressors, as far as recognising needs them.
import zlib from 'node:zlib';
import { type ByteRange, joinBytes, NO_BYTES, readHead } from '../../../../shared/model/bytes';
import { bufferAt, byteAt, textAt } from '../buffers';
import { expandBzip2 } from '../bzip2';
import { expandXz } from '../xz';

export type Compression = 'gzip' | 'bzip2' | 'xz';

const MAGIC = { gzip: /^\x1f\x8b\x08/, bzip2: /^BZh[1-9]1AY&SY/, xz: /^\xfd7zXZ\0/ };
const BY_FIRST_BYTE: Record<number, Compression> = { 0x1f: 'gzip', 0x42: 'bzip2', 0xfd: 'xz' };
const SUFFIX = /(?<=.)\.(t?)(gz|bz2?|xz)$/i;
/** Enough for a volume descriptor at 32 KiB, and for all of an Apple II floppy, which is known by its length. */
const START = 256 * 1024;

export const EXPANDERS = { bzip2: expandBzip2, xz: expandXz };

export function compressionOf(content: ByteRange): Compression | undefined {
  const compression = BY_FIRST_BYTE[byteAt(content, 0)];
  return compression && MAGIC[compression].test(textAt(content, 0, 10)) ? compression : undefined;
}

export function nameInside(name: string): string {
  return name.replace(SUFFIX, (_, isTar: string) => (isTar ? '.tar' : ''));
}

/** zlib gives nothing unless all that it is asked for is sound and fits, so less is tried until it does. */
function gunzippedStart(content: ByteRange): Uint8Array {
  const options = { finishFlush: zlib.constants.Z_SYNC_FLUSH, maxOutputLength: 16 * START };
  for (let length = Math.min(START, content.length); length > 0; length = (3 * length) >> 2) {
    try {
      return zlib.gunzipSync(readHead(content, length), options);
    } catch {
      // Tried again with less.
    }
  }
  return NO_BYTES;
}

/** At least the first 256 KiB, where that much is readable. */
export function expandedStart(content: ByteRange, compression: Compression): Uint8Array {
  if (compression === 'gzip') return gunzippedStart(content);
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    EXPANDERS[compression](content, (chunk) => {
      chunks.push(chunk.slice());
      if ((length += chunk.length) >= START) throw new RangeError('That is enough.');
    });
  } catch {
    // What came before the damage, or before the stop, is all that is wanted.
  }
  return joinBytes(chunks);
}

const BZIP2_END = (0x177245385090).toString(2).padStart(48, '0');

/** Whether the stream's closing mark is there. That of bzip2 need not start at a byte's edge. */
export function isClosed(content: ByteRange, compression: keyof typeof EXPANDERS): boolean {
  const tail = bufferAt(content, Math.max(0, content.length - 1024), 1024);
  if (compression === 'xz') return /YZ\0*$/.test(tail.toString('latin1'));
  return Array.from(tail, (byte) => byte.toString(2).padStart(8, '0'))
    .join('')
    .includes(BZIP2_END);
}
