import { dirname } from 'node:path';
import { statIfReachable } from '../../platform/files';
import type { FileRef } from '../../stores/file-ref';
import { ancestry, childPath } from '../paths';
import { pathnameSegments, readHints } from './header-hints';
import { flatten, type Item } from './item';
import { refOf } from './tree-node';

const MOST_SEGMENTS = 16;

function* pathsMeant(header: string, pathname: string): Generator<string> {
  const segments = pathnameSegments(pathname).slice(-MOST_SEGMENTS);
  const follow = (start: string, names: string[]): string =>
    names.reduce((path, name) => (name === '..' ? dirname(path) : childPath(path, name)), start);
  yield pathname;
  yield follow(dirname(header), segments);
  // The tree has usually moved since the path was written, so its tail is tried from each folder above.
  for (let skipped = 0; skipped < segments.length - 1; skipped++) {
    for (const folder of ancestry(dirname(header))) yield follow(folder, segments.slice(skipped));
  }
}

/** The header that an orphan consists of, and the data file that it names. */
function pointerOf({ orphan, location }: Item): { header: FileRef; pathname: string } | undefined {
  const { path, member, headers } = location;
  const header = path === undefined ? headers[0] : { path, member };
  const pathname = orphan && header && headers.length <= 1 ? readHints(header).pathname : undefined;
  return header && pathname !== undefined ? { header, pathname } : undefined;
}

/** Whether it is an orphan whose Data Pathname leads to some file. */
export function mayJoinByPathname(item: Item): boolean {
  const pointer = item.orphan && pointerOf(item);
  if (!pointer) return false;
  const isFile = (path: string): boolean => statIfReachable(path)?.isFile() === true;
  return item.container !== undefined || [...pathsMeant(item.source, pointer.pathname)].some(isFile);
}

/**
 * Joins orphans to the data files that their Data Pathname names in other folders. A path is only ever
 * looked up among the scanned items, so it cannot lead outside them.
 */
export function joinByPathname(items: Item[]): void {
  const all = flatten(items);
  const looseHeaders = new Set(all.filter((item) => item.orphan));
  if (looseHeaders.size === 0) return;
  const files = new Map(
    all.filter((item) => item.kind === 'file' && !looseHeaders.has(item)).map((item) => [item.source, item]),
  );
  const joined = new Set<Item>();
  for (const orphan of looseHeaders) {
    const pointer = pointerOf(orphan);
    if (!pointer) continue;
    const data = [...pathsMeant(orphan.source, pointer.pathname)]
      .map((meant) => files.get(meant))
      .find(Boolean);
    if (!data || data.container !== orphan.container) continue;
    data.location.headers.push({ ...refOf(pointer.header), style: 'none' });
    data.facts = undefined;
    joined.add(orphan);
  }
  if (joined.size === 0) return;
  for (const list of [items, ...all.flatMap(({ children }) => (children ? [children] : []))]) {
    const kept = list.filter((item) => !joined.has(item));
    list.length = 0;
    for (const item of kept) list.push(item);
  }
}
