import zlib from 'node:zlib';
import { type ByteRange, hasBytesAt, readHead, startOf } from '../../../shared/model/bytes';

const MAGIC = Uint8Array.of(0x1f, 0x8b, 0x08);
const LEAST_TRIED = 512;

export function isGzip(content: ByteRange): boolean {
  return hasBytesAt(startOf(content, MAGIC.length), 0, MAGIC);
}

/** What its first `length` bytes expand to. */
export function gunzippedStart(content: ByteRange, length: number): Buffer | undefined {
  try {
    return zlib.gunzipSync(readHead(content, length), { finishFlush: zlib.constants.Z_SYNC_FLUSH });
  } catch {
    // Less of it may stop short of the damage.
    return length > LEAST_TRIED ? gunzippedStart(content, length / 2) : undefined;
  }
}
