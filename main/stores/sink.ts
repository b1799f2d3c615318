// What the description of an archive or a disk image says, for Twofork to write one. The engine decides names,
// losses and conflicts from it, has the sink write, and reads the result back through the format's own reader.
import type { ByteRange } from '../../shared/model/bytes';
import type { Notice } from '../../shared/model/job';
import type { ConvertOptions } from '../../shared/model/options';
import type { RuleSet } from '../../shared/naming/rule-set';
import type { WrittenContainer } from './containers/wrapper';
import type { FileLayout, Store } from './store';

export interface ArchiveSink {
  /** Gives its extension, and reads it back. */
  container: WrittenContainer;
  /** The options that always hold inside it. */
  inside?: Partial<ConvertOptions>;
  /** Lays out its Mac files and folders. Whatever `readsBackAs` lacks is a loss. */
  store: Store;
  /** Its own rules for names. Without them, `--names` holds, as `inside` may set it. */
  names?(options: ConvertOptions): RuleSet;
  /** For a top folder that stands for the whole, as a volume does. A name that `isAsked` for is no loss. */
  topFolderName?(name: string): { name: string; isAsked: boolean };
  /** Its members are whole Mac files, so no name can pass for a sidecar's. */
  literal?: boolean;
  /** False when a symbolic link fails. */
  keepsLinks?: boolean;
  /** A plain file that is named gets an archive of its own too, and is not just copied. */
  packsPlainFiles?: boolean;
  loadPacker(): Promise<Packer>;
}

/** What is known of a member before any is written. Plain data. */
export interface MemberOutline {
  /** The names of the folders above it, and then its own, all fitted to the sink's rules. */
  path: string[];
  kind: 'file' | 'folder' | 'link';
  dataBytes: number;
  resourceBytes: number;
  fileType?: string;
}

export interface NewMember extends Pick<MemberOutline, 'path' | 'kind'> {
  /** Its permissions. */
  mode: number;
  modifiedMs: number;
  /** From the sink's store, or a plain copy. `readsBackAs` has the forks. A link's data is its target. */
  layout: FileLayout;
}

export interface Packer<Encoded = unknown> {
  /**
   * Called before anything is written, in a dry run too, with each folder before its contents. Throws a
   * `TwoforkError` to refuse the whole. A member that fails afterwards never reaches the writer.
   */
  arrange(members: readonly MemberOutline[], options: ConvertOptions): Arrangement<Encoded>;
  /** Work that any thread can do on a small member, such as compressing it. The result is plain data. */
  encode?(member: NewMember): Encoded;
}

export interface Arrangement<Encoded = unknown> {
  /** About the archive as a whole. Its writer may add to them. */
  notices?: Notice[];
  /** Whether an existing file with the same members also has what was asked for besides, such as its size. */
  accepts?(content: ByteRange): boolean;
  /** Where the reader will list a member, if not at its own path. */
  listedAt?(path: string[]): string[];
  /** `fd` is a new, empty file. `checkpoint` throws once the job is cancelled. */
  start(fd: number, checkpoint: () => void): ArchiveWriter<Encoded>;
}

/** It gets the members in the order in which they were arranged. */
export interface ArchiveWriter<Encoded = unknown> {
  /** Yields the length of each block that it has taken. If it throws, the archive is as it was without it. */
  write(member: NewMember): Iterable<number>;
  /** For a packer that has `encode`. */
  append?(members: readonly Encoded[]): void;
  finish(): void;
}
