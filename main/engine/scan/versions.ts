// Tells whether files have changed between the making of a plan and its run.
import type { Stats } from 'node:fs';
import { statIfReachable } from '../../platform/files';

/** The change time moves with every edit, of attributes too. */
function versionOfFile(stats: Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : 'absent';
}

export function versionOf(files: readonly { stats: Stats | undefined }[]): string {
  return files
    .map(({ stats }) => versionOfFile(stats))
    .sort()
    .join();
}

export function versionAt(paths: readonly string[]): string {
  return versionOf(paths.map((path) => ({ stats: statIfReachable(path) })));
}
