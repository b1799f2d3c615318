import zlib from 'node:zlib';
import CRC32 from 'crc-32';

export function crc32(bytes: Uint8Array, earlier = 0): number {
  if (bytes.length === 0) return earlier;
  // Node has its own, several times faster, from version 20.15.
  const native = (zlib as Partial<typeof zlib>).crc32;
  return native ? native(bytes, earlier) : CRC32.buf(bytes, earlier) >>> 0;
}
