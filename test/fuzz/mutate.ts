import { pick, type Random, randomBytes } from './random';

const EDGES = [
  0, 1, 2, 0x1a, 0x7f, 0x80, 0x90, 0xff, 0x100, 0x7fff, 0x8000, 0xffff, 0x7fffffff, 0x80000000, 0xffffffff,
];

type Mutation = (bytes: Buffer, at: number, random: Random, donor: Uint8Array) => Buffer;

/** Lengths, counts and offsets are where parsers go wrong, so whole integers are changed, in either byte order. */
function changeInteger(change: (value: number, bytes: Buffer, random: Random) => number): Mutation {
  return (bytes, at, random) => {
    const width = pick(random, [1, 2, 4]);
    const order = pick(random, ['BE', 'BE', 'LE'] as const);
    if (at + width > bytes.length) return bytes;
    const value = change(bytes[`readUInt${order}`](at, width), bytes, random);
    bytes[`writeUInt${order}`]((value >>> 0) % 256 ** width, at, width);
    return bytes;
  };
}

const splice = (bytes: Buffer, at: number, removed: number, added: Uint8Array) =>
  Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);

function pieceOf(bytes: Uint8Array, random: Random) {
  const start = random(bytes.length);
  return bytes.subarray(start, start + 1 + random(pick(random, [4, 12, 200])));
}

const MUTATIONS: Mutation[] = [
  changeInteger((value, _, random) => value ^ (1 << random(8))),
  changeInteger((value, _, random) => value + random(33) - 16),
  changeInteger((_value, _, random) => pick(random, EDGES)),
  changeInteger((_, bytes, random) => random(bytes.length + 2)),
  (bytes, at) => bytes.subarray(0, at),
  (bytes, at, random) => splice(bytes, at, 1 + random(16), Buffer.alloc(0)),
  (bytes, at, random) => splice(bytes, at, 0, randomBytes(random, 1 + random(16))),
  (bytes, at, random, donor) => splice(bytes, at, 0, pieceOf(donor, random)),
  (bytes, at, random) => {
    const piece = pieceOf(bytes, random);
    return splice(bytes, at, piece.length, piece);
  },
  (bytes, at, random) => bytes.fill(pick(random, [0, 0xff]), at, Math.min(bytes.length, at + 1 + random(32))),
];

/** One of the seeds with a few changes. Half of them fall near an end, where headers and indexes lie. */
export function mutate(seeds: readonly Uint8Array[], random: Random): Buffer {
  let bytes: Buffer = Buffer.from(pick(random, seeds));
  for (let count = pick(random, [1, 1, 1, 2, 3, 8]); count > 0; count--) {
    const near = random(Math.min(bytes.length, 160));
    const at = pick(random, [
      near,
      Math.max(0, bytes.length - 1 - near),
      random(bytes.length),
      random(bytes.length),
    ]);
    bytes = pick(random, MUTATIONS)(bytes, at, random, pick(random, seeds));
  }
  return bytes;
}
