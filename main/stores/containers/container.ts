import type { ByteRange } from '../../../shared/model/bytes';
import type { Damage } from '../../../shared/model/errors';
import type { MacFile } from '../../../shared/model/mac-file';
import type { NameEncoding } from '../../../shared/model/options';

export type ContainerId = 'zip' | 'mime' | 'macbinary' | 'binhex';

/** @deprecated A member that has been copied to a numbered file. A `ListedMember` is read in place. */
export interface Member {
  /** The stored path, split at its separators. Untrusted: a segment may be `..` or hold anything. */
  segments: string[];
  kind: 'file' | 'folder' | 'link';
  /** The content on disk, with the member's time and mode. For a link, a file that holds its target. */
  contentPath?: string;
  /** For folders, which have no content. */
  modifiedMs?: number;
  mode?: number;
  /** When there is any, the content is only what was readable. */
  damage?: Damage[];
  /** The container holds text besides its members, so they cannot replace it. */
  amidText?: boolean;
  /** Likewise for bytes that belong to no member and are not padding. */
  amidData?: boolean;
  /** Likewise for metadata in a form that Twofork does not read. */
  hasUnreadMetadata?: boolean;
}

/** @deprecated */
export interface UnpackRequest {
  path: string;
  /** An empty private folder for the members' content. */
  spool: string;
  encoding: NameEncoding;
  /** Called between chunks. It waits while the job is paused, and throws once it is cancelled. */
  checkpoint: () => void;
}

export interface Container {
  /** @deprecated Use the `ContainerKind` of its description. */
  unpack(request: UnpackRequest): Promise<Member[]>;
  wrapper?: FileWrapper;
  /** @deprecated Use the `ArchiveSink` of its description. */
  packer?: TreePacker;
}

/** A format that holds exactly one Mac file. */
export interface FileWrapper {
  /**
   * The file as it will read back. The plan lists every difference from the source as a loss,
   * and the output is verified against this. Throws `too-large` for a fork that the format cannot count.
   */
  project(file: MacFile, options: WrapOptions, wrapperName?: string): MacFile;
  /** Each chunk is written before the next is asked for. */
  encode(file: MacFile, options: WrapOptions): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

export interface WrapOptions {
  carry: boolean;
  encoding: NameEncoding;
}

/** @deprecated */
export interface TreePacker {
  /** Writes everything under `folder`, paths relative to it, to the open file `fd`. */
  pack(folder: string, fd: number, checkpoint: () => void): Promise<void>;
}

/** A container that Twofork writes. */
export interface ContainerFormat {
  id: ContainerId | (string & {});
  /** With its dot. */
  extension: string;
  /** @deprecated Use the `ContainerKind` of its description. */
  recognises(content: ByteRange, name: string): boolean;
  /** The libraries load only when a container turns up. */
  load(): Promise<Container>;
}
