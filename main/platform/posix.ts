import fs from 'node:fs';
import { constants } from 'node:os';
import { errorCode, statIfPresent, systemPath } from './files';

export function systemError(call: string, errno: number): NodeJS.ErrnoException {
  const code = Object.entries(constants.errno).find(([, value]) => value === errno)?.[0] ?? `E${errno}`;
  return Object.assign(new Error(`${code}: ${call} failed`), { code, errno, syscall: call });
}

/** For file systems that lack RENAME_NOREPLACE, as NFS and some FUSE drivers do. */
export function renameByLinking(from: string, to: string): void {
  try {
    fs.linkSync(systemPath(from), systemPath(to));
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw error;
    // No hard links either, or a folder: looking first is all that is left.
    if (statIfPresent(to)) throw systemError('rename', constants.errno.EEXIST);
    return fs.renameSync(systemPath(from), systemPath(to));
  }
  fs.unlinkSync(systemPath(from));
}
