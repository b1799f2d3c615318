// StuffIt X writes its structure as bits, the lowest of each byte first. NOTES.md gives the code for numbers.
import type { ByteRange } from '../../../../../shared/model/bytes';
import { unreadable } from '../../unreadable';

/** A longer number would not be exact. */
const LONGEST_NUMBER = 52;

export class BitReader {
  private readonly byte = new Uint8Array(1);
  private byteAt = -1;

  /** `position` counts bits. */
  constructor(
    private readonly content: ByteRange,
    public position = 0,
  ) {}

  /** The offset of the next byte that has not been touched. */
  get offset(): number {
    return Math.ceil(this.position / 8);
  }

  bit(): number {
    const at = Math.floor(this.position / 8);
    const shift = this.position % 8;
    this.skipBits(1);
    if (at !== this.byteAt) this.content.readInto(this.byte, (this.byteAt = at));
    return ((this.byte[0] as number) >> shift) & 1;
  }

  number(): number {
    let ones = 1;
    while (ones <= LONGEST_NUMBER && this.bit()) ones++;
    let value = 0;
    for (let place = 0; ones > 0; place++) {
      if (place === LONGEST_NUMBER) throw unreadable('A number in the archive is too long.');
      const bit = this.bit();
      value += bit * 2 ** place;
      ones -= bit;
    }
    return value - 1;
  }

  skipBits(count: number): void {
    this.position += count;
    if (this.offset > this.content.length) throw unreadable('The archive is cut short.');
  }

  align(): void {
    this.position = this.offset * 8;
  }

  /** Whole bytes start at a byte's edge. */
  skipBytes(count: number): void {
    this.align();
    this.skipBits(count * 8);
  }
}

export function bitsOfNumber(value: number): number[] {
  const digits = [...(value + 1).toString(2)].map(Number).reverse();
  return [...digits.filter(Boolean).slice(1), 0, ...digits];
}

/** The last byte is filled up with zeros. */
export function bytesOfBits(bits: readonly number[]): Uint8Array {
  return Uint8Array.from({ length: Math.ceil(bits.length / 8) }, (_, index) =>
    bits.slice(index * 8, index * 8 + 8).reduce((byte, bit, place) => byte | (bit << place), 0),
  );
}
