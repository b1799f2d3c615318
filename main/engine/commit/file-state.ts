import fs from 'node:fs';
import type { Stats } from 'node:fs';
import { basename, dirname } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import { movesWithItsDataFile } from '../../platform/darwin-sidecars';
import { statIfPresent, statIfReachable } from '../../platform/files';
import { systemPath } from '../../platform/system-path';
import { nearestExisting } from '../paths';

/** A file as it was when it was read. */
export interface FileState {
  path: string;
  stats: Stats;
}

/**
 * Moving one name of a hard-linked file moves the change time of the others. On a volume without attributes,
 * macOS moves a `._` file's whenever its data file is renamed.
 */
function hasOwnChangeTime({ path, stats }: FileState): boolean {
  return stats.nlink <= 1 && !movesWithItsDataFile(path);
}

export function checkUnchanged(file: FileState): void {
  const { path, stats } = file;
  const now = statIfPresent(path);
  if (!now)
    throw new TwoforkError('source-changed', `"${basename(path)}" vanished while it was being converted.`);
  if (stats.isDirectory()) return;
  const sameChange = now.ctimeMs === stats.ctimeMs || !hasOwnChangeTime(file);
  if (now.ino !== stats.ino || now.size !== stats.size || now.mtimeMs !== stats.mtimeMs || !sameChange) {
    throw new TwoforkError('source-changed', `"${basename(path)}" changed while it was being converted.`);
  }
}

/** Paths at which there is nothing are left out. */
export function fileStates(paths: readonly string[]): FileState[] {
  return paths.flatMap((path) => {
    const stats = statIfPresent(path);
    return stats ? [{ path, stats }] : [];
  });
}

/** False once a card is pulled: its folders vanish, or turn into the mount point on another device. */
export const isOnItsDisk = ({ path, stats }: FileState): boolean =>
  statIfReachable(`${nearestExisting(dirname(path))}/.`)?.dev === stats.dev;

/** Throws what writing to it would. */
export function requireWritable(path: string): void {
  fs.accessSync(systemPath(path), fs.constants.W_OK);
}

export function isWritable(path: string): boolean {
  try {
    requireWritable(path);
    return true;
  } catch {
    return false;
  }
}
