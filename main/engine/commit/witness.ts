import fs from 'node:fs';
import { basename } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import { statIfPresent } from '../../platform/files';

/** A file as it was when it was read. */
export interface Witness {
  path: string;
  stats: fs.Stats;
}

export function checkUnchanged({ path, stats }: Witness): void {
  const now = statIfPresent(path);
  if (!now)
    throw new TwoforkError('source-changed', `"${basename(path)}" vanished while it was being converted.`);
  if (stats.isDirectory()) return;
  // Moving one name of a hard-linked file changes the other's change time too.
  const sameChange = stats.nlink > 1 || now.ctimeMs === stats.ctimeMs;
  if (now.ino !== stats.ino || now.size !== stats.size || now.mtimeMs !== stats.mtimeMs || !sameChange) {
    throw new TwoforkError('source-changed', `"${basename(path)}" changed while it was being converted.`);
  }
}

export function witnesses(paths: readonly string[]): Witness[] {
  return paths.flatMap((path) => {
    const stats = statIfPresent(path);
    return stats ? [{ path, stats }] : [];
  });
}
