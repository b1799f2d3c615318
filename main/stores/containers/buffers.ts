import { type ByteRange, readBytes } from '../../../shared/model/bytes';

/** Shorter than `length` at the end of the content. */
export function bufferAt(content: ByteRange, position: number, length: number): Buffer {
  const bytes = readBytes(content, position, Math.max(0, Math.min(length, content.length - position)));
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** One character for each byte. */
export function textAt(content: ByteRange, position: number, length: number): string {
  return bufferAt(content, position, length).toString('latin1');
}

/** Little-endian. Undefined at the end of the content. */
export function uint32At(content: ByteRange, position: number): number | undefined {
  const bytes = bufferAt(content, position, 4);
  return bytes.length === 4 ? bytes.readUInt32LE(0) : undefined;
}
