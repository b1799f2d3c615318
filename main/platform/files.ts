// File system calls on paths that may hold bytes which are not UTF-8, escaped as `decodeRawName` does.
import fs from 'node:fs';
import { type ByteRange, chunksOf, EMPTY_RANGE, lazyRange, rangeOf } from '../../shared/model/bytes';
import { TwoforkError } from '../../shared/model/errors';
import { decodeRawName } from '../../shared/model/text';
import { removeIfPresent, renameReplacing } from './entries';
import type { Handle } from './platform';
import { errorCode, systemPath } from './system-path';
import { withTrueTimes } from './win32-times';

export {
  linkIfPossible,
  makeFolders,
  removeFolderIfEmpty,
  removeIfPresent,
  renameReplacing,
} from './entries';
export { errorCode, systemPath };

const { O_RDONLY, O_RDWR, O_CREAT, O_EXCL, O_NOFOLLOW = 0, O_NONBLOCK = 0, O_NOATIME = 0 } = fs.constants;

export const FOR_READING = O_RDONLY | O_NOFOLLOW | O_NONBLOCK;

/** A file up to this size is read in one call. */
const SMALL_FILE = 256 * 1024;
/** A header, and the first page of a data fork that follows it. */
export const HEAD = 8192;

export type FileKind = 'file' | 'folder' | 'link' | 'special';
/** @deprecated Use `FileKind`. */
export type { FileKind as EntryKind };

export function kindOf(entry: Pick<fs.Stats, 'isFile' | 'isDirectory' | 'isSymbolicLink'>): FileKind {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'special';
}

/** Use this and `fstat` instead of Node's calls, which give wrong times before 1970 on Windows. */
export function lstat(path: string): fs.Stats {
  return withTrueTimes(path, fs.lstatSync(systemPath(path)));
}

export function fstat({ path, fd }: Handle): fs.Stats {
  return withTrueTimes(path, fs.fstatSync(fd));
}

/** Does not follow a link. Undefined when nothing is there. */
export function statIfPresent(path: string): fs.Stats | undefined {
  try {
    const stats = fs.lstatSync(systemPath(path), { throwIfNoEntry: false });
    return stats && withTrueTimes(path, stats);
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR' || errorCode(error) === 'ENAMETOOLONG') return undefined;
    throw error;
  }
}

/** Undefined also for a path that cannot be reached, as inside a folder that cannot be entered. */
export function statIfReachable(path: string): fs.Stats | undefined {
  try {
    return statIfPresent(path);
  } catch {
    return undefined;
  }
}

export type Listing = { name: string; kind: FileKind }[];

export function listFolder(path: string): Listing {
  return listingOf(path, fs.readdirSync(systemPath(path), { withFileTypes: true }));
}

/** The same on one of Node's own threads, so that several can wait at once. */
export async function listFolderLater(path: string): Promise<Listing> {
  return listingOf(path, await fs.promises.readdir(systemPath(path), { withFileTypes: true }));
}

