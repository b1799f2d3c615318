import { basename, dirname, sep } from 'node:path';
import { listFolder, realPath as realPathOfExisting, statIfReachable } from '../platform/files';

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

/** The nearest of `paths` that is `path` itself or a folder above it. */
export function enclosing(path: string, paths: ReadonlySet<string>): string | undefined {
  for (const ancestor of ancestry(path)) if (paths.has(ancestor)) return ancestor;
  return undefined;
}

export function nearestExisting(path: string): string {
  for (const ancestor of ancestry(path)) if (statIfReachable(ancestor)) return ancestor;
  return path;
}

/** Where a path lies once these folders, given by their old paths, have their new names. */
export function afterRenames(path: string, renames: ReadonlyMap<string, string>): string {
  if (renames.size === 0 || dirname(path) === path) return path;
  return childPath(afterRenames(dirname(path), renames), renames.get(path) ?? basename(path));
}

/** With links resolved, as far as the path exists. */
export function realPath(path: string): string {
  try {
    return realPathOfExisting(path);
  } catch {
    return dirname(path) === path ? path : childPath(realPath(dirname(path)), basename(path));
  }
}

/** Everything under a folder, each folder before its contents. `key` is the path from it, with slashes. */
export function* filesUnder(
  folder: string,
  prefix = '',
): Generator<{ key: string; path: string; kind: string }> {
  for (const { name, kind } of listFolder(folder)) {
    const path = childPath(folder, name);
    yield { key: prefix + name, path, kind };
    if (kind === 'folder') yield* filesUnder(path, `${prefix}${name}/`);
  }
}
