import fs from 'node:fs';
import { constants } from 'node:os';
import { dirname } from 'node:path';
import { errorCode, statIfPresent, systemPath, withOpenFile } from './files';
import type { Extent } from './platform';

/** What `lseek` answers, for the next data or the next hole from `offset` on. Throws ENXIO if there is none. */
export type Seek = (offset: number, what: 'data' | 'hole') => number;

export function extentsBySeeking(seek: Seek): Extent[] | undefined {
  const extents: Extent[] = [];
  try {
    for (let end = 0; ;) {
      const start = seek(end, 'data');
      const hole = seek(start, 'hole');
      // A driver that ignores the question would keep this going for ever.
      if (start < end || hole <= start) return undefined;
      extents.push({ start, length: hole - start });
      end = hole;
    }
  } catch (error) {
    return errorCode(error) === 'ENXIO' ? extents : undefined;
  }
}

/** Passes over a link, which has no content apart from its folder's entry, and a volume that has no such call. */
export function flushOne(path: string): void {
  try {
    withOpenFile(path, ({ fd }) => fs.fsyncSync(fd));
  } catch (error) {
    if (!['ELOOP', 'EINVAL', 'ENOTSUP', 'ENOSYS'].includes(errorCode(error) ?? '')) throw error;
  }
}

/** One list for each volume: its folders, the files' own included, and then its files. */
export function pathsByVolume(folders: readonly string[], files: readonly string[]): [string, ...string[]][] {
  const byDevice = new Map<number, [string, ...string[]]>();
  const byFolder = new Map<string, string[]>();
  for (const folder of new Set([...folders, ...files.map((file) => dirname(file))])) {
    const { dev } = fs.statSync(systemPath(folder));
    // The dot leads into a folder that is named through a link.
    const inside = `${folder}/.`;
    if (byDevice.has(dev)) byDevice.get(dev)?.push(inside);
    else byDevice.set(dev, [inside]);
    byFolder.set(folder, byDevice.get(dev) ?? []);
  }
  for (const file of files) byFolder.get(dirname(file))?.push(file);
  return [...byDevice.values()];
}

export function systemError(call: string, errno: number): NodeJS.ErrnoException {
  const code = Object.entries(constants.errno).find(([, value]) => value === errno)?.[0] ?? `E${errno}`;
  return Object.assign(new Error(`${code}: ${call} failed`), { code, errno, syscall: call });
}

/** For C calls that fail with a negative result. */
export function resultChecker(calls: { errno(): number }): (call: string, result: number) => number {
  return (call, result) => {
    if (result < 0) throw systemError(call, calls.errno());
    return result;
  };
}

/** The last resort, since another program may take the name in between. */
export function renameAfterLooking(from: string, to: string): void {
  if (statIfPresent(to)) throw systemError('rename', constants.errno.EEXIST);
  fs.renameSync(systemPath(from), systemPath(to));
}

/** For file systems that lack RENAME_NOREPLACE, as NFS and some FUSE drivers do. */
export function renameByLinking(from: string, to: string): void {
  try {
    fs.linkSync(systemPath(from), systemPath(to));
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw error;
    // No hard links either, or a folder.
    return renameAfterLooking(from, to);
  }
  fs.unlinkSync(systemPath(from));
}
