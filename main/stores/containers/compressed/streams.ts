// The three general compressors, as far as recognising needs them.
import { type ByteRange, joinBytes } from '../../../../shared/model/bytes';
import { bufferAt, byteAt, textAt, unpaddedLength } from '../buffers';
import { STREAM_CODECS } from './codecs';

export type Compression = 'gzip' | 'bzip2' | 'xz';

const MAGIC = { gzip: /^\x1f\x8b\x08/, bzip2: /^BZh[1-9]1AY&SY/, xz: /^\xfd7zXZ\0/ };
const BY_FIRST_BYTE: Record<number, Compression> = { 0x1f: 'gzip', 0x42: 'bzip2', 0xfd: 'xz' };
const SUFFIX = /(?<=.)\.(t?)(gz|bz2?|xz)$/i;
/** Enough for a volume descriptor at 32 KiB, and for all of an Apple II floppy, which is known by its length. */
export const START = 256 * 1024;

export function compressionOf(content: ByteRange): Compression | undefined {
  const compression = BY_FIRST_BYTE[byteAt(content, 0)];
  return compression && MAGIC[compression].test(textAt(content, 0, 10)) ? compression : undefined;
}

export function nameInside(name: string): string {
  return name.replace(SUFFIX, (_, isTar: string) => (isTar ? '.tar' : ''));
}

/** Advice for a form that is not read, when it lies in a stream. */
export function expandFirst(compression: Compression, advice: string): string {
  return `Expand it with "${compression} -dc FILE > IMAGE". ${advice}`;
}

/** At least the first 256 KiB, where that much is readable. */
export function expandedStart(content: ByteRange, compression: Compression): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    STREAM_CODECS[compression](content, (chunk) => {
      chunks.push(new Uint8Array(chunk));
      if ((length += chunk.length) >= START) throw new RangeError('That is enough.');
    });
  } catch {
    // What came before the damage, or before the stop, is all that is wanted.
  }
  return joinBytes(chunks);
}

const TAIL = 512;
const BZIP2_END = (0x177245385090).toString(2).padStart(48, '0');

/** Whether the stream's closing mark is there. That of bzip2 need not start at a byte's edge. */
export function isClosed(content: ByteRange, compression: 'bzip2' | 'xz'): boolean {
  const tail = bufferAt(content, Math.max(0, unpaddedLength(content) - TAIL), 2 * TAIL);
  if (compression === 'xz') return /YZ[\0\x1a]*$/.test(tail.toString('latin1'));
  return Array.from(tail, (byte) => byte.toString(2).padStart(8, '0'))
    .join('')
    .includes(BZIP2_END);
}
