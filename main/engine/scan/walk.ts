// Turns folders and containers into items.
import fs from 'node:fs';
import { basename } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import { LIMITS } from '../../../shared/model/limits';
import type { NameEncoding } from '../../../shared/model/options';
import { MACOSX_FOLDER, NETATALK_FOLDER } from '../../../shared/naming/sidecars';
import { lazyContent, systemPath, withOpenFile } from '../../platform/files';
import { recogniseContainer } from '../../stores/containers';
import type { ContainerFormat } from '../../stores/containers/container';
import type { Control } from '../control';
import { failureWhile, toFailure } from '../failure';
import { childPath } from '../paths';
import { createSpool } from '../spool';
import { flatten, type Item, type OpenedContainer } from './item';
import { treeOfMembers } from './members';
import { childFolder, childrenOf, isHeader, type Node } from './node';
import {
  attributeFilesIn,
  type FolderContents,
  nodesOf,
  OWN_HEADERS,
  pairFolder,
  type Pairing,
} from './pairing';
import { Selection } from './selection';

/** What one scan is asked for, and what it gathers besides items. */
export interface Scan {
  encoding: NameEncoding;
  unpack: boolean;
  control: Control;
  /** Folders to stay out of: the destination, and Twofork's home. */
  avoid: Set<string>;
  onFound(count: number): void;
  spools: string[];
}

/** Where in the tree the walk is. */
export interface Position {
  depth: number;
  selection: Selection;
  container?: OpenedContainer;
  /** How many containers lie around it. */
  nesting: number;
}

function isHeaderFolder({ kind, name }: Node): boolean {
  return kind === 'folder' && (name === MACOSX_FOLDER || name === NETATALK_FOLDER);
}

/** `inherited` are the folder's counterparts in `__MACOSX` trees above it. */
export function contentsOf(folder: Node, inherited: Node[]): FolderContents {
  const own = childFolder(folder, MACOSX_FOLDER);
  const mirrors = own ? [own, ...inherited] : inherited;
  const nodes = childrenOf(folder).filter((node) => !isHeaderFolder(node));
  const names = new Set(mirrors.length > 0 ? nodes.map(({ name }) => name.normalize()) : []);
  for (const { kind, name, member } of mirrors.flatMap(childrenOf)) {
    if (kind !== 'folder' || names.has(name.normalize())) continue;
    // The tree has headers for a folder that is gone, and its orphans need a place.
    names.add(name.normalize());
    nodes.push({ name, kind, source: childPath(folder.source, name), member });
  }
  return { nodes, netatalk: childFolder(folder, NETATALK_FOLDER), mirrors };
}

const mirrorIndexes = new WeakMap<Node, Map<string, Node>>();

function mirrorsFor(name: string, mirrors: Node[]): Node[] {
  return mirrors.flatMap((mirror) => {
    const folders = (): Node[] => childrenOf(mirror).filter(({ kind }) => kind === 'folder');
    const index =
      mirrorIndexes.get(mirror) ??
      new Map([
        ...folders().map((node) => [node.name.normalize(), node] as const),
        ...folders().map((node) => [node.name, node] as const),
      ]);
    mirrorIndexes.set(mirror, index);
    return index.get(name) ?? index.get(name.normalize()) ?? [];
  });
}

/** Gives a folder the headers that lie inside it. */
export function takeOwnHeaders(pairing: Pairing, { nodes, netatalk }: FolderContents): void {
  const take = (candidates: Node[], name: string, style: 'netatalk2' | 'none'): void => {
    const node = candidates.find((candidate) => candidate.name === name);
    if (!node || !isHeader(node, true)) return;
    node.claimed = true;
    pairing.headers.push({ node, style });
  };
  take(netatalk ? childrenOf(netatalk) : [], OWN_HEADERS.netatalk, 'netatalk2');
  take(nodes, OWN_HEADERS.volume, 'none');
  pairing.attributeFiles ??= attributeFilesIn(netatalk).get(OWN_HEADERS.netatalk);
  pairing.attributeFiles?.forEach(({ node }) => (node.claimed = true));
}

function itemOf(pairing: Pairing, { netatalk }: FolderContents, { container }: Position): Item {
  const { name, data, headers, attributeFiles, strays, opaque } = pairing;
  const kind = data?.kind === 'folder' || data?.kind === 'link' ? data.kind : 'file';
  const item: Item = {
    source: data?.source ?? headers[0]?.node.source ?? name,
    kind,
    location: {
      kind: kind === 'folder' ? kind : 'file',
      path: data?.path,
      name,
      headers: headers.map(({ node, style }) => ({ path: node.path ?? '', style })),
    },
  };
  const { location } = item;
  if (attributeFiles)
    location.attributeFiles = attributeFiles.map(({ node, suffix }) => ({ path: node.path ?? '', suffix }));
  if (netatalk || headers.some(({ style }) => style === 'netatalk2')) location.escapes = 'netatalk2';
  if (opaque) location.opaque = true;
  else if (!data || data.content === 'double') item.orphan = true;
  if (strays) {
    const message = (node: Node): string =>
      `"${node.name}" describes a header, not a file, and stays where it is.`;
    item.notices = strays.map((node) => ({ code: 'note', message: message(node) }));
  }
  if (container) {
    item.container = container;
    item.damage = nodesOf(pairing).flatMap((node) => node.member?.damage ?? []);
  }
  if (data?.kind === 'special') {
    item.error = toFailure(
      new TwoforkError('special-file', 'It is a FIFO, socket or device, and was not opened.'),
    );
  }
  return item;
}

