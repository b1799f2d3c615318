// The finite state entropy coding in LZFSE's compressed blocks.

/** Up to 25 bits, counted from the lowest bit of the first byte. */
export function bitsAt(bytes: Uint8Array, position: number, count: number): number {
  const at = position >> 3;
  const word =
    (bytes[at] as number) |
    ((bytes[at + 1] as number) << 8) |
    ((bytes[at + 2] as number) << 16) |
    ((bytes[at + 3] as number) << 24);
  return (word >>> (position & 7)) & ((1 << count) - 1);
}

/** Reads bits from the end of a payload towards its start, the reverse of how they were written. */
export class BackwardBits {
  constructor(
    private readonly bytes: Uint8Array,
    private position: number,
  ) {}

  take(count: number): number {
    if ((this.position -= count) < 0) throw new RangeError('The LZFSE block runs out of bits.');
    return bitsAt(this.bytes, this.position, count);
  }
}

/** A frequency's code starts with up to four ones, which choose its row: bits of prefix, bits of value, least value. */
const FREQUENCY_CODES = [
  [1, 1, 0],
  [2, 1, 2],
  [3, 2, 4],
  [4, 4, 8],
  [4, 10, 24],
] as const;

/** How often each of `count` symbols occurs. */
export function decodeFrequencies(bytes: Uint8Array, count: number): number[] {
  let position = 0;
  return Array.from({ length: count }, () => {
    let ones = 0;
    while (ones < 4 && bitsAt(bytes, position + ones, 1) === 1) ones++;
    const [prefix, width, least] = FREQUENCY_CODES[ones as 0 | 1 | 2 | 3 | 4];
    position += prefix + width;
    return least + bitsAt(bytes, position - width, width);
  });
}

/** For each state: its symbol, and how the next state is made from a base and further bits. */
export class StateTable {
  private readonly symbols: Uint8Array;
  private readonly bitCounts: Uint8Array;
  private readonly bases: Uint16Array;

  constructor(frequencies: readonly number[], states: number) {
    this.symbols = new Uint8Array(states);
    this.bitCounts = new Uint8Array(states);
    this.bases = new Uint16Array(states);
    let state = 0;
    frequencies.forEach((frequency, symbol) => {
      if (state + frequency > states) throw new RangeError('The LZFSE block has too many states.');
      for (let rank = frequency; rank < 2 * frequency; rank++, state++) {
        const bitCount = Math.clz32(rank) - Math.clz32(states);
        this.symbols[state] = symbol;
        this.bitCounts[state] = bitCount;
        this.bases[state] = (rank << bitCount) - states;
      }
    });
  }

  symbolOf(state: number): number {
    return this.symbols[state] ?? 0;
  }

  after(state: number, bits: BackwardBits): number {
    return (this.bases[state] ?? 0) + bits.take(this.bitCounts[state] ?? 0);
  }
}
