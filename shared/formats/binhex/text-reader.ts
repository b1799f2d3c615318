import { asciiBytes, type ByteRange, hasBytesAt, NO_BYTES, readBytes } from '../../model/bytes';
import { ALPHABET, CARRIAGE_RETURN, COLON, LINE_FEED, RUN_MARKER } from './alphabet';
import { findBytes } from './find-bytes';

const END = -1;
const BLANK = 64;
const FOREIGN = 65;
const VALUES = new Uint8Array(256).fill(FOREIGN);
ALPHABET.forEach((character, value) => (VALUES[character] = value));
for (const character of [0x09, 0x20, LINE_FEED, CARRIAGE_RETURN]) VALUES[character] = BLANK;

const FIRST_BUFFER = 1024;
const LAST_BUFFER = 256 * 1024;

/** Usenet postings came in parts: this line ends one, and a line of three dashes starts the next. */
const END_OF_PART = asciiBytes('--- end of part');
const DASH = 0x2d;
const DASHES = asciiBytes('---');

const isLineEnd = (byte: number | undefined): boolean => byte === LINE_FEED || byte === CARRIAGE_RETURN;

/** Turns the text after the opening colon into the bytes it stands for, runs expanded. */
export class TextReader {
  /** Set when reading stopped at a character that BinHex does not use. */
  foreignAt: number | undefined;
  private buffer = NO_BYTES;
  private index = 0;
  private ended = false;
  private bits = 0;
  private bitCount = 0;
  private previous = 0;
  private repeats = 0;

  constructor(
    private readonly text: ByteRange,
    private bufferStart: number,
  ) {}

  get position(): number {
    return this.bufferStart + this.index;
  }

  /** Fills `target`, and returns the filled part: less than all only where the text ends. */
  read(target: Uint8Array): Uint8Array {
    let filled = 0;
    while (filled < target.length) {
      if (this.repeats > 0) {
        const count = Math.min(this.repeats, target.length - filled);
        target.fill(this.previous, filled, filled + count);
        filled += count;
        this.repeats -= count;
        continue;
      }
      const byte = this.nextByte();
      const count = byte === RUN_MARKER ? this.nextByte() : 0;
      if (byte === END || count === END) break;
      if (count > 0) this.repeats = count - 1;
      else target[filled++] = this.previous = byte;
    }
    return target.subarray(0, filled);
  }

  private nextByte(): number {
    while (this.bitCount < 8) {
      if (this.index === this.buffer.length && !this.refill()) return END;
      const character = this.buffer[this.index++] ?? 0;
      const value = VALUES[character] ?? FOREIGN;
      if (value < BLANK) {
        this.bits = ((this.bits & 0xff) << 6) | value;
        this.bitCount += 6;
      } else if (value === FOREIGN) {
        if (character !== COLON) this.foreignAt = this.position - 1;
        this.ended = true;
        this.moveTo(this.position);
      } else if (this.index === this.buffer.length || this.buffer[this.index] === DASH) this.skipPartBreak();
    }
    this.bitCount -= 8;
    return (this.bits >> this.bitCount) & 0xff;
  }

  private moveTo(position: number): void {
    this.bufferStart = position;
    this.buffer = NO_BYTES;
    this.index = 0;
  }

  private refill(): boolean {
    const wanted = Math.min(LAST_BUFFER, Math.max(FIRST_BUFFER, this.buffer.length * 2));
    this.moveTo(this.position);
    if (!this.ended) this.buffer = this.peek(this.position, wanted);
    return this.buffer.length > 0;
  }

  private peek(position: number, length: number): Uint8Array {
    return readBytes(this.text, position, Math.min(length, this.text.length - position));
  }

  private skipPartBreak(): void {
    if (!hasBytesAt(this.peek(this.position, END_OF_PART.length), 0, END_OF_PART)) return;
    let at = this.position;
    while ((at = findBytes(this.text, DASHES, at + DASHES.length)) >= 0) {
      const around = this.peek(at - 1, DASHES.length + 2);
      if (isLineEnd(around[0]) && isLineEnd(around[DASHES.length + 1])) break;
    }
    this.moveTo(at < 0 ? this.text.length : at + DASHES.length);
  }
}
