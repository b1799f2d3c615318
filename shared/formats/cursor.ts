import { int32At, uint16At } from '../model/bytes';
import { TwoforkError } from '../model/errors';

export function damaged(message: string): TwoforkError {
  return new TwoforkError('damaged', message, 'Get another copy.');
}

export function unsupported(message: string): TwoforkError {
  return new TwoforkError('unsupported', message, 'Open it in an emulator.');
}

/** Reads big-endian fields one after another, and refuses to pass the end. */
export class Cursor {
  constructor(
    readonly bytes: Uint8Array,
    public position = 0,
  ) {}

  get left(): number {
    return this.bytes.length - this.position;
  }

  /** Returns where the skipped bytes start. */
  skip(length: number): number {
    if (length < 0 || length > this.left) throw damaged('It is cut short.');
    return (this.position += length) - length;
  }

  /** Shares memory with the whole. */
  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.position);
  }

  uint8(): number {
    return this.bytes[this.skip(1)] as number;
  }

  int8(): number {
    return (this.uint8() << 24) >> 24;
  }

  uint16(): number {
    return uint16At(this.bytes, this.skip(2));
  }

  int16(): number {
    return (this.uint16() << 16) >> 16;
  }

  int32(): number {
    return int32At(this.bytes, this.skip(4));
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  /** A length byte, then that many bytes. */
  pascal(): Uint8Array {
    return this.take(this.uint8());
  }
}
