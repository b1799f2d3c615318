// Writes LZFSE, which no installed tool does. Its only matches are runs of the byte before.
import { little, lzvnOf } from './hfs-plus-image.mjs';

/** Bits, lowest first, from `[value, count]` pairs. */
function packBits(fields) {
  const bytes = [];
  let length = 0;
  for (const [value, count] of fields)
    for (let bit = 0; bit < count; bit++, length++)
      bytes[length >> 3] |= ((value >> bit) & 1) << (length & 7);
  return { bytes: Buffer.from(bytes), endBits: 7 - (-length & 7) };
}

/** Every symbol gets a state, and the states that are left go to the first few, in uneven shares. */
function coder(symbols, states) {
  let left = states - symbols;
  const frequencies = Array.from({ length: symbols }, (_, symbol) => {
    const share = symbol === symbols - 1 ? left : Math.ceil(left / 3);
    left -= share;
    return 1 + share;
  });
  let first = 0;
  const firsts = frequencies.map((frequency) => (first += frequency) - frequency);
  /** Gives the state that holds `symbol` and leads to `next`, and adds the bits that lead there. */
  const before = (symbol, next, fields) => {
    let count = 0;
    while ((next + states) >> count >= 2 * frequencies[symbol]) count++;
    fields.push([next, count]);
    return firsts[symbol] + ((next + states) >> count) - frequencies[symbol];
  };
  return { frequencies, before };
}

const frequencyCode = (value) =>
  value < 2
    ? [value << 1, 2]
    : value < 4
      ? [1 | ((value - 2) << 2), 3]
      : value < 8
        ? [3 | ((value - 4) << 3), 5]
        : value < 24
          ? [7 | ((value - 8) << 4), 8]
          : [15 | ((value - 24) << 4), 14];

/** A count of literals or a length of 15 or less is its own symbol. 16 to 19 literals share one, with two more bits. */
function codedBlock(bytes) {
  const [literals, matches] = [[], []];
  for (let at = 0; at < bytes.length;) {
    const count = Math.min(1 + (matches.length % 19), bytes.length - at);
    literals.push(...bytes.subarray(at, (at += count)));
    let length = 0;
    for (; length < 15 && bytes[at] === bytes[at - 1]; at++) length++;
    matches.push([count, length]);
  }
  while (literals.length % 4) literals.push(0);
  const coders = [coder(20, 64), coder(20, 64), coder(64, 256), coder(256, 1024)];
  const [literalStates, states, literalFields, fields] = [
    [0, 0, 0, 0],
    [0, 0, 0],
    [],
    [
      [0, 32],
      [0, 32],
    ],
  ];
  // The decoder reads from the end, so everything is written in reverse.
  for (let at = literals.length - 1; at >= 0; at--)
    literalStates[at % 4] = coders[3].before(literals[at], literalStates[at % 4], literalFields);
  for (const [index, [count, length]] of [...matches.entries()].reverse()) {
    states[2] = coders[2].before(index === 0 ? 1 : 0, states[2], fields);
    states[1] = coders[1].before(length, states[1], fields);
    if (count >= 16) fields.push([count - 16, 2]);
    states[0] = coders[0].before(Math.min(count, 16), states[0], fields);
  }
  const [first, second] = [packBits(literalFields), packBits(fields)];
  const table = packBits(coders.flatMap(({ frequencies }) => frequencies.map(frequencyCode))).bytes;
  const header = packBits([
    ...[literals.length, first.bytes.length, matches.length].map((count) => [count, 20]),
    [first.endBits, 4],
    ...literalStates.map((state) => [state, 10]),
    [second.bytes.length, 20],
    [second.endBits, 4],
    [32 + table.length, 32],
    ...states.map((state) => [state, 10]),
  ]);
  return ['bvx2', little(bytes.length), header.bytes, table, first.bytes, second.bytes];
}

/** Short input goes into an LZVN block, as with Apple's encoder. */
export function lzfseOf(bytes) {
  const parts = [];
  for (let at = 0; at < bytes.length; at += 30_000) {
    const plain = bytes.subarray(at, at + 30_000);
    const packed = plain.length < 4096 && lzvnOf(plain);
    parts.push(
      ...(packed ? ['bvxn', little(plain.length), little(packed.length), packed] : codedBlock(plain)),
    );
  }
  return Buffer.concat([...parts, 'bvx$'].map((part) => Buffer.from(part)));
}
