/** A run of bytes that is read on demand, so a fork of any size costs no memory. */
export interface ByteRange {
  readonly length: number;
  /** Set when the bytes are in memory already. */
  readonly bytes?: Uint8Array;
  /** Fills all of `target` from `position`, or throws. */
  readInto(target: Uint8Array, position: number): void;
}

const CHUNK_LENGTH = 256 * 1024;

class MemoryRange implements ByteRange {
  readonly length: number;

  constructor(readonly bytes: Uint8Array) {
    this.length = bytes.length;
  }

  readInto(target: Uint8Array, position: number): void {
    checkBounds(this, position, target.length);
    target.set(this.bytes.subarray(position, position + target.length));
  }
}

const SLAB_LENGTH = 64 * 1024;
let slab = new ArrayBuffer(SLAB_LENGTH);
let slabUsed = 0;

/** Zeroed bytes. Short runs share a buffer, since making one for each is most of the cost of a header. */
export function allocateBytes(length: number): Uint8Array {
  if (length > SLAB_LENGTH / 16) return new Uint8Array(length);
  if (slabUsed + length > SLAB_LENGTH) {
    slab = new ArrayBuffer(SLAB_LENGTH);
    slabUsed = 0;
  }
  const bytes = new Uint8Array(slab, slabUsed, length);
  slabUsed += (length + 7) & ~7;
  return bytes;
}

export const NO_BYTES: Uint8Array = new Uint8Array(0);
export const EMPTY_RANGE: ByteRange = new MemoryRange(NO_BYTES);

function checkBounds(range: ByteRange, position: number, length: number): void {
  if (position < 0 || length < 0 || position + length > range.length) {
    throw new RangeError(`Bytes ${position} to ${position + length} are outside a range of ${range.length}`);
  }
}

export function rangeOf(bytes: Uint8Array): ByteRange {
  return new MemoryRange(bytes);
}

export function sliceRange(range: ByteRange, start: number, length = range.length - start): ByteRange {
  if (length === 0) return EMPTY_RANGE;
  checkBounds(range, start, length);
  if (range.bytes) return rangeOf(range.bytes.subarray(start, start + length));
  return { length, readInto: (target, position) => range.readInto(target, start + position) };
}

/** The result may share memory with the range: do not change it. */
export function readBytes(range: ByteRange, position = 0, length = range.length - position): Uint8Array {
  if (length === 0) return NO_BYTES;
  checkBounds(range, position, length);
  if (range.bytes) return range.bytes.subarray(position, position + length);
  const target = allocateBytes(length);
  range.readInto(target, position);
  return target;
}

/** The first `length` bytes, or all of a shorter range. */
export function readHead(range: ByteRange, length: number): Uint8Array {
  return readBytes(range, 0, Math.min(length, range.length));
}

/** Each chunk is valid only until the next one is asked for. */
export function* chunksOf(range: ByteRange): Generator<Uint8Array> {
  if (range.bytes) {
    if (range.length > 0) yield range.bytes;
    return;
  }
  const buffer = new Uint8Array(Math.min(CHUNK_LENGTH, range.length));
  for (let position = 0; position < range.length; position += buffer.length) {
    const chunk = buffer.subarray(0, Math.min(buffer.length, range.length - position));
    range.readInto(chunk, position);
    yield chunk;
  }
}

export function totalLength(parts: Iterable<{ length: number }>): number {
  let total = 0;
  for (const part of parts) total += part.length;
  return total;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = allocateBytes(totalLength(parts));
  let position = 0;
  for (const part of parts) {
    joined.set(part, position);
    position += part.length;
  }
  return joined;
}

export function sameBytes(left: Uint8Array, right: Uint8Array): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

export function isAllZero(bytes: Uint8Array): boolean {
  for (let index = 0; index < bytes.length; index++) if (bytes[index] !== 0) return false;
  return true;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** One byte for each character, for magic numbers and other fixed ASCII. */
export function asciiBytes(text: string): Uint8Array {
  const bytes = allocateBytes(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** The inverse of `asciiBytes`; bytes above 127 become the code points of the same value. */
export function asciiText(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 4096) {
    text += Reflect.apply(
      String.fromCharCode,
      undefined,
      bytes.length > 4096 ? bytes.subarray(start, start + 4096) : bytes,
    );
  }
  return text;
}

export function hasBytesAt(bytes: Uint8Array, position: number, expected: Uint8Array): boolean {
  for (let index = 0; index < expected.length; index++)
    if (bytes[position + index] !== expected[index]) return false;
  return true;
}

export function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function isAscii(bytes: Uint8Array): boolean {
  for (let index = 0; index < bytes.length; index++) if ((bytes[index] as number) >= 0x80) return false;
  return true;
}
