// Holds what has to be decoded to be read: a little in memory, and the rest in one temporary file.
import fs from 'node:fs';
import { join } from 'node:path';
import { type ByteRange, EMPTY_RANGE, isAllZero, lazyRange, sliceRange } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { close, createNew, readFully, writeFully } from '../../platform/files';
import type { Handle } from '../../platform/platform';
import { freeBytes } from './free-room';
import { CONTAINER_LIMITS } from './limits';
import type { Decoded, Scratch } from './listing';
import { joinRanges, type Piece, rangeOfPiece, slicePieces, type Spooled, type Zeros } from './pieces';

const LEAST_HOLE = 32 * 1024;

export interface MemoryAllowance {
  /** The most that one run of decoded bytes may keep there. */
  each: number;
  /** How much memory is left for all the runs together. */
  left: number;
}

class Run implements Decoded {
  length = 0;
  private written: (Uint8Array | Spooled | Zeros)[] = [];

  constructor(private readonly space: ScratchSpace) {}

  write(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    this.length += chunk.length;
    const piece = this.space.keep(chunk, this.length);
    const last = this.written.at(-1);
    const continues =
      last && 'file' in last && 'file' in piece
        ? last.offset + last.length === piece.offset
        : last && 'zeros' in last && 'zeros' in piece;
    if (last && continues)
      this.written[this.written.length - 1] = {
        ...(last as Spooled | Zeros),
        length: last.length + piece.length,
      };
    else this.written.push(piece);
  }

  overwriteStart(bytes: Uint8Array): void {
    this.written = [
      new Uint8Array(bytes),
      ...(slicePieces(this.written, bytes.length) as typeof this.written),
    ];
  }

  async read<Result>(use: (content: ByteRange) => Result | Promise<Result>): Promise<Result> {
    return use(joinRanges(this.written.map((piece) => this.space.rangeOf(piece))));
  }

  pieces(): Piece[] {
    return [...this.written];
  }

  finish(modifiedMs: number, mode: number): ReturnType<Decoded['finish']> {
    return { content: this.pieces(), modifiedMs, mode };
  }
}

/** Serves one listing. The members read its file by its path, so that outlasts `close`. */
export class ScratchSpace implements Scratch {
  private file: Handle | undefined;
  private fileLength = 0;
  private room: number | undefined;

  /** `spool` gives a private folder, and is called only once one is needed. */
  constructor(
    private readonly spool: () => string,
    private readonly memory: MemoryAllowance,
    private readonly checkpoint: () => void,
  ) {}

  create(): Decoded {
    return new Run(this);
  }

  folder(): string {
    return fs.mkdtempSync(join(this.spool(), 'part-'));
  }

  /** `runLength` includes the chunk. */
  keep(chunk: Uint8Array, runLength: number): Uint8Array | Spooled | Zeros {
    this.checkpoint();
    // Most of a compressed disk image is often blank.
    if (chunk.length >= LEAST_HOLE && isAllZero(chunk)) return { zeros: true, length: chunk.length };
    if (runLength <= this.memory.each && chunk.length <= this.memory.left) {
      this.memory.left -= chunk.length;
      return new Uint8Array(chunk);
    }
    this.file ??= createNew(join(this.spool(), Math.random().toString(36).slice(2)));
    this.checkRoom(this.file, this.fileLength + chunk.length);
    writeFully(this.file.fd, chunk);
    return {
      file: this.file.path,
      offset: (this.fileLength += chunk.length) - chunk.length,
      length: chunk.length,
    };
  }

  rangeOf(piece: Uint8Array | Spooled | Zeros): ByteRange {
    if (!('file' in piece)) return rangeOfPiece(EMPTY_RANGE, piece);
    const whole = lazyRange(this.fileLength, (target, position) =>
      readFully(this.file?.fd ?? -1, target, position),
    );
    return sliceRange(whole, piece.offset, piece.length);
  }

  private checkRoom({ path }: Handle, length: number): void {
    if (
      length <= CONTAINER_LIMITS.freeExpansion ||
      length <= (this.room ??= (this.fileLength + freeBytes(path)) / 2)
    )
      return;
    const advice = 'Free some room there, or set TWOFORK_HOME to a folder on a larger disk.';
    throw new TwoforkError(
      'limit',
      "Expanding it would take more than half of the free room in Twofork's own folder.",
      advice,
    );
  }

  close(): void {
    if (this.file) close(this.file);
    this.file = undefined;
  }
}

export function decodedFrom(chunks: Iterable<Uint8Array>, scratch: Scratch): Decoded {
  const decoded = scratch.create();
  for (const chunk of chunks) decoded.write(chunk);
  return decoded;
}
