// Content that is stored in chunks, each of which can be expanded by itself: a DMG, a Disk Copy 6 image, or a
// compressed file on HFS+.

/** `lost` stands for a chunk that cannot be read. The `decmpfs` forms may be stored behind a marker byte. */
export type Codec =
  | 'zeros'
  | 'raw'
  | 'lost'
  | 'zlib'
  | 'bzip2'
  | 'xz'
  | 'adc'
  | 'lzfse'
  | 'decmpfs zlib'
  | 'decmpfs lzvn'
  | 'decmpfs lzfse'
  | 'decmpfs raw';

/** A compressed chunk is expanded in memory. Apple's programs write 1 MiB at most. */
const MAX_CHUNK_BYTES = 64 * 1024 * 1024;

/** Chunks follow each other without gaps. */
export interface Chunk {
  codec: Codec;
  /** Once it is expanded. */
  length: number;
  storedOffset: number;
  storedLength: number;
}

export function emptyChunk(codec: 'zeros' | 'lost', length: number): Chunk {
  return { codec, length, storedOffset: 0, storedLength: 0 };
}

/** The chunk, marked as lost if it cannot be what it claims in a store of this length. */
export function checkedChunk(chunk: Chunk, storeLength: number): Chunk {
  const { codec, length, storedOffset, storedLength } = chunk;
  if (codec === 'zeros') return chunk;
  const fits = codec === 'raw' ? storedLength >= length : Math.max(length, storedLength) <= MAX_CHUNK_BYTES;
  if (!fits || storedOffset + storedLength > storeLength) chunk.codec = 'lost';
  return chunk;
}

/** Repeats earlier output, as every codec of Apple's does. The two spans may overlap. */
export function copyMatch(output: Uint8Array, at: number, distance: number, length: number): void {
  if (distance < 1 || distance > at || at + length > output.length)
    throw new RangeError('A match reaches outside the output.');
  if (length > 32 && distance >= length) output.copyWithin(at, at - distance, at - distance + length);
  else if (distance === 1) output.fill(output[at - 1] as number, at, at + length);
  else for (const end = at + length; at < end; at++) output[at] = output[at - distance] as number;
}

export function copyLiterals(
  output: Uint8Array,
  at: number,
  input: Uint8Array,
  from: number,
  length: number,
): void {
  if (from + length > input.length || at + length > output.length)
    throw new RangeError('Literal bytes reach outside the input or the output.');
  for (const end = at + length; at < end;) output[at++] = input[from++] as number;
}