/** Likewise, the first bytes of a file that a listing has shown to be no link. */
export async function readStartLater(path: string, length: number): Promise<Uint8Array> {
  const file = await fs.promises.open(systemPath(path), FOR_READING);
  try {
    const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

function listingOf(path: string, entries: fs.Dirent[]): Listing {
  if (!entries.some(({ name }) => name.includes('\ufffd'))) {
    return entries.map((entry) => {
      // On Windows a listing calls every reparse point a link, such as a deduplicated or OneDrive file.
      const isDoubtful = process.platform === 'win32' && entry.isSymbolicLink();
      return {
        name: entry.name,
        kind: kindOf((isDoubtful && statIfReachable(`${path}/${entry.name}`)) || entry),
      };
    });
  }
  return fs.readdirSync(systemPath(path), { encoding: 'buffer' }).flatMap((bytes) => {
    const name = decodeRawName(bytes);
    const stats = statIfPresent(`${path}/${name}`);
    return stats ? [{ name, kind: kindOf(stats) }] : [];
  });
}

/** Empty for a folder that is missing or cannot be read: working in it fails later, and says why. */
export function namesIn(folder: string): string[] {
  try {
    return listFolder(folder).map(({ name }) => name);
  } catch {
    return [];
  }
}

export function readLink(path: string): string {
  const target = decodeRawName(fs.readlinkSync(systemPath(path), 'buffer'));
  // Windows stores a target with its own separator, which would be a part of a name anywhere else.
  return process.platform === 'win32' ? target.replaceAll('\\', '/') : target;
}

/** With every link on the way resolved. */
export function realPath(path: string): string {
  // The system's own call fails on some virtual drives.
  if (process.platform === 'win32') return fs.realpathSync(path);
  return decodeRawName(fs.realpathSync.native(systemPath(path), 'buffer'));
}

export interface OpenFile extends Handle {
  stats: fs.Stats;
}

/** Never follows a link, and never waits on a FIFO. */
export function openForReading(path: string): number {
  // Windows has no O_NOFOLLOW, so looking first is all that is left.
  if (O_NOFOLLOW === 0 && statIfPresent(path)?.isSymbolicLink()) {
    throw Object.assign(new Error(`ELOOP: it is a symbolic link, open '${path}'`), { code: 'ELOOP' });
  }
  try {
    return fs.openSync(systemPath(path), FOR_READING);
  } catch (error) {
    if (errorCode(error) !== 'EAGAIN') throw error;
    // A file server holds a lease on it. The kernel now recalls that, and waits at most its `lease-break-time`.
    return fs.openSync(systemPath(path), O_RDONLY | O_NOFOLLOW);
  }
}

/** By path. `withOpenedAhead` fills it, and closes those that nobody has taken. */
export const openedAhead = new Map<string, OpenFile>();

export function takeOpenedAhead(path: string): OpenFile | undefined {
  const file = openedAhead.size > 0 ? openedAhead.get(path) : undefined;
  if (file) openedAhead.delete(path);
  return file;
}

export function openExisting(path: string): OpenFile {
  const ahead = takeOpenedAhead(path);
  if (ahead) return ahead;
  const fd = openForReading(path);
  return { path, fd, stats: fstat({ path, fd }) };
}

/**
 * Fails if anything has the name, a dangling link included. With `keepsAccessTime`, reading through the handle
 * leaves that time alone; a volume that gives its files to another owner would refuse.
 */
export function createNew(path: string, mode = 0o600, keepsAccessTime = false): Handle {
  const flags = O_RDWR | O_CREAT | O_EXCL | (keepsAccessTime ? O_NOATIME : 0);
  return { path, fd: fs.openSync(systemPath(path), flags, mode), isNew: true };
}

export function close({ fd }: Handle): void {
  fs.closeSync(fd);
}

/** Empties the list. A failure is thrown once the rest are closed. */
export function closeAll(handles: Handle[]): void {
  try {
    while (handles.length > 0) close(handles.pop() as Handle);
  } finally {
    if (handles.length > 0) closeAll(handles);
  }
}

export function withOpenFile<Result>(path: string, use: (file: OpenFile) => Result): Result {
  const file = openExisting(path);
  try {
    return use(file);
  } finally {
    close(file);
  }
}

/** Makes the file as `createNew` does, and closes it after `fill`. */
export function withNewFile(path: string, fill: (file: Handle) => void, mode?: number): void {
  const file = createNew(path, mode);
  try {
    fill(file);
  } finally {
    close(file);
  }
}

export function readFully(fd: number, target: Uint8Array, position: number): void {
  for (let done = 0; done < target.length;) {
    // `readvSync` is quicker than `readSync`, which has more arguments to check.
    const count = fs.readvSync(fd, [done > 0 ? target.subarray(done) : target], position + done);
    if (count === 0) throw new TwoforkError('source-changed', 'It became shorter while it was being read.');
    done += count;
  }
}

/** Node gives every size as a float, which would make floats of all the offsets that are worked out from it. */
function sizeOf({ size }: fs.Stats): number {
  return size <= 0x7fffffff ? size | 0 : size;
}

/** Reads on demand, so it is valid only while the file is open. */
export function lazyContent({ fd, stats }: OpenFile, head?: Uint8Array): ByteRange {
  return lazyRange(sizeOf(stats), (target, position) => readFully(fd, target, position), head);
}

/** Supplies the memory to read into. */
interface Allocator {
  take(length: number): Uint8Array;
}

function readStart({ fd }: OpenFile, length: number, allocator: Allocator | undefined): Uint8Array {
  const bytes = allocator?.take(length) ?? new Uint8Array(length);
  readFully(fd, bytes, 0);
  return bytes;
}

/** A small file's bytes at once; a large file's on demand. */
export function contentOf(file: OpenFile, allocator?: Allocator): ByteRange {
  const size = sizeOf(file.stats);
  if (size === 0) return EMPTY_RANGE;
  return size > SMALL_FILE ? lazyContent(file) : rangeOf(readStart(file, size, allocator));
}

/** For a look at a header: the start is read once, and the rest on demand. */
export function headedContentOf(file: OpenFile, allocator?: Allocator): ByteRange {
  return file.stats.size <= HEAD
    ? contentOf(file, allocator)
    : lazyContent(file, readStart(file, HEAD, allocator));
}

export function writeFully(fd: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += fs.writeSync(fd, bytes, done, bytes.length - done);
}

export function writeRange(fd: number, range: ByteRange): void {
  for (const chunk of chunksOf(range)) writeFully(fd, chunk);
}

/** Node takes a negative number to mean now, but reads a string of digits as it is. */
export function timeArgument(milliseconds: number): number | string {
  return milliseconds >= 0 ? milliseconds / 1000 : (milliseconds / 1000).toFixed(6);
}

/** Readers see the old content or the new, whenever the power fails. */
export function writeFileAtomically(path: string, content: string): void {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    withNewFile(temporary, ({ fd }) => {
      writeFully(fd, Buffer.from(content));
      fs.fsyncSync(fd);
    });
    renameReplacing(temporary, path);
  } catch (error) {
    removeIfPresent(temporary);
    throw error;
  }
}
