// Reads a member where it lies in its container.
import { type ByteRange, EMPTY_RANGE, sliceRange } from '../../../shared/model/bytes';
import { type Damage, type Failure, TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import type { MacMetadata } from '../../../shared/model/mac-file';
import type { OpenFile } from '../../platform/files';
import type { HostInfo } from '../host-info';
import { type BorrowedFile, borrowFile, returnFile } from './borrowed-files';
import { joinRanges, type Piece, rangeOfPiece } from './pieces';
import { rangeOfPacked } from './zip/packed';

/** The bytes that a container's members count their extents in. They all share one of these. */
export interface Origin {
  /** The outermost container, as it was when it was listed. */
  file: { path: string; ino: number; size: number; mtimeMs: number };
  /** From the outside in: each is made of pieces of the one before it. */
  layers: Piece[][];
  /** The attributes that mark the container as a download. They pass to each member that has none of its own. */
  marks?: Map<string, Uint8Array>;
}

/** A Mac file's metadata, less its attributes: a container can record those for a plain file too. */
export interface MemberMetadata extends Pick<MacMetadata, 'entries' | 'dialect'> {
  resourceFork?: Piece[];
}

/** What a container says of one member. */
export interface MemberData {
  /** Missing for a folder that the container does not list, and that only its members' paths imply. */
  origin?: Origin;
  /** The data fork. A folder has none, and a link's is its target. */
  content?: Piece[];
  /** If this is set, even to empty metadata, the member is a Mac file. */
  mac?: MemberMetadata;
  /** Extended attributes, by their macOS names. */
  attributes?: Map<string, Piece[]>;
  /** The creation date and lock that the archive records. The file's own header wins over them. */
  hostInfo?: HostInfo;
  modifiedMs?: number;
  mode?: number;
  /** Members that are hard links to one file have the same `id`. */
  hardLink?: { id: number; names: number };
  /** It is a whole file: neither its name nor its content makes it a sidecar or AppleSingle. */
  literal?: boolean;
  /** When there is any, the content is only what was readable. */
  damage?: Damage[];
  /** For example, the loss of something that the container records of it. */
  notices?: Notice[];
  /** Nothing of it can be read, not even by salvage. */
  error?: Failure;
}

/** Turns pieces into bytes. The files that it opens stay open until `close`. */
export class PieceReader {
  /** What reading has shown to be wrong. */
  readonly damage: Damage[] = [];
  private readonly files: BorrowedFile[] = [];

  /** `container` is asked for only when a piece lies in it. */
  rangeOf(pieces: readonly Piece[], container: () => ByteRange): ByteRange {
    if (pieces.length === 1) return this.rangeOfOne(pieces[0] as Piece, container);
    let within: ByteRange | undefined;
    return joinRanges(pieces.map((piece) => this.rangeOfOne(piece, () => (within ??= container()))));
  }

  /** The pieces lie in the layer before this `depth`. */
  rangeIn(origin: Origin, pieces: readonly Piece[], depth = origin.layers.length): ByteRange {
    return this.rangeOf(pieces, () =>
      depth > 0
        ? this.rangeIn(origin, origin.layers[depth - 1] as Piece[], depth - 1)
        : this.outermost(origin.file),
    );
  }

  close(): void {
    while (this.files.length > 0) returnFile(this.files.pop() as BorrowedFile);
  }

  private rangeOfOne(piece: Piece, container: () => ByteRange): ByteRange {
    if ('file' in piece) return sliceRange(this.open(piece.file).content, piece.offset, piece.length);
    if (!('offset' in piece)) return rangeOfPiece(EMPTY_RANGE, piece);
    return 'packedLength' in piece
      ? rangeOfPacked(container(), piece, this.damage)
      : rangeOfPiece(container(), piece);
  }

  private outermost({ path, ino, size, mtimeMs }: Origin['file']): ByteRange {
    const isSame = ({ stats }: OpenFile): boolean =>
      stats.ino === ino && stats.size === size && stats.mtimeMs === mtimeMs;
    const file = this.open(path, isSame);
    if (isSame(file)) return file.content;
    throw new TwoforkError('source-changed', 'Its container has changed since it was opened.');
  }

  private open(path: string, suits?: (file: OpenFile) => boolean): BorrowedFile {
    let file = this.files.find((each) => each.path === path);
    if (!file) this.files.push((file = borrowFile(path, suits)));
    return file;
  }
}
