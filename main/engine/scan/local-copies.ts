// A job reads a source once to name it, and again to write it. From a share that would double the requests, so the
// first look leaves a copy of each small file on the local disk, which serves for as long as the file is unchanged.
import fs, { type Stats } from 'node:fs';
import { readBytes } from '../../../shared/model/bytes';
import {
  close,
  contentOf,
  lstat,
  type OpenFile,
  openedAhead,
  openForReading,
  statIfPresent,
  takeOpenedAhead,
} from '../../platform/files';
import { takesFullRoom } from '../../platform/holes';
import { Digest } from '../commit/digest';
import { childPath } from '../paths';
import { versionOf } from './versions';

/** A longer file takes many requests to read, and few to open. */
const LONGEST_FILE = 128 * 1024;
const ROOM_FOR_EACH_THREAD = 64 * 1024 * 1024;
const BLOCK_BYTES = 4096;
/** Within one tick of its disk's clock, which on FAT is this long, a file can change and keep its version. */
const SETTLED_MS = 2000;

/** One thread's access to the copies of a job. Any fault only means that the source itself is read again. */
export class LocalCopies {
  private room = ROOM_FOR_EACH_THREAD;

  constructor(private readonly folder: string) {}

  private pathFor(path: string, stats: Stats): string {
    const name = new Digest().addText(path).addText(versionOf([{ stats }]));
    return childPath(this.folder, name.toString());
  }

  /** Only a file that is known to have no attributes, since its content and status are then all there is to it. */
  keep(file: OpenFile): void {
    const { path, stats, bare } = file;
    if (!bare || !stats.isFile() || !takesFullRoom(stats) || Date.now() - stats.ctimeMs < SETTLED_MS) return;
    if (stats.size > LONGEST_FILE || (this.room -= stats.size + BLOCK_BYTES) < 0) return;
    try {
      fs.writeFileSync(this.pathFor(path, stats), readBytes(contentOf(file)), { mode: 0o600 });
    } catch {
      this.room = 0;
    }
  }

  /** During `open`, the reader gets the copy in place of the file at `path`, with that file's own status. */
  standingIn<Result>(path: string, open: () => Result): Result {
    try {
      const stats = lstat(path);
      const copy = this.pathFor(path, stats);
      // A full disk can leave one cut short.
      if (statIfPresent(copy)?.size === stats.size)
        openedAhead.set(path, { path, stats, bare: true, fd: openForReading(copy) });
    } catch {
      // Opening the file itself reports the fault.
    }
    try {
      return open();
    } finally {
      const unused = takeOpenedAhead(path);
      if (unused) close(unused);
    }
  }
}
