import fs from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { decodeRawName } from '../../shared/model/text';
import { statIfPresent, systemPath } from '../platform/files';

/** `path.join` without its normalising, which is slow and would read `..` in a name. */
export function childPath(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(childPath(folder, ''));
}

/** The path itself first, the root last. */
export function* ancestry(path: string): Generator<string> {
  for (let current = path; ; current = dirname(current)) {
    yield current;
    if (dirname(current) === current) return;
  }
}

export function nearestExisting(path: string): string {
  for (const ancestor of ancestry(path)) {
    try {
      if (statIfPresent(ancestor)) return ancestor;
    } catch {
      // A folder that cannot be entered hides what is below it.
    }
  }
  return path;
}

/** With links resolved, as far as the path exists. */
export function realPath(path: string): string {
  try {
    return decodeRawName(fs.realpathSync.native(systemPath(path), 'buffer'));
  } catch {
    return dirname(path) === path ? path : childPath(realPath(dirname(path)), basename(path));
  }
}
