// ShrinkIt's compression. Each 4 KiB has its runs shortened, and then goes through LZW, where that helps.
import { type ByteRange, readBytes, readHead } from '../../model/bytes';
import { littleAt } from '../disk/numbers';
import { crc16 } from '../macbinary/crc16';

const CHUNK = 4096;
/** A header, and a code of 12 bits for each byte. */
const LONGEST_PACKED_CHUNK = 8 + 1.5 * CHUNK;
const CLEAR = 0x100;
const FIRST_FREE = 0x101;
const WIDEST = 12;
const CODES = 1 << WIDEST;
const NONE = -1;
const USES_LZW = 0x8000;
const LENGTH_BITS = 0x1fff;

/** The strings that the codes stand for: each is an earlier string and one more byte. */
class Dictionary {
  private readonly prefixes = new Uint16Array(CODES);
  private readonly lastBytes = Uint8Array.from({ length: CODES }, (_, code) => code);
  private readonly firstBytes = this.lastBytes.slice();
  private readonly lengths = new Uint16Array(CODES).fill(1);
  private free = FIRST_FREE;
  private previous = NONE;

  clear(): void {
    this.free = FIRST_FREE;
    this.previous = NONE;
  }

  /** Fills `output`, and returns how many bytes of `input` that took. */
  expand(input: Uint8Array, output: Uint8Array): number {
    const { prefixes, lastBytes, lengths } = this;
    let bit = 0;
    for (let filled = 0; filled < output.length;) {
      // The codes widen one string before they have to.
      const width = Math.min(WIDEST, 32 - Math.clz32(this.free + 1));
      const first = bit >> 3;
      const bits = (input[first] ?? 0) | ((input[first + 1] ?? 0) << 8) | ((input[first + 2] ?? 0) << 16);
      const code = (bits >> (bit & 7)) & ((1 << width) - 1);
      if ((bit += width) > 8 * input.length) throw new Error('The LZW data ends early.');
      if (code === CLEAR) {
        this.clear();
        continue;
      }
      this.learn(code);
      const end = filled + (lengths[code] as number);
      if (end > output.length) throw new Error('An LZW string passes the end of its chunk.');
      for (let at = end - 1, part = code; at >= filled; at--, part = prefixes[part] as number)
        output[at] = lastBytes[part] as number;
      filled = end;
    }
    return Math.ceil(bit / 8);
  }

  /** Adds the string before, with the first byte of this one. That may be the very string that is being added. */
  private learn(code: number): void {
    const { previous, free, firstBytes } = this;
    if (code > (previous === NONE ? 0xff : free)) throw new Error('An LZW code is not defined.');
    this.previous = code;
    if (previous === NONE || free === CODES) return;
    this.prefixes[free] = previous;
    this.lengths[free] = (this.lengths[previous] as number) + 1;
    firstBytes[free] = firstBytes[previous] as number;
    this.lastBytes[free] = firstBytes[code] as number;
    this.free++;
  }
}

/** A run is the marker, the byte, and its count less one. */
function expandRuns(input: Uint8Array, marker: number, output: Uint8Array): Uint8Array {
  let [at, filled] = [0, 0];
  while (at < input.length) {
    const byte = input[at++] as number;
    if (byte !== marker) output[filled++] = byte;
    else output.fill(input[at++] ?? 0, filled, (filled += (input[at++] ?? 0) + 1));
  }
  if (filled !== CHUNK || at !== input.length) throw new Error('The runs do not fill their chunk.');
  return output;
}

/** Returns whether LZW/1's own checksum holds; LZW/2 has none. Throws at damage, or at an early end. */
export function expandLzw(
  packed: ByteRange,
  form: 1 | 2,
  length: number,
  write: (bytes: Uint8Array) => void,
): boolean {
  const header = readHead(packed, form === 1 ? 4 : 2);
  const marker = header.at(-1) ?? 0;
  const dictionary = new Dictionary();
  const [shortened, whole] = [new Uint8Array(CHUNK), new Uint8Array(CHUNK)];
  let crc = 0;
  for (let position = header.length, left = length; left > 0; left -= CHUNK) {
    const input = readBytes(packed, position, Math.min(LONGEST_PACKED_CHUNK, packed.length - position));
    const first = littleAt(input, 0, 2);
    const usesLzw = form === 1 ? input[2] !== 0 : (first & USES_LZW) !== 0;
    // LZW/2 also states the packed length, which one Mac program writes in the wrong byte order.
    const start = form === 1 ? 3 : usesLzw ? 4 : 2;
    const count = first & LENGTH_BITS;
    if (count === 0 || count > CHUNK) throw new Error('A chunk has an impossible length.');
    if (form === 1 || !usesLzw) dictionary.clear();
    const runs = usesLzw ? shortened.subarray(0, count) : input.subarray(start, start + count);
    if (runs.length < count) throw new Error('A chunk ends early.');
    position += start + (usesLzw ? dictionary.expand(input.subarray(start), runs) : count);
    const chunk = count === CHUNK ? runs : expandRuns(runs, marker, whole);
    // It covers the zeros that fill the last chunk too.
    if (form === 1) crc = crc16(chunk, crc);
    write(chunk.subarray(0, left));
  }
  return form === 2 || crc === littleAt(header, 0, 2);
}
