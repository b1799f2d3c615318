import { FILLER_BYTES } from '../../../shared/formats/macbinary/filler';
import { type ByteRange, lazyRange, readBytes, sliceRange } from '../../../shared/model/bytes';

/** Shorter than `length` at the end of the content. */
export function bufferAt(content: ByteRange, position: number, length: number): Buffer {
  const bytes = readBytes(content, position, Math.max(0, Math.min(length, content.length - position)));
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Buffer's search, without the cost of making a Buffer. */
export function indexIn(bytes: Uint8Array, wanted: Uint8Array): number {
  return Buffer.prototype.indexOf.call(bytes, wanted);
}

/** Gives -1 at the end of the content. A byte that is in memory costs no copy. */
export function byteAt(content: ByteRange, position: number): number {
  return content.head?.[position] ?? bufferAt(content, position, 1)[0] ?? -1;
}

/** One character for each byte. */
export function textAt(content: ByteRange, position: number, length: number): string {
  return bufferAt(content, position, length).toString('latin1');
}

/** Undefined at the end of the content. */
export function littleUint32At(content: ByteRange, position: number): number | undefined {
  const bytes = bufferAt(content, position, 4);
  return bytes.length === 4 ? bytes.readUInt32LE(0) : undefined;
}

/** @deprecated Use `littleUint32At`. */
export { littleUint32At as uint32At };

/** Two headers of a tar, a short pax record between them, and the first bytes of the member. */
const WINDOW = 2048;

/** For walking through headers: short reads that lie close together cost one system call. */
export function withReadAhead(content: ByteRange): ByteRange {
  if (content.bytes) return content;
  const window = new Uint8Array(WINDOW);
  let [start, end] = [0, 0];
  const read = (target: Uint8Array, position: number): void => {
    if (target.length > WINDOW) return content.readInto(target, position);
    if (position < start || position + target.length > end) {
      start = position;
      end = Math.min(position + WINDOW, content.length);
      content.readInto(end - start < WINDOW ? window.subarray(0, end - start) : window, start);
    }
    target.set(window.subarray(position - start, position - start + target.length));
  };
  return lazyRange(content.length, read, content.head);
}

/** The same content, with its first bytes in memory. */
export function withHead(content: ByteRange, length: number): ByteRange {
  const head = bufferAt(content, 0, length);
  return lazyRange(content.length, (target, position) => content.readInto(target, position), head);
}

/** Shorter than `length` at the end of the content. */
export function rangeAt(content: ByteRange, position: number, length: number): ByteRange {
  return sliceRange(content, position, Math.max(0, Math.min(length, content.length - position)));
}

/** Without the bytes at its end that may be the padding of a transfer or a tape. */
export function unpaddedLength(content: ByteRange): number {
  for (let end = content.length; end > 0;) {
    const tail = bufferAt(content, Math.max(0, end - WINDOW), Math.min(end, WINDOW));
    for (const byte of Uint8Array.from(tail).reverse()) {
      if (!FILLER_BYTES.includes(byte)) return end;
      end--;
    }
  }
  return 0;
}
