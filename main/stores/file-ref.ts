// Opens a file that is on disk, or is a member of a container, in the same way.
import fs from 'node:fs';
import { type ByteRange, EMPTY_RANGE, rangeOf, readBytes } from '../../shared/model/bytes';
import type { Damage } from '../../shared/model/errors';
import type { MacMetadata } from '../../shared/model/mac-file';
import { platform } from '../platform/current';
import {
  close,
  contentOf,
  headedContentOf,
  lazyContent,
  type OpenFile,
  openExisting,
} from '../platform/files';
import type { Handle } from '../platform/platform';
import { withHead } from './containers/buffers';
import { type MemberData, type Origin, PieceReader } from './containers/member-content';

export type { MemberData };

/** Plain data, so that it can pass between threads. */
export interface FileRef {
  /** A member's is the container's path followed by its own. It is a name, and leads to nothing on disk. */
  path: string;
  member?: MemberData;
}

export interface OpenedFile extends OpenFile {
  /** Empty for a folder. */
  content: ByteRange;
  /** A member has no descriptor, so no system call may be made on it. */
  member?: MemberData;
  /** Those that its container records for a member. */
  attributes?: ReadonlyMap<string, ByteRange>;
  /** The entries and the resource fork that its container records for a member. */
  metadata?: MacMetadata;
  /** What reading a member showed to be wrong with it, besides `member.damage`. */
  damage?: Damage[];
  close(): void;
}

/** How much is read at once: all of a small file, the first page, or nothing. The rest is read on demand. */
export type ReadAhead = 'small' | 'head' | 'none';

export const NO_ATTRIBUTES: ReadonlyMap<string, ByteRange> = new Map();

const READERS = { small: contentOf, head: headedContentOf, none: lazyContent };
const READ_AT_ONCE = { small: 256 * 1024, head: 4096, none: 0 };
const [USER, GROUP] = [process.getuid?.() ?? 0, process.getgid?.() ?? 0];
const { S_IFDIR, S_IFREG } = fs.constants;

export function contentOfFile(file: OpenFile, ahead: ReadAhead): ByteRange {
  return file.stats.isFile() ? READERS[ahead](file) : EMPTY_RANGE;
}

/** A member belongs to whoever opens its container, and special mode bits are never taken from one. */
class MemberStats {
  readonly dev = -1;
  readonly uid = USER;
  readonly gid = GROUP;
  readonly mode: number;
  readonly ino: number;
  readonly nlink: number;
  readonly blocks: number;
  readonly atimeMs: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;

  constructor(
    { content, modifiedMs = Date.now(), mode, hardLink }: MemberData,
    readonly size: number,
  ) {
    this.mode = content ? S_IFREG | ((mode ?? 0o644) & 0o777) | 0o400 : S_IFDIR | ((mode ?? 0o755) & 0o777);
    this.ino = hardLink?.id ?? 0;
    this.nlink = hardLink?.names ?? 1;
    this.blocks = Math.ceil(size / 512);
    this.atimeMs = this.mtimeMs = this.ctimeMs = modifiedMs;
  }
}
// For `isFile` and the like. Node's own constructor is deprecated.
Object.setPrototypeOf(MemberStats.prototype, fs.Stats.prototype);

function readAhead(range: ByteRange, ahead: ReadAhead): ByteRange {
  if (range.bytes || ahead === 'none') return range;
  return range.length <= READ_AT_ONCE[ahead] ? rangeOf(readBytes(range)) : withHead(range, READ_AT_ONCE.head);
}

function openMember(path: string, member: MemberData, origin: Origin, ahead: ReadAhead): OpenedFile {
  const reader = new PieceReader();
  try {
    const content = readAhead(reader.rangeIn(origin, member.content ?? []), ahead);
    const attributes = member.attributes
      ? new Map([...member.attributes].map(([name, pieces]) => [name, reader.rangeIn(origin, pieces)]))
      : NO_ATTRIBUTES;
    const metadata = member.mac && {
      resourceFork: readAhead(reader.rangeIn(origin, member.mac.resourceFork ?? []), ahead),
      entries: new Map(member.mac.entries),
      attributes: new Map(),
      dialect: member.mac.dialect,
    };
    const stats = new MemberStats(member, content.length) as fs.Stats;
    return {
      path,
      fd: -1,
      stats,
      content,
      member,
      attributes,
      metadata,
      damage: reader.damage,
      close: () => reader.close(),
    };
  } catch (error) {
    reader.close();
    throw error;
  }
}

/** Never follows a link on disk. A link in a container opens as a file that holds its target. */
export function openFile({ path, member }: FileRef, ahead: ReadAhead = 'small'): OpenedFile {
  if (member?.origin) return openMember(path, member, member.origin, ahead);
  const file = openExisting(path);
  try {
    return {
      path,
      fd: file.fd,
      stats: file.stats,
      bare: file.bare,
      content: contentOfFile(file, ahead),
      close: () => close(file),
    };
  } catch (error) {
    close(file);
    throw error;
  }
}

export function withFile<Result>(ref: FileRef, ahead: ReadAhead, use: (file: OpenedFile) => Result): Result {
  const file = openFile(ref, ahead);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

/** Native attributes by their macOS names, or those that the container records for a member. */
export function attributesOf(file: Handle & Pick<OpenedFile, 'attributes'>): ReadonlyMap<string, ByteRange> {
  return file.attributes ?? platform().readAttributes(file);
}
