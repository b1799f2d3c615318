// Makes, removes and replaces a folder's entries, in spite of what each system adds to those calls.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { removeLeavingSidecar } from './darwin-sidecars';
import { errorCode, systemPath } from './system-path';

/** With any missing parents. Node's recursive mkdir never returns where a folder refuses with ENOENT, as /proc does. */
export function makeFolders(path: string, mode?: number): void {
  const parent = dirname(path);
  if (parent !== path && !fs.existsSync(systemPath(parent))) makeFolders(parent, mode);
  try {
    fs.mkdirSync(systemPath(path), mode);
  } catch (error) {
    if (!fs.existsSync(systemPath(path)) || !fs.statSync(systemPath(path)).isDirectory()) throw error;
  }
}

/** False where the file has too many names already, or the two lie on different disks. */
export function linkIfPossible(existing: string, path: string): boolean {
  try {
    fs.linkSync(systemPath(existing), systemPath(path));
    return true;
  } catch {
    return false;
  }
}

function removeAlone(path: string, remove: (path: string | Buffer) => void): void {
  if (process.platform === 'darwin') removeLeavingSidecar(path, () => remove(path));
  else remove(systemPath(path));
}

export function removeIfPresent(path: string): void {
  try {
    removeAlone(path, fs.unlinkSync);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ENOTDIR') throw error;
  }
}

/** Returns false when it holds something, or is not there. */
export function removeFolderIfEmpty(path: string): boolean {
  try {
    // macOS's rmdir takes a folder of nothing but `._` files for an empty one, and deletes them.
    if (fs.readdirSync(systemPath(path)).length > 0) return false;
    removeAlone(path, fs.rmdirSync);
    return true;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENOTEMPTY', 'EEXIST'].includes(errorCode(error) ?? '')) return false;
    throw error;
  }
}

/** On Windows, virus scanners and the indexer hold a new file open for a moment, and so may another reader. */
const RETRY_DELAYS_MS = [10, 40, 150, 400, 900];

export function retryWhileBusy(call: () => void, busyCodes: readonly string[] = ['EBUSY']): void {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return call();
    } catch (error) {
      if (!busyCodes.includes(errorCode(error) ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  call();
}

/** Replaces what is at `to`. Windows denies that while the file is open, so there it waits for a while. */
export function renameReplacing(from: string, to: string): void {
  const busyCodes = process.platform === 'win32' ? ['EPERM', 'EACCES', 'EBUSY'] : [];
  retryWhileBusy(() => fs.renameSync(systemPath(from), systemPath(to)), busyCodes);
}
