import fs from 'node:fs';
import { basename } from 'node:path';
import {
  type AppleFileKind,
  appleFileKind,
  appleFileKindOf,
  HEADER_KIND,
  MAGIC_LENGTH,
} from '../../../shared/formats/apple-file/layout';
import type { ByteRange } from '../../../shared/model/bytes';
import {
  type FileKind,
  listFolder,
  type Listing,
  openedAhead,
  openForReading,
  statIfPresent,
} from '../../platform/files';
import { type FileRef, type MemberData, withFile } from '../../stores/file-ref';
import { SidecarError } from '../../stores/sidecar-error';
import { isOwnFile } from '../own-files';
import { childPath } from '../paths';
import type { Facts } from './item';

/** A directory entry, on disk or inside a container. */
export interface Node {
  name: string;
  kind: FileKind;
  /** What results call it. */
  source: string;
  /** Where its content is. A folder that exists only in a container or a tree of headers has none. */
  path?: string;
  children?: Node[];
  /** It is a header, and an item has taken it. */
  claimed?: boolean;
  /** What its first bytes say, once they have been read. */
  content?: AppleFileKind | 'other';
  /** What it is by itself, without any header, where that has been read ahead of the pairing. */
  facts?: Facts;
  /** Its size, once it is known to be plain by itself. */
  plainBytes?: number;
  /** For a folder: it is known to have no place for headers of its own inside it. */
  lacksOwnHeaders?: boolean;
  /** For members of containers. */
  member?: MemberData;
  /** It is a sidecar that pairing gave to no file. These say how it is taken as a file of its own. */
  stays?: {
    opaque?: boolean;
    describesLink?: boolean;
    stale?: boolean;
    unread?: { format: string; nodes: Node[] };
  };
}

export const folderNode = (path: string): Node => ({
  name: basename(path),
  kind: 'folder',
  source: path,
  path,
});

export function nodeOnDisk(folder: string, name: string, kind: FileKind): Node {
  const path = childPath(folder, name);
  return {
    name,
    kind,
    source: path,
    path,
    children: undefined,
    claimed: false,
    content: undefined,
    facts: undefined,
    plainBytes: undefined,
  };
}

/** Sorted, so that a plan does not depend on the order of the directory. Throws when it cannot be listed. */
export function childrenOf(folder: Node): Node[] {
  const { path } = folder;
  if (folder.children || path === undefined) return folder.children ?? [];
  return setChildren(folder, listFolder(path));
}

export function setChildren(folder: Node, listing: Listing): Node[] {
  const path = folder.path ?? folder.source;
  folder.children = listing
    .filter(({ name }) => !isOwnFile(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, kind }) => nodeOnDisk(path, name, kind));
  return folder.children;
}

/** Lists a folder of sidecars. Throws a `SidecarError` if it cannot, since the files that it serves are then unreadable too. */
export function sidecarsIn(folder: Node): Node[] {
  try {
    return childrenOf(folder);
  } catch (error) {
    throw new SidecarError(folder.source, error);
  }
}

export function refOf({ path = '', member }: Pick<Node, 'path' | 'member'>): FileRef {
  return member ? { path, member } : { path };
}

/** Undefined when it cannot be opened or decoded. */
export function lookInto<Result>(
  node: Pick<Node, 'path' | 'member'>,
  use: (content: ByteRange) => Result,
): Result | undefined {
  try {
    return withFile(refOf(node), 'head', ({ content }) => use(content));
  } catch {
    return undefined;
  }
}

/** Whether the bytes already read show it to be a header. It opens nothing. */
export function isKnownHeader({ content }: Node): boolean {
  return content === HEADER_KIND;
}

const head = new Uint8Array(MAGIC_LENGTH);

/** `unreadable` is the answer for a file that cannot be opened. */
export function isHeader(node: Node, unreadable = false): boolean {
  if (node.kind !== 'file' || node.path === undefined) return false;
  try {
    if (node.member?.origin)
      node.content ??= withFile(refOf(node), 'none', ({ content }) => appleFileKindOf(content)) ?? 'other';
    if (node.content === undefined) {
      // One that was opened ahead stays open for the reader.
      const ahead = openedAhead.get(node.path);
      const fd = ahead?.fd ?? openForReading(node.path);
      try {
        node.content = appleFileKind(head.subarray(0, fs.readSync(fd, head, 0, MAGIC_LENGTH, 0))) ?? 'other';
      } finally {
        if (!ahead) fs.closeSync(fd);
      }
    }
    return isKnownHeader(node);
  } catch {
    return unreadable;
  }
}

export function isHeaderAt(path: string): boolean {
  return statIfPresent(path)?.isFile() === true && isHeader({ name: '', kind: 'file', source: path, path });
}
