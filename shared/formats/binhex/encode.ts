import { asciiBytes, type ByteRange, chunksOf, rangeOf, viewOf } from '../../model/bytes';
import { crc16 } from '../macbinary/crc16';
import {
  ALPHABET,
  BANNER,
  COLON,
  HEADER_TAIL_LENGTH,
  KEPT_FINDER_BYTES,
  LINE_FEED,
  RUN_MARKER,
} from './alphabet';

const LINE_LENGTH = 64;
const MAX_RUN = 255;
/** A shorter run takes no more room spelled out. */
const MIN_RUN = 4;
const STEP = 64 * 1024;

/** Turns bytes into lines of text. Each result is valid only until the next call. */
class TextWriter {
  /** At worst every byte is the run marker, which doubles, and three bytes take four characters. */
  private readonly text = new Uint8Array(STEP * 3);
  private length = 0;
  /** The opening colon counts. */
  private column = 1;
  private bits = 0;
  private bitCount = 0;

  /** Takes at most `STEP` bytes. */
  write(bytes: Uint8Array): Uint8Array {
    this.length = 0;
    for (let index = 0; index < bytes.length;) {
      const byte = bytes[index] ?? 0;
      let run = 1;
      this.putByte(byte);
      // Decoders disagree about a run of the marker itself, so none is written.
      if (byte === RUN_MARKER) this.putByte(0);
      else while (run < MAX_RUN && index + run < bytes.length && bytes[index + run] === byte) run++;
      if (run >= MIN_RUN) {
        this.putByte(RUN_MARKER);
        this.putByte(run);
        index += run;
      } else index++;
    }
    return this.text.subarray(0, this.length);
  }

  finish(): Uint8Array {
    this.length = 0;
    if (this.bitCount > 0) this.putDigit(this.bits << (6 - this.bitCount));
    // The closing colon stays on the last line, even a full one.
    this.text.set([COLON, LINE_FEED], this.length);
    return this.text.subarray(0, this.length + 2);
  }

  private putByte(byte: number): void {
    this.bits = ((this.bits & 0xff) << 8) | byte;
    for (this.bitCount += 8; this.bitCount >= 6;) this.putDigit(this.bits >> (this.bitCount -= 6));
  }

  private putDigit(value: number): void {
    if (this.column === LINE_LENGTH) {
      this.text[this.length++] = LINE_FEED;
      this.column = 0;
    }
    this.text[this.length++] = ALPHABET[value & 0x3f] ?? 0;
    this.column++;
  }
}

/** Each chunk is valid only until the next one is asked for. */
export function* encodeBinHex(
  { name, finderInfo }: { name: Uint8Array; finderInfo: Uint8Array },
  dataFork: ByteRange,
  resourceFork: ByteRange,
): Generator<Uint8Array> {
  const header = new Uint8Array(1 + name.length + HEADER_TAIL_LENGTH);
  header.set([name.length, ...name, 0, ...finderInfo.subarray(0, KEPT_FINDER_BYTES)]);
  viewOf(header).setUint32(header.length - 8, dataFork.length);
  viewOf(header).setUint32(header.length - 4, resourceFork.length);

  yield asciiBytes(`${BANNER}\n:`);
  const writer = new TextWriter();
  for (const part of [rangeOf(header), dataFork, resourceFork]) {
    let crc = 0;
    for (const chunk of chunksOf(part)) {
      crc = crc16(chunk, crc);
      for (let at = 0; at < chunk.length; at += STEP) yield writer.write(chunk.subarray(at, at + STEP));
    }
    yield writer.write(Uint8Array.of(crc >> 8, crc & 0xff));
  }
  yield writer.finish();
}
