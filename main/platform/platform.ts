import type { ByteRange } from '../../shared/model/bytes';
import type { NameRulesId } from '../../shared/model/options';

/** An open file or folder. Each system uses whichever of the two its calls take. */
export interface Handle {
  path: string;
  /** -1 where the system cannot open a folder. */
  fd: number;
  /** The system has found it to have no attributes at all, and need not look again. */
  bare?: boolean;
  /**
   * Set by `readAttributes`, where there are any: attributes that take privileges to write, such as
   * `security.capability`, and so are not copied. Labels that the system gives every file are not listed.
   */
  privileged?: string[];
  /** Set by `readAttributes`: the driver shows no resource forks, like Linux's own for HFS and HFS+. */
  forkHidden?: boolean;
  /** Set by `readAttributes`: the driver shows no NTFS streams. Few files have any, so it is converted all the same. */
  streamsHidden?: boolean;
  /** Set by `readAttributes` on macOS: its access control list as text, if it has more than it inherited. */
  accessList?: string;
  /** Made through this handle, so it has no attributes but those written through it. */
  isNew?: boolean;
}

export interface Volume {
  names: NameRulesId;
  /** Roughly how many bytes of attributes one file can hold; 0 for none. Plans use it, writes find out. */
  attributeRoom: number;
  /** The longest single value, the resource fork included. */
  maxValueBytes: number;
  /** Known to be a Unix file system of this machine: closing a file changes nothing about it. */
  local?: boolean;
  /** A stretch that is skipped in writing takes no room. */
  keepsHoles?: boolean;
  keepsHardLinks?: boolean;
  /** False where it is known to have none. */
  keepsSymlinks?: boolean;
  /** False where only files can have a resource fork. */
  keepsFolderForks?: boolean;
  maxFileBytes?: number;
  /** Attributes are named streams, whose names have limits of their own. */
  hasStreams?: boolean;
}

/** Names a mounted volume in plain data, which can be stored. */
export interface VolumeIdentity {
  mountPoint: string;
  /** What a person calls it. */
  label: string;
  /** The same each time that this volume is mounted, where the system has such a thing. */
  id?: string;
  /** Of its file system. It tells volumes apart where an id is missing. */
  type?: string;
}

/** A stretch of a file that is no hole. */
export interface Extent {
  start: number;
  length: number;
}

/** What some systems keep for a file outside its attributes. */
export interface HostInfo {
  createdMs?: number;
  locked?: boolean;
}

/**
 * Attributes go by their macOS names on every system, `com.apple.FinderInfo` and
 * `com.apple.ResourceFork` included. Failures are thrown as Node's are, with `code` set to the errno name.
 */
export interface AttributeCalls {
  /** Empty on a file system without attributes. Lazy values stay valid while the handle is open. */
  readAttributes(file: Handle): Map<string, ByteRange>;
  /** A quick look at a file that is not open. False only if `readAttributes` would certainly find nothing. */
  mayHaveAttributes?(path: string): boolean;
  /** Finds out `bare` on one of Node's own threads. */
  isBareLater?(file: Handle): Promise<boolean>;
  /** Replaces any earlier value. Throws ENOSPC, E2BIG, ERANGE or ENOTSUP when the volume has no room for it. */
  writeAttribute(file: Handle, name: string, value: ByteRange): void;
  /** Does nothing when the attribute is missing. */
  removeAttribute(file: Handle, name: string): void;
  /** Whether this system would give back exactly this attribute. What it would not goes into the carrier. */
  keepsAttribute(name: string, value: Uint8Array): boolean;
  /**
   * These attributes as the driver has them, if writing them anew would store them otherwise, as with an NTFS
   * stream that was copied to a Unix disk. `restoreSpellings` puts them back exactly so.
   */
  readSpellings?(file: Handle, names: readonly string[]): Map<string, ByteRange> | undefined;
  restoreSpellings?(file: Handle, names: readonly string[], spellings: ReadonlyMap<string, ByteRange>): void;
  /** What reads back of this Finder info, on a system that keeps only some of its bytes. */
  keptFinderInfo?: (finderInfo: Uint8Array) => Uint8Array;
}

/** macOS's access control lists. */
export interface AccessLists {
  /** Replaces all but the inherited entries, and reads them back. When it throws, the file has its earlier list. */
  write(path: string, text: string): void;
  /** If the file's list refuses the change, tries it again without the entries that deny. */
  despiteDenials(path: string, change: () => void): void;
}

export interface Platform extends AttributeCalls {
  accessLists?: AccessLists;
  /** `folder` must exist. */
  describeVolume(folder: string): Volume;
  /** `path` must exist, and lead through no link. */
  identifyVolume?(path: string): VolumeIdentity;
  /** Undefined where the volume does not tell. */
  findExtents?(file: Handle): Extent[] | undefined;
  /** Throws EEXIST rather than replace anything. */
  renameWithoutReplacing(from: string, to: string): void;
  /** Puts these files, and the entries of these folders, on stable storage, whichever volumes they lie on. */
  flush(folders: readonly string[], files: readonly string[]): void;
  /** Sets room aside for a long file, where that speeds its writing. Throws ENOSPC if it is certain not to fit. */
  reserveRoom?(file: Handle, length: number): void;
  /** In nanoseconds; Node sets microseconds only. */
  setExactTimes?: (path: string, accessed: bigint, modified: bigint) => void;
  /** Whether its content is in a cloud, so that reading it, or listing a folder, would download it. */
  isPlaceholder?(path: string): boolean;
  readHostInfo?(file: Handle): HostInfo;
  /** Called on the final path, once nothing else will touch the file: a locked file cannot be renamed. */
  writeHostInfo?(path: string, info: HostInfo): void;
  /** Whether a client made the file through a Samba share, and so spelled its name as SMB needs. */
  wasMadeBySamba?(file: Handle): boolean;
  /** From a container to a file taken out of it, where such marks are not among `readAttributes`' results. */
  copyDownloadMarks?(from: Handle, to: Handle): void;
  /** Copies what belongs to the host and is no Mac metadata, such as a POSIX access list, where permitted. */
  copyHostAttributes?(from: Handle, to: Handle): void;
}
