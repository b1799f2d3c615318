// How a container is recognised, and how it lists its members without unpacking them.
import type { AppleFileKind } from '../../../shared/formats/apple-file/layout';
import type { ByteRange } from '../../../shared/model/bytes';
import type { Notice } from '../../../shared/model/job';
import type { MacMetadata } from '../../../shared/model/mac-file';
import type { NameEncoding } from '../../../shared/model/options';
import type { MemberData } from './member-content';
import type { Piece } from './pieces';

/** Decoded bytes, which cannot be read in place. */
export interface Decoded {
  readonly length: number;
  /** The chunk is not kept. */
  write(chunk: Uint8Array): void;
  overwriteStart(bytes: Uint8Array): void;
  read<Result>(use: (content: ByteRange) => Result | Promise<Result>): Promise<Result>;
  pieces(): Piece[];
  /** Gives the fields of a member that has these bytes as its content. */
  finish(modifiedMs: number, mode: number): Pick<ListedMember, 'content' | 'modifiedMs' | 'mode'>;
}

export interface Scratch {
  create(): Decoded;
  /** A new, empty, private folder, which lasts as long as the members do. */
  folder(): string;
}

/** A container that is open. It may itself be a member of another. */
export interface ContainerSource {
  /** Its data fork. */
  content: ByteRange;
  /** The rest of it as a Mac file, in whatever form it came. Missing when it is read back as an output. */
  metadata?: MacMetadata;
  name: string;
  /** The container's own time and mode, for members that state none. */
  modifiedMs: number;
  mode: number;
  encoding: NameEncoding;
  /** The user has asked for whatever is readable of damaged members. */
  salvage?: boolean;
  scratch: Scratch;
  /** The free bytes where the members are going. */
  room?: () => number;
  /** Call it often. It waits while the job is paused, and throws once it is cancelled. */
  checkpoint: () => void;
}

/** What decoding needs of a source. */
export type Decoding = Omit<ContainerSource, 'content'>;

/** Extents count in the container's content, or in the listing's `view`, and must lie within it. */
export interface ListedMember extends Omit<MemberData, 'origin'> {
  /** The stored path, split at its separators. Untrusted: a segment may be `..` or hold anything. */
  segments: string[];
  kind: 'file' | 'folder' | 'link';
  /** What its first bytes say, if the listing had them at hand. It spares the pairing a read. */
  startsAs?: AppleFileKind | 'other';
}

/** What a container holds that its members do not bring along, so that they cannot replace it. */
export type Extra = 'text' | 'data' | 'metadata';

export interface Listing {
  members: ListedMember[];
  /** What the container expands to, if it is compressed as a whole. `view` and members then count in these bytes. */
  expanded?: Piece[];
  /** The pieces of the container that make up the bytes in which the members lie, if not all of it. */
  view?: Piece[];
  extras?: Extra[];
  /** The version of the container's format. */
  version?: string;
  /** Its members are whole Mac files, so no name is a sidecar's, and `.` is a name like any other. */
  literal?: boolean;
  /** The container's resource fork is part of its format, so it is not left behind. */
  usesResourceFork?: boolean;
  /** About the container as a whole. */
  notices?: Notice[];
}

export interface ContainerReader {
  /** Throws `TwoforkError` when the container as a whole cannot be read. */
  list(source: ContainerSource): Listing | Promise<Listing>;
}

export interface Recognised {
  /** As it reads after "It is": `an HFS disk image`. */
  what: string;
  /** For a form that Twofork knows and does not read: what to do instead, as a sentence. */
  instead?: string;
  /** What opening it needs first, as a sentence. */
  needs?: string;
  /** It shows no Mac metadata, so leaving it closed needs no notice. */
  quiet?: boolean;
}

/** An archive from which members can be left out. `going` are the offsets at which their content starts. */
export interface Thinner {
  /** The names of all the members that would go, with the folders that they leave empty. */
  namesOf(going: ReadonlySet<number>): string[];
  without(content: ByteRange, going: ReadonlySet<number>): ByteRange[];
  /** Throws unless `copy` has every other member, byte for byte and in order. */
  verify(content: ByteRange, going: ReadonlySet<number>, copy: ByteRange): Promise<void>;
}

/** Which names the layouts use for sidecars. */
export interface SidecarNames {
  isFile: (name: string) => boolean;
  isFolder: (name: string) => boolean;
}

export interface Thinning {
  /** The files in a folder that are worth a look. */
  names: RegExp;
  /** Whether a short look finds AppleDouble headers in it. */
  showsHeaders(content: ByteRange): boolean;
  /** `open` gives nothing for a file with no sidecar inside, and throws for one that must not be written again. */
  load(): Promise<{
    open(content: ByteRange, sidecars: SidecarNames, checkpoint: () => void): Promise<Thinner | undefined>;
  }>;
}

export interface ContainerKind {
  id: string;
  /** `unpack`: it is opened when it is named, too. `open`: only on request, and it is never removed. */
  opensWith: 'unpack' | 'open';
  /**
   * Asked of every plain file. The first page of `content` is in memory: read further only where that page,
   * the length or the name makes a match likely. `inPassing`: nobody has asked for it to be opened, so a
   * match that only a long search would find may be missed. `metadata` is missing for a plain file.
   */
  recognise(
    content: ByteRange,
    name: string,
    metadata?: MacMetadata,
    inPassing?: boolean,
  ): Recognised | undefined;
  /** How far its members can expand; missing means a little. Inside another container, `great` opens only with --open. */
  growth?: 'none' | 'great';
  /** The folders at its top are volumes, which never share a folder on disk. */
  holdsVolumes?: boolean;
  /** For an archive that a clean can take headers out of. */
  thinning?: Thinning;
  /** A small file that only points to the container, which lies beside it. `namesIn` gives none for any other file. */
  pointer?: { title: string; namesIn(content: ByteRange): string[] };
  /** The libraries load only when a container turns up. Missing for a form that is only recognised. */
  load?(): Promise<ContainerReader>;
}
