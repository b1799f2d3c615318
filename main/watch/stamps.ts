import { createHash } from 'node:crypto';
import type { Stats } from 'node:fs';
import { chunksOf } from '../../shared/model/bytes';
import { platform } from '../platform/current';
import { statIfReachable, withOpenFile } from '../platform/files';

/** A file as it was at one moment. */
export interface Mark {
  path: string;
  stamp: string;
  /** The stamp of a file that this item is done with, while others in it, as in an archive, are not. */
  seen?: string;
  /** Only for an input that was converted in place. */
  identity?: string;
  /** The same for as long as the file exists, whatever is written to it. */
  fileId?: string;
}

/** A folder's times move with its contents, so only its attributes tell of its own changes. */
function folderStamp(path: string): string {
  try {
    return withOpenFile(path, (folder) => {
      const attributes = platform().readAttributes(folder);
      if (attributes.size === 0) return 'folder';
      const hash = createHash('sha256');
      for (const [name, value] of attributes) {
        hash.update(`${name}\0${value.length}\0`);
        for (const chunk of chunksOf(value)) hash.update(chunk);
      }
      return `folder:${hash.digest('base64url')}`;
    });
  } catch {
    return 'folder:unreadable';
  }
}

/**
 * Differs once the content or the attributes do. The inode number is left out, because FAT and network
 * volumes hand out new ones at every mount.
 */
export function stampOf(path: string, stats: Stats): string {
  return stats.isDirectory() ? folderStamp(path) : `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
}

/** Goes by size and time of modification, which a move to the kept originals and back leaves as they were. */
export function haveSameContent(stamp: string, other = ''): boolean {
  return stamp !== '' && stamp.split(':', 2).join() === other.split(':', 2).join();
}

export function isFolderStamp(stamp: string): boolean {
  return stamp.startsWith('folder');
}

export function currentStamp(path: string): string | undefined {
  const stats = statIfReachable(path);
  return stats && stampOf(path, stats);
}

/** The number of a deleted file is soon handed out again, so it tells nothing without the time of birth. */
export function fileIdOf({ ino, birthtimeMs }: Stats): string | undefined {
  return birthtimeMs > 0 ? `${ino}:${birthtimeMs}` : undefined;
}

export function identityOf(stats: Stats): string {
  return stats.isDirectory() ? `${stats.ino}` : `${stats.ino}:${stats.size}:${Math.round(stats.mtimeMs)}`;
}
