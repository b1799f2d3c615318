// Recognises a container during a scan, unpacks it, and notes what its members leave behind.
import fs from 'node:fs';
import { basename } from 'node:path';
import { platform } from '../../platform/current';
import { lazyContent, systemPath, withOpenFile } from '../../platform/files';
import { recogniseContainer } from '../../stores/containers';
import type { ContainerFormat, Member } from '../../stores/containers/container';
import { createSpool } from '../spool';
import { isHeaderFolder } from './contents';
import type { Item } from './item';
import { treeOfMembers } from './members';
import { childrenOf, type Node } from './node';
import type { Position, Scan } from './scan';

export function containerFormatOf(
  { kind, path, name }: Node,
  { nesting, allowance }: Position,
): ContainerFormat | undefined {
  if (kind !== 'file' || path === undefined || nesting > 1) return undefined;
  try {
    return withOpenFile(path, (file) => {
      const format = recogniseContainer(lazyContent(file), name);
      if (!format || !allowance) return format;
      // Containers inside containers could multiply each one's allowed expansion. MacBinary has none.
      if (format.id === 'zip') return undefined;
      return format.id === 'macbinary' || (allowance.bytes -= file.stats.size) >= 0 ? format : undefined;
    });
  } catch {
    // Reading it as an ordinary file reports the fault.
    return undefined;
  }
}

/** Marks that macOS puts on whatever is downloaded or opened. */
const SYSTEM_MARKS = ['com.apple.quarantine', 'com.apple.lastuseddate#PS'];

function hasOwnAttributes(path: string): boolean {
  return withOpenFile(path, (file) =>
    [...platform().readAttributes(file).keys()].some((name) => !SYSTEM_MARKS.includes(name)),
  );
}

/** What the container holds that its members do not bring along, in the words of the note. */
function extrasOf(members: readonly Member[], path: string, headers: readonly string[]): string[] {
  const extras: string[] = [];
  if (members.some(({ amidText }) => amidText)) extras.push('text');
  if (members.some(({ amidData }) => amidData)) extras.push('data');
  if (
    members.some(({ hasUnreadMetadata }) => hasUnreadMetadata) ||
    headers.length > 0 ||
    hasOwnAttributes(path)
  )
    extras.push('metadata');
  return extras;
}

interface FoundContainer {
  node: Node;
  format: ContainerFormat;
  /** The paths of its own headers. */
  headers: string[];
}

/** `walk` turns the tree of members into items. */
export async function openContainer(
  scan: Scan,
  { node, format, headers }: FoundContainer,
  at: Position,
  walk: (root: Node, inside: Position) => Promise<Item[]>,
): Promise<Item[]> {
  const path = node.path ?? '';
  const stats = fs.lstatSync(systemPath(path));
  const spool = createSpool();
  scan.spools.push(spool);
  const members = await (
    await format.load()
  ).unpack({ path, spool, encoding: scan.encoding, checkpoint: scan.control.checkpoint });
  const root = treeOfMembers(node.source, members);

  const container = at.container ?? {
    path,
    from: format.id,
    stats,
    partial: at.selection.narrows(node.source),
    holdsMore: false,
    headers,
  };
  const allowance = at.allowance ?? { bytes: 4 * stats.size + 2 ** 20 };
  const inside = {
    ...at,
    container,
    allowance,
    nesting: at.nesting + 1,
    selection: at.selection.inside(node.source),
  };
  const items = await walk(root, inside);
  const extras = extrasOf(members, path, headers);
  if (extras.length > 0 && items[0]) {
    container.holdsMore = true;
    const message = `"${node.name}" has ${extras.join(' and ')} of its own, which is not converted. It is replaced only with --allow-loss.`;
    (items[0].notices ??= []).push({ code: 'note', message });
  }
  const topLevel = new Set(childrenOf(root).filter((child) => !child.claimed && !isHeaderFolder(child)));
  if (topLevel.size <= 1 && items.length <= 1) return items;
  // As in Finder, an archive of several things opens into a folder with the archive's name.
  const name = basename(node.name).replace(/(?<=.)\.[^.]*$/s, '');
  const location = { kind: 'folder' as const, name, headers: [], modifiedMs: stats.mtimeMs };
  return [{ source: node.source, kind: 'folder', location, children: items, container }];
}
