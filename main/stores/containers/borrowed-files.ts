// Thousands of members are read from one container in a row, and share one descriptor for it.
import type { ByteRange } from '../../../shared/model/bytes';
import { close, lazyContent, type OpenFile, openExisting } from '../../platform/files';

export interface BorrowedFile extends OpenFile {
  content: ByteRange;
  borrowers: number;
}

/** The file that was opened last stays open until this turn of the event loop ends, or another file takes its place. */
let latest: BorrowedFile | undefined;
let release: NodeJS.Immediate | undefined;

/** Call it before a container is moved or removed. */
export function releaseLatestFile(): void {
  clearImmediate(release);
  const file = latest;
  latest = undefined;
  if (file) returnFile(file);
}

/** The file is opened anew unless the one that is open `suits`. */
export function borrowFile(path: string, suits?: (file: OpenFile) => boolean): BorrowedFile {
  if (latest?.path !== path || suits?.(latest) === false) {
    releaseLatestFile();
    const file = openExisting(path);
    latest = { path, fd: file.fd, stats: file.stats, content: lazyContent(file), borrowers: 1 };
    release = setImmediate(releaseLatestFile);
  }
  latest.borrowers++;
  return latest;
}

export function returnFile(file: BorrowedFile): void {
  if (--file.borrowers === 0) close(file);
}
