// LZFSE: a series of blocks, each stored, in LZVN, or entropy coded.
import { asciiText } from '../../model/bytes';
import { copyLiterals, copyMatch } from '../disk/chunks';
import { littleAt } from '../disk/numbers';
import { BackwardBits, bitsAt, decodeFrequencies, StateTable } from './entropy';
import { expandLzvn } from './lzvn';

/** In bits from the block's start. */
const HEADER = {
  literalCount: 64,
  literalPayload: 84,
  matchCount: 104,
  literalEndBits: 124,
  literalStates: 128,
  matchPayload: 168,
  matchEndBits: 188,
  states: 224,
};
const HEADER_LENGTH_AT = 24;
const FREQUENCIES_AT = 32;
const LITERAL_SYMBOLS = 256;
const LITERAL_STATES = 1024;
const STATE_BITS = 10;

/** A value is its symbol's base, plus extra bits. Each base follows the last value of the symbol before. */
function valueCode(
  extraBits: number[],
  states: number,
): { extraBits: number[]; bases: number[]; states: number } {
  let end = 0;
  return { extraBits, bases: extraBits.map((bits) => (end += 1 << bits) - (1 << bits)), states };
}

const SMALL_VALUES = Array<number>(16).fill(0);
/** The count of literals before a match, its length and its distance, in the order in which they are stored. */
const VALUE_CODES = [
  valueCode([...SMALL_VALUES, 2, 3, 5, 8], 64),
  valueCode([...SMALL_VALUES, 3, 5, 8, 11], 64),
  valueCode(
    Array.from({ length: 64 }, (_, symbol) => symbol >> 2),
    256,
  ),
];
const SYMBOLS = VALUE_CODES.reduce((sum, { bases }) => sum + bases.length, LITERAL_SYMBOLS);

/** Four states take turns. */
function decodeLiterals(block: Uint8Array, frequencies: number[], bits: BackwardBits): Uint8Array {
  const table = new StateTable(frequencies, LITERAL_STATES);
  const states = [0, 1, 2, 3].map((turn) =>
    bitsAt(block, HEADER.literalStates + turn * STATE_BITS, STATE_BITS),
  );
  const literals = new Uint8Array(bitsAt(block, HEADER.literalCount, 20));
  for (let index = 0; index < literals.length; index++) {
    const state = states[index & 3] as number;
    literals[index] = table.symbolOf(state);
    states[index & 3] = table.after(state, bits);
  }
  return literals;
}

/** Fills `output` from `made` on, and returns the block's length. */
function expandCodedBlock(block: Uint8Array, output: Uint8Array, made: number): number {
  const headerLength = littleAt(block, HEADER_LENGTH_AT, 4);
  const literalsEnd = headerLength + bitsAt(block, HEADER.literalPayload, 20);
  const end = literalsEnd + bitsAt(block, HEADER.matchPayload, 20);
  if (headerLength < FREQUENCIES_AT || end > block.length)
    throw new RangeError('The LZFSE block ends early.');
  const bitsBefore = (byte: number, field: number): BackwardBits =>
    new BackwardBits(block, 8 * byte + bitsAt(block, field, 3) - 7);

  const frequencies = decodeFrequencies(block.subarray(FREQUENCIES_AT, headerLength), SYMBOLS);
  const bits = bitsBefore(end, HEADER.matchEndBits);
  const [nextCount, nextLength, nextDistance] = VALUE_CODES.map(({ extraBits, bases, states }, index) => {
    const table = new StateTable(frequencies.splice(0, bases.length), states);
    let state = bitsAt(block, HEADER.states + index * STATE_BITS, STATE_BITS);
    return (): number => {
      const symbol = table.symbolOf(state);
      state = table.after(state, bits);
      return (bases[symbol] as number) + bits.take(extraBits[symbol] as number);
    };
  }) as [() => number, () => number, () => number];
  const literals = decodeLiterals(block, frequencies, bitsBefore(literalsEnd, HEADER.literalEndBits));

  for (let left = bitsAt(block, HEADER.matchCount, 20), used = 0, distance = 0; left > 0; left--) {
    const count = nextCount();
    const length = nextLength();
    distance = nextDistance() || distance;
    copyLiterals(output, made, literals, used, count);
    used += count;
    if (length > 0) copyMatch(output, made + count, distance, length);
    made += count + length;
  }
  if (made !== output.length) throw new RangeError('The LZFSE block is shorter than it says.');
  return end;
}

/** Returns how many bytes it has made, and throws at damage. */
export function expandLzfse(input: Uint8Array, output: Uint8Array): number {
  for (let block = input, made = 0; ;) {
    const magic = asciiText(block.subarray(0, 4));
    if (magic === 'bvx$') return made;
    const length = littleAt(block, 4, 4);
    if (length === 0 || made + length > output.length)
      throw new RangeError('The LZFSE block has a wrong length.');
    const target = output.subarray(0, made + length);
    let end: number;
    if (magic === 'bvx2') end = expandCodedBlock(block, target, made);
    else if (magic === 'bvx-') {
      copyLiterals(target, made, block, 8, length);
      end = 8 + length;
    } else if (magic === 'bvxn') {
      end = 12 + littleAt(block, 8, 4);
      if (expandLzvn(block.subarray(12, end), target, made) !== target.length)
        throw new RangeError('The LZVN block is shorter than it says.');
    } else throw new RangeError('The LZFSE stream has an unknown block.');
    made += length;
    block = block.subarray(end);
  }
}
