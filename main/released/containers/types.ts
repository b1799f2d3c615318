import type { ByteRange } from '../../../shared/model/bytes';
import type { Damage } from '../../../shared/model/errors';
import type { NameEncoding } from '../../../shared/model/options';
import type { FileWrapper } from '../../stores/containers/wrapper';

/** @deprecated */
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

/** @deprecated Use a format's `ContainerKind`, `FileWrapper` and `ArchiveSink`. */
export interface Container {
  unpack(request: UnpackRequest): Promise<Member[]>;
  wrapper?: FileWrapper;
  packer?: TreePacker;
}

/** @deprecated */
export interface TreePacker {
  /** Writes everything under `folder`, paths relative to it, to the open file `fd`. */
  pack(folder: string, fd: number, checkpoint: () => void): Promise<void>;
}

/** @deprecated Use `Format`. */
export interface ContainerFormat {
  id: ContainerId;
  /** With its dot. */
  extension: string;
  recognises(content: ByteRange, name: string): boolean;
  /** The libraries load only when a container turns up. */
  load(): Promise<Container>;
}
