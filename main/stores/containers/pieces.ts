// Where the bytes of a container's member lie, as plain data that can pass between threads.
import { type ByteRange, lazyRange, rangeOf, sliceRange } from '../../../shared/model/bytes';
import { joinRanges } from '../../../shared/model/join-ranges';
import { type ChunkTable, rangeOfChunks } from './disks/chunks/read';

export { joinRanges };

/** A run of the container's bytes. */
export interface Extent {
  offset: number;
  length: number;
}

/** `length` bytes in all, `size` from each sector. Sectors start `stride` apart. */
export interface Sectors extends Extent {
  size: number;
  stride: number;
}

/** A run of a temporary file, for what cannot be read in place. */
export interface Spooled extends Extent {
  file: string;
}

/** A zip member: `length` bytes, once `packedLength` bytes of the container have been expanded. */
export interface Packed extends Extent {
  packedLength: number;
  deflated: boolean;
  /** Given for a small member, which is checked each time that it is opened. A large one has been checked. */
  crc?: number;
}

/** A run of what a table of chunks expands to. */
export interface Chunked extends Extent {
  table: ChunkTable;
  /** What the table's offsets count in, if not the whole container. */
  store?: (Uint8Array | Extent | Zeros)[];
}

/** A hole in a sparse file. */
export interface Zeros {
  zeros: true;
  length: number;
}

/** Bytes are given in full. Every piece's `length` is what it adds to the content. */
export type Piece = Uint8Array | Extent | Sectors | Spooled | Packed | Chunked | Zeros;

/** A run of the content that these pieces make. Neither sectors nor packed pieces can be cut. */
export function slicePieces(pieces: readonly Piece[], start: number, length = Infinity): Piece[] {
  let position = 0;
  return pieces.flatMap((piece): Piece[] => {
    const from = Math.max(0, start - position);
    const to = Math.min(piece.length, start + length - position);
    position += piece.length;
    if (from >= to) return [];
    if (piece instanceof Uint8Array) return [piece.subarray(from, to)];
    return [{ ...piece, ...('offset' in piece && { offset: piece.offset + from }), length: to - from }];
  });
}

/** The payloads of the sectors, as one run. */
export function rangeOfSectors(container: ByteRange, { offset, length, size, stride }: Sectors): ByteRange {
  const rawAt = (position: number): number =>
    offset + Math.floor(position / size) * stride + (position % size);
  return lazyRange(length, (target, position) => {
    const start = rawAt(position);
    const raw = new Uint8Array(rawAt(position + target.length - 1) + 1 - start);
    container.readInto(raw, start);
    for (let done = 0; done < target.length;) {
      const from = rawAt(position + done) - start;
      const count = Math.min(size - ((position + done) % size), target.length - done);
      target.set(raw.subarray(from, from + count), done);
      done += count;
    }
  });
}

/** For pieces that lie in the container itself, or are given in full. */
export function rangeOfPiece(container: ByteRange, piece: Exclude<Piece, Spooled | Packed>): ByteRange {
  if (piece instanceof Uint8Array) return rangeOf(piece);
  if ('zeros' in piece) return lazyRange(piece.length, (target) => void target.fill(0));
  if ('table' in piece) {
    const store = piece.store ? rangeOfPieces(container, piece.store) : container;
    return sliceRange(rangeOfChunks(store, piece.table), piece.offset, piece.length);
  }
  return 'stride' in piece
    ? rangeOfSectors(container, piece)
    : sliceRange(container, piece.offset, piece.length);
}

export function rangeOfPieces(
  container: ByteRange,
  pieces: readonly Exclude<Piece, Spooled | Packed>[],
): ByteRange {
  return joinRanges(pieces.map((piece) => rangeOfPiece(container, piece)));
}
