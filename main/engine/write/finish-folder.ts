// A new folder gets its mode and times last, since writing into it would need the one and change the other.
import fs from 'node:fs';
import { platform } from '../../platform/current';
import { statIfPresent, systemPath, timeArgument, withOpenFile } from '../../platform/files';
import type { Handle } from '../../platform/platform';
import { wherePermitted, writeAttributes } from './temporary';

/** Plain data. */
export interface NewFolder {
  path: string;
  /** The folder on disk that it is a copy of. */
  original?: string;
  isPlain: boolean;
  mode?: number;
  modifiedMs: number;
}

/** What the host and sync tools have put on a plain folder. A Mac folder's came with its other metadata. */
function copyMarks(from: Handle, to: Handle, isPlain: boolean): void {
  platform().copyHostAttributes?.(from, to);
  if (isPlain) writeAttributes(to, platform().readAttributes(from));
}

function finishNewFolder({ path, original, isPlain, mode, modifiedMs }: NewFolder): void {
  const stats = original === undefined ? undefined : statIfPresent(original);
  if (original !== undefined && stats) {
    withOpenFile(original, (from) => withOpenFile(path, (to) => copyMarks(from, to, isPlain)));
    wherePermitted(() => fs.chownSync(systemPath(path), stats.uid, stats.gid));
  }
  if (mode !== undefined) wherePermitted(() => fs.chmodSync(systemPath(path), mode & 0o7777));
  wherePermitted(() =>
    fs.utimesSync(systemPath(path), timeArgument(stats?.atimeMs ?? modifiedMs), timeArgument(modifiedMs)),
  );
}

export function finishNewFolders(folders: readonly NewFolder[]): void {
  for (const folder of folders) {
    try {
      finishNewFolder(folder);
    } catch {
      // It could not be made, and its result says so.
    }
  }
}
