import fs from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { decodeRawName } from '../../shared/model/text';
import type { WatchSpec } from '../../shared/watch/rule';
import { systemPath } from '../platform/files';

/** True for the folder itself too. Both paths must be absolute and normalised. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Resolves links in as much of the path as exists. */
export function realPath(path: string): string {
  try {
    return decodeRawName(fs.realpathSync.native(systemPath(path), 'buffer'));
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realPath(parent), basename(path));
  }
}

/** Scans never follow links, so the two folders that the user named are resolved first. */
export function withRealPaths(spec: WatchSpec): WatchSpec {
  const { folder, destination } = spec;
  return {
    ...spec,
    folder: realPath(folder),
    destination:
      destination.mode === 'folder' ? { mode: 'folder', path: realPath(destination.path) } : destination,
  };
}
