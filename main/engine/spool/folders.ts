// Private folders for what has to be decoded to be read. They lie in the home folder, since /tmp is often memory.
import fs from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { listFolder, makeFolders, statIfPresent, systemPath } from '../../platform/files';
import { twoforkHome } from '../../platform/home';
import { removeEvenIfLocked } from '../../platform/locks';
import { isAlive } from '../../platform/processes';
import { releaseLatestFile } from '../../stores/containers/borrowed-files';
import { childPath } from '../paths';

export const spoolRoot = (): string => join(twoforkHome(), 'spool');

export function createSpool(): string {
  try {
    makeFolders(spoolRoot(), 0o700);
    return fs.mkdtempSync(join(spoolRoot(), `${process.pid}@${hostname()}@`));
  } catch {
    return fs.mkdtempSync(join(tmpdir(), 'twofork-'));
  }
}

/** Removes a tree of our own, read-only folders and names that are not UTF-8 included. */
export function removeTree(path: string): void {
  releaseLatestFile();
  const stats = statIfPresent(path);
  if (!stats) return;
  if (!stats.isDirectory()) return removeEvenIfLocked(path);
  if ((stats.mode & 0o700) !== 0o700) fs.chmodSync(systemPath(path), 0o700);
  for (const { name } of listFolder(path)) removeTree(childPath(path, name));
  fs.rmdirSync(systemPath(path));
}

export function removeAbandonedSpools(): void {
  if (!statIfPresent(spoolRoot())) return;
  for (const { name } of listFolder(spoolRoot())) {
    const [pid, host] = name.split('@');
    if (!host || isAlive({ pid: Number(pid), host })) continue;
    try {
      removeTree(join(spoolRoot(), name));
    } catch {
      // Another process is removing it too.
    }
  }
}