async function folderItem(
  scan: Scan,
  pairing: Pairing,
  node: Node,
  parent: FolderContents,
  at: Position,
): Promise<Item[]> {
  const inner = { ...at, depth: at.depth + 1 };
  let item: Item;
  try {
    if (inner.depth > LIMITS.folderDepth) {
      throw new TwoforkError(
        'limit',
        `It lies more than ${LIMITS.folderDepth} folders deep.`,
        'Convert it by itself.',
      );
    }
    const stats = node.path === undefined ? undefined : fs.lstatSync(systemPath(node.path));
    const contents = contentsOf(node, mirrorsFor(node.name, parent.mirrors));
    takeOwnHeaders(pairing, contents);
    item = itemOf(pairing, parent, at);
    item.location.modifiedMs = stats?.mtimeMs ?? node.member?.modifiedMs ?? Date.now();
    item.mode = stats?.mode ?? node.member?.mode;
    item.children = await folderItems(scan, node, contents, inner);
    if (!nodesOf(pairing).some(({ source }) => at.selection.names(source))) item.passing = true;
  } catch (error) {
    scan.control.checkpoint();
    return [{ ...itemOf(pairing, parent, at), error: failureWhile('list the folder', error) }];
  }
  const onlyInMirror = node.path === undefined && node.children === undefined;
  return onlyInMirror && item.children.length === 0 && pairing.headers.length === 0 ? [] : [item];
}

function containerFormatOf({ kind, path, name }: Node, nesting: number): ContainerFormat | undefined {
  if (kind !== 'file' || path === undefined || nesting > 1) return undefined;
  try {
    const format = withOpenFile(path, (file) => recogniseContainer(lazyContent(file), name));
    // An archive inside an archive could multiply each one's allowed expansion.
    return nesting > 0 && format?.id === 'zip' ? undefined : format;
  } catch {
    // Reading it as an ordinary file reports the fault.
    return undefined;
  }
}

export async function containerItems(
  scan: Scan,
  node: Node,
  format: ContainerFormat,
  at: Position,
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
  };
  const inside = { ...at, container, nesting: at.nesting + 1, selection: at.selection.inside(node.source) };
  const items = await folderItems(scan, root, contentsOf(root, []), inside);
  const topLevel = new Set(childrenOf(root).filter((child) => !child.claimed && !isHeaderFolder(child)));
  if (topLevel.size <= 1 && items.length <= 1) return items;
  // As in Finder, an archive of several things opens into a folder with the archive's name.
  const name = basename(node.name).replace(/(?<=.)\.[^.]*$/s, '');
  const location = { kind: 'folder' as const, name, headers: [], modifiedMs: stats.mtimeMs };
  return [{ source: node.source, kind: 'folder', location, children: items, container }];
}

/** `opens`: a container here is opened, and not taken for an ordinary file. */
export async function pairingItems(
  scan: Scan,
  pairing: Pairing,
  contents: FolderContents,
  at: Position,
  opens: boolean,
): Promise<Item[]> {
  const { data } = pairing;
  if (data?.kind === 'folder') {
    return scan.avoid.has(data.source) ? [] : folderItem(scan, pairing, data, contents, at);
  }
  const format = opens && data ? containerFormatOf(data, at.nesting) : undefined;
  if (!data || !format) return [itemOf(pairing, contents, at)];
  try {
    const items = await containerItems(scan, data, format, at);
    const [first] = flatten(items);
    if (first && pairing.headers.length > 0) {
      const message = `The header of "${data.name}" describes that container, not its contents, and stays where it is.`;
      (first.notices ??= []).push({ code: 'note', message });
    }
    return first || at.selection.narrows(data.source) ? items : [itemOf(pairing, contents, at)];
  } catch (error) {
    scan.control.checkpoint();
    return [{ ...itemOf(pairing, contents, at), error: toFailure(error) }];
  }
}

/** What is left in `.AppleDouble` and `__MACOSX` after pairing is ordinary, and keeps its place. */
async function leftovers(scan: Scan, folder: Node, at: Position): Promise<Item[]> {
  const contents = { nodes: childrenOf(folder).filter((node) => !node.claimed), mirrors: [] };
  const children: Item[] = [];
  for (const node of contents.nodes.filter(({ source }) => at.selection.reaches(source))) {
    if (node.kind === 'folder') children.push(...(await leftovers(scan, node, at)));
    // A header that is still unclaimed belongs to something that was left out.
    else if (!isHeader(node) || !/^\._/.test(node.name)) {
      children.push(itemOf({ name: node.name, data: node, headers: [] }, contents, at));
    }
  }
  const item = itemOf({ name: folder.name, data: folder, headers: [] }, contents, at);
  const kept = children.filter(({ source }) => !at.selection.excludes(source));
  return kept.length > 0 ? [{ ...item, children: kept }] : [];
}

export async function folderItems(
  scan: Scan,
  folder: Node,
  contents: FolderContents,
  at: Position,
): Promise<Item[]> {
  await scan.control.breathe();
  scan.control.checkpoint();
  const { selection } = at;
  const pairings = pairFolder(
    contents,
    selection.isPartial ? ({ source }) => selection.reaches(source) : undefined,
  );
  scan.onFound(pairings.length);
  const items: Item[] = [];
  for (const pairing of pairings) {
    if (selection.excludes((pairing.data ?? pairing.headers[0]?.node)?.source ?? '')) continue;
    if (!scan.unpack && pairing.data?.kind !== 'folder') items.push(itemOf(pairing, contents, at));
    else items.push(...(await pairingItems(scan, pairing, contents, at, scan.unpack)));
  }
  for (const node of childrenOf(folder).filter(isHeaderFolder))
    items.push(...(await leftovers(scan, node, at)));
  return items;
}

export function startPosition(selection = new Selection()): Position {
  return { depth: 0, selection, nesting: 0 };
}
