import fs from 'node:fs';
import { type AppleFileKind, appleFileKind, MAGIC_LENGTH } from '../../../shared/formats/apple-file/layout';
import type { Damage } from '../../../shared/model/errors';
import { type EntryKind, listFolder, statIfPresent, openForReading } from '../../platform/files';
import { isOwnFile } from '../own-files';
import { childPath } from '../paths';

/** A directory entry, on disk or inside a container. */
export interface Node {
  name: string;
  kind: EntryKind;
  /** What results call it. */
  source: string;
  /** Where its content is. A folder that exists only in a container or a `__MACOSX` tree has none. */
  path?: string;
  children?: Node[];
  /** It is a header, and an item has taken it. */
  claimed?: boolean;
  /** What its first bytes say, once they have been read. */
  content?: AppleFileKind | 'other';
  /** For members of containers. */
  member?: { modifiedMs?: number; mode?: number; damage?: Damage[] };
}

export function nodeOnDisk(folder: string, name: string, kind: EntryKind): Node {
  const path = childPath(folder, name);
  return { name, kind, source: path, path, children: undefined, claimed: false, content: undefined };
}

/** Sorted, so that a plan does not depend on the order of the directory. Throws when it cannot be listed. */
export function childrenOf(folder: Node): Node[] {
  const { path } = folder;
  if (folder.children || path === undefined) return folder.children ?? [];
  folder.children = listFolder(path)
    .filter(({ name }) => !isOwnFile(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, kind }) => nodeOnDisk(path, name, kind));
  return folder.children;
}

export function childFolder(folder: Node, name: string): Node | undefined {
  return childrenOf(folder).find((child) => child.kind === 'folder' && child.name === name);
}

const head = new Uint8Array(MAGIC_LENGTH);

/** `unreadable` is the answer for a file that cannot be opened. */
export function isHeader(node: Node, unreadable = false): boolean {
  if (node.kind !== 'file' || node.path === undefined) return false;
  try {
    if (node.content === undefined) {
      const fd = openForReading(node.path);
      try {
        node.content = appleFileKind(head.subarray(0, fs.readSync(fd, head, 0, MAGIC_LENGTH, 0))) ?? 'other';
      } finally {
        fs.closeSync(fd);
      }
    }
    return node.content === 'double';
  } catch {
    return unreadable;
  }
}

export function isHeaderAt(path: string): boolean {
  return statIfPresent(path)?.isFile() === true && isHeader({ name: '', kind: 'file', source: path, path });
}
