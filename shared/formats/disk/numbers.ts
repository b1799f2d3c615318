// The wide and the little-endian numbers that only disks have.
import { uint32At } from '../../model/bytes';

/** Inexact past 2^53, which no sound field reaches. */
export function uint64At(bytes: Uint8Array, at: number): number {
  return uint32At(bytes, at) * 2 ** 32 + uint32At(bytes, at + 4);
}

/** Bytes past the end count as zeros. */
export function littleAt(bytes: Uint8Array, at: number, width: number): number {
  let value = 0;
  while (width-- > 0) value = value * 256 + (bytes[at + width] ?? 0);
  return value;
}

/** Lone surrogates become U+FFFD, since elsewhere they stand for raw bytes. */
export function utf16Text(bytes: Uint8Array, isLittleEndian = false): string {
  const high = isLittleEndian ? 1 : 0;
  let text = '';
  for (let at = 0; at + 1 < bytes.length; at += 2)
    text += String.fromCharCode(((bytes[at + high] as number) << 8) | (bytes[at + 1 - high] as number));
  return text.isWellFormed() ? text : text.toWellFormed();
}
