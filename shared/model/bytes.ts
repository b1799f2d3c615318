/** A run of bytes that is read on demand, so a fork of any size costs no memory. */
export interface ByteRange {
  readonly length: number;
  /** Set when the bytes are in memory already. */
  readonly bytes?: Uint8Array;
  /** Its first bytes, as many as are in memory. */
  readonly head?: Uint8Array;
  /** Fills all of `target` from `position`, or throws. */
  readInto(target: Uint8Array, position: number): void;
}

const CHUNK_LENGTH = 128 * 1024;

/** One class for every range that a conversion meets, which keeps the code that reads them fast. */
class Range implements ByteRange {
  readonly length: number;
  readonly bytes: Uint8Array | undefined;
  readonly head: Uint8Array;
  private readonly read: ByteRange['readInto'] | undefined;

  constructor(length: number, head: Uint8Array, read?: ByteRange['readInto']) {
    this.length = length;
    this.bytes = read ? undefined : head;
    this.head = head;
    this.read = read;
  }

  readInto(target: Uint8Array, position: number): void {
    checkBounds(this, position, target.length);
    if (position + target.length > this.head.length) this.read?.(target, position);
    else target.set(this.head.subarray(position, position + target.length));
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

/**
 * Large allocations start 16 bytes into a page, and AMD processors copy from the start of a page to such an
 * address five times slower. Memory that files are read into starts this far in instead.
 */
export const READ_BUFFER_SKEW = 3056;

export function readBuffer(length: number): Uint8Array {
  return new Uint8Array(READ_BUFFER_SKEW + length).subarray(READ_BUFFER_SKEW);
}

export const NO_BYTES: Uint8Array = new Uint8Array(0);
export const EMPTY_RANGE: ByteRange = rangeOf(NO_BYTES);

function checkBounds(range: ByteRange, position: number, length: number): void {
  if (position < 0 || length < 0 || position + length > range.length) {
    throw new RangeError(`Bytes ${position} to ${position + length} are outside a range of ${range.length}`);
  }
}

export function rangeOf(bytes: Uint8Array): ByteRange {
  return new Range(bytes.length, bytes);
}

/** `read` fills all of its target or throws. `head` are first bytes that need no reading. */
export function lazyRange(length: number, read: ByteRange['readInto'], head = NO_BYTES): ByteRange {
  return new Range(length, head, read);
}

/** Undefined unless all of these bytes are in memory. */
function heldBytes(range: ByteRange, start: number, length: number): Uint8Array | undefined {
  checkBounds(range, start, length);
  const held = range.head ?? range.bytes;
  if (held === undefined || start + length > held.length) return undefined;
  return length === held.length ? held : held.subarray(start, start + length);
}

export function sliceRange(range: ByteRange, start: number, length = range.length - start): ByteRange {
  if (length === 0) return EMPTY_RANGE;
  const held = heldBytes(range, start, length);
  return held ? rangeOf(held) : lazySlice(range, start, length);
}

function lazySlice(range: ByteRange, start: number, length: number): ByteRange {
  const head =
    range.head && start < range.head.length ? range.head.subarray(start, start + length) : NO_BYTES;
  return lazyRange(length, (target, position) => range.readInto(target, start + position), head);
}

/** The result may share memory with the range: do not change it. */
export function readBytes(range: ByteRange, position = 0, length = range.length - position): Uint8Array {
  if (length === 0) return NO_BYTES;
  const held = heldBytes(range, position, length);
  if (held) return held;
  const target = allocateBytes(length);
  range.readInto(target, position);
  return target;
}

/** The first `length` bytes, or all of a shorter range. */
export function readHead(range: ByteRange, length: number): Uint8Array {
  return readBytes(range, 0, Math.min(length, range.length));
}

/** Like `readHead`, but it may give more. Every file is held against each magic number, and a new view for each is slow. */
export function startOf(range: ByteRange, length: number): Uint8Array {
  const { head } = range;
  return head && (head.length >= length || head.length === range.length) ? head : readHead(range, length);
}

/** Each chunk is valid only until the next one is asked for. */
export function* chunksOf(range: ByteRange, into?: Uint8Array): Generator<Uint8Array> {
  if (range.bytes) {
    if (range.length > 0) yield range.bytes;
    return;
  }
  const buffer = into ?? readBuffer(Math.min(CHUNK_LENGTH, range.length));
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
  if (left === right) return true;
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

// Big-endian numbers, for the headers that every item has: making a DataView costs more than reading one.

export function uint16At(bytes: Uint8Array, at: number): number {
  return ((bytes[at] as number) << 8) | (bytes[at + 1] as number);
}

export function int32At(bytes: Uint8Array, at: number): number {
  return (uint16At(bytes, at) << 16) | uint16At(bytes, at + 2);
}

export function uint32At(bytes: Uint8Array, at: number): number {
  return int32At(bytes, at) >>> 0;
}

export function put16(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >> 8;
  bytes[at + 1] = value;
}

/** Signed or not. */
export function put32(bytes: Uint8Array, at: number, value: number): void {
  put16(bytes, at, value >> 16);
  put16(bytes, at + 2, value & 0xffff);
}

/** One byte for each character, for magic numbers and other fixed ASCII. */
export function asciiBytes(text: string): Uint8Array {
  const bytes = allocateBytes(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

const TEXT_RUN = 256;

/** The inverse of `asciiBytes`; bytes above 127 become the code points of the same value. */
export function asciiText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let text = '';
  // A long string that is built a character at a time takes many times its length in memory.
  let index = start;
  for (; index + TEXT_RUN <= end; index += TEXT_RUN)
    text += String.fromCharCode(...bytes.subarray(index, index + TEXT_RUN));
  for (; index < end; index++) text += String.fromCharCode(bytes[index] as number);
  return text;
}

export function hasBytesAt(bytes: Uint8Array, position: number, expected: Uint8Array): boolean {
  if (position + expected.length > bytes.length) return expected.length === 0;
  for (let index = 0; index < expected.length; index++)
    if (bytes[position + index] !== expected[index]) return false;
  return true;
}

export function hasAnyAt(bytes: Uint8Array, position: number, choices: readonly Uint8Array[]): boolean {
  for (const expected of choices) if (hasBytesAt(bytes, position, expected)) return true;
  return false;
}

export function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function isAscii(bytes: Uint8Array): boolean {
  for (let index = 0; index < bytes.length; index++) if ((bytes[index] as number) >= 0x80) return false;
  return true;
}
