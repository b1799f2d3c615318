// Turns folders into items. A container is walked as the folder that its members make.
import type { Stats } from 'node:fs';
import { basename, dirname } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import { LIMITS } from '../../../shared/model/limits';
import { lstat, statIfPresent, statIfReachable } from '../../platform/files';
import { isPlaceholder } from '../../platform/placeholders';
import type { WrittenContainer } from '../../stores/containers/wrapper';
import type { Location } from '../../stores/store';
import { failureWhile } from '../failure';
import { childPath } from '../paths';
import { versionAt } from './versions';
import {
  contentsOf,
  headerTreesFor,
  isHeaderFolder,
  leftoverPairing,
  ownHeaderNames,
  takeOwnHeaders,
} from './folder-contents';
import { listAhead, lookAhead, readAhead, takeIfPlain, withFactsOf } from './read-ahead';
import { copiedRepositoryNotice, isLeftOut } from './exclusion';
import { containerToOpen, type FoundContainer } from './find-container';
import { InnerContainers } from './inner-containers';
import type { Item } from './item';
import { itemOf } from './item-of';
import { childrenOf, type Node } from './tree-node';
import { notOpened, openContainer } from './open-container';
import type { FolderContents, Pairing } from './pairer';
import { nodesOf, pairFolder } from './pairing';
import type { PlainFile } from './plain-files';
import type { Position, Scan } from './scan';

/** For a folder that has no date of its own. The time of the run would make each run's result differ. */
function timeOfHeader({ location }: Item): number | undefined {
  const [header] = location.headers;
  return header && (header.member?.modifiedMs ?? statIfReachable(header.path)?.mtimeMs);
}

/** The date for a folder that exists only in a header tree: that of its counterpart there. */
function timeOfTree({ name }: Node, { mirrors }: FolderContents): number {
  const [counterpart] = headerTreesFor(name, mirrors);
  return (counterpart && statIfReachable(counterpart.source))?.mtimeMs ?? 0;
}

/** The items in a folder, less the headers that it has taken for itself. */
export async function itemsInside(
  scan: Scan,
  folder: Node,
  headerTrees: Node[],
  at: Position,
): Promise<Item[]> {
  if (scan.asksAhead) await listAhead(folder, headerTrees, scan.control);
  const contents = contentsOf(folder, headerTrees, scan.choices);
  takeOwnHeaders({ name: folder.name, headers: [] }, contents);
  return folderItems(scan, folder, contents, at);
}

/** Undefined when it cannot be listed, and the item then has the error. */
async function listInto(
  item: Item,
  scan: Scan,
  node: Node,
  headerTrees: Node[],
  at: Position,
): Promise<Item[] | undefined> {
  try {
    if (at.depth > LIMITS.folderDepth) {
      throw new TwoforkError(
        'limit',
        `It lies more than ${LIMITS.folderDepth} folders deep.`,
        'Convert it by itself.',
      );
    }
    const plainFiles: PlainFile[] | undefined = item.list && [];
    const inside = { ...at, plainFiles, met: scan.met };
    const list = (): Promise<Item[]> => itemsInside(scan, node, headerTrees, inside);
    // Any other folder is listed as a part of the one above it, which has its turn already.
    const children = await (item.list && scan.asksAhead ? scan.asksAhead(list) : list());
    if (plainFiles?.length) item.plainFiles = plainFiles;
    if (childrenOf(node).some(isHeaderFolder)) item.hasSidecarFolders = true;
    else if (item.list && headerTrees.length === 0 && at.selection.isWhole)
      item.listed = childrenOf(node).map(({ name }) => name);
    for (const avoided of scan.avoid) {
      if (dirname(avoided) !== node.source || !childrenOf(node).some(({ source }) => source === avoided))
        continue;
      (item.notices ??= []).push({
        code: 'note',
        message: `Its folder "${basename(avoided)}" is left out, because Twofork writes there.`,
      });
    }
    return children;
  } catch (error) {
    scan.control.checkpoint();
    Object.assign(item, { error: failureWhile('list the folder', error), facts: undefined, passing: false });
    return undefined;
  } finally {
    // The listing has served, and a large tree's would otherwise stay in memory to the end of the scan.
    if (!node.member && node.path !== undefined) node.children = undefined;
  }
}

/** A folder on disk is listed for this only if it has a place for such headers, and the listing is not kept. */
function takeHeadersInside(scan: Scan, pairing: Pairing, node: Node, isOnDisk: boolean): void {
  if (!isOnDisk) return takeOwnHeaders(pairing, contentsOf(node, [], scan.choices));
  if (!node.lacksOwnHeaders && ownHeaderNames().some((name) => statIfPresent(childPath(node.source, name))))
    takeOwnHeaders(pairing, contentsOf({ ...node }, [], scan.choices));
}

/** A separate function, so that the closure does not keep the parent folder's listing in memory. */
function listLater(...task: Parameters<typeof listInto>): Item['list'] {
  return () => listInto(...task);
}

async function folderItem(
  scan: Scan,
  pairing: Pairing,
  node: Node,
  parent: FolderContents,
  at: Position,
): Promise<Item[]> {
  const isOnDisk = !node.member && node.path !== undefined;
  const isInCloud = isOnDisk && isPlaceholder(node.source);
  let stats: Stats | undefined;
  try {
    stats = isOnDisk ? lstat(node.source) : undefined;
    if (!isInCloud) takeHeadersInside(scan, pairing, node, isOnDisk);
  } catch (error) {
    return [{ ...itemOf(pairing, parent, at), error: failureWhile('list the folder', error) }];
  }
  const item = itemOf(pairing, parent, at);
  item.location.modifiedMs =
    stats?.mtimeMs ??
    node.member?.modifiedMs ??
    timeOfHeader(item) ??
    at.container?.stats.mtimeMs ??
    timeOfTree(node, parent);
  item.mode = stats?.mode ?? node.member?.mode;
  item.children = [];
  if (!nodesOf(pairing).some(({ source }) => at.selection.names(source))) item.passing = true;
  const notice = scan.copiesAll && at.depth + at.nesting > 0 ? copiedRepositoryNotice(node.name) : undefined;
  if (notice) item.notices = [notice];
  if (isInCloud) return [item];

  const listing = [
    item,
    scan,
    node,
    headerTreesFor(node.name, parent.mirrors),
    { ...at, depth: at.depth + 1 },
  ] as const;
  if (isOnDisk && scan.describe) item.list = listLater(...listing);
  else item.children = await listInto(...listing);
  const isOnlyInHeaderTree = node.path === undefined && node.children === undefined;
  return isOnlyInHeaderTree && item.children?.length === 0 && pairing.headers.length === 0 ? [] : [item];
}

function membersOf(scan: Scan, found: FoundContainer, at: Position): Promise<Item[]> {
  return openContainer(scan, found, at, (root, inside) => {
    const { describe } = scan;
    const inner = describe && inside.container?.stays ? new InnerContainers(describe) : undefined;
    const [first, second] = childrenOf(root);
    const own = first?.kind === 'file' && !second ? scan : (scan.usual ?? scan);
    const items = folderItems(own, root, contentsOf(root, [], scan.choices), { ...inside, inner });
    return inner?.openAfter(items) ?? items;
  });
}

export function containerItems(
  scan: Scan,
  node: Node,
  format: Pick<WrittenContainer, 'id'>,
  at: Position,
  headers: string[] = [],
): Promise<Item[]> {
  return membersOf(scan, { node, format, headers }, at);
}

/** The run of a kept plan does not open a container again unless it has changed. */
async function openOnce(
  scan: Scan,
  pairing: Pairing,
  at: Position,
  open: () => Promise<Item[]>,
): Promise<Item[]> {
  const paths = nodesOf(pairing).map(({ source }) => source);
  const [path = ''] = paths;
  if (!scan.opened || at.container || at.selection.narrows(path)) return open();
  const version = versionAt(paths);
  const earlier = scan.opened.get(path);
  const items = earlier?.version === version ? earlier.items : await open();
  scan.opened.set(path, { version, items });
  return items;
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
  const asFile = (): Item => withFactsOf(pairing, itemOf(pairing, contents, at));
  const locate = (): Location => itemOf(pairing, contents, at).location;
  const found =
    opens && data && !isPlaceholder(data.source) ? containerToOpen(scan, data, at, locate) : undefined;
  if (!found) return [asFile()];
  try {
    const items = await openOnce(scan, pairing, at, () => membersOf(scan, found, at));
    return items.length > 0 || at.selection.narrows(found.node.source) ? items : [asFile()];
  } catch (error) {
    scan.control.checkpoint();
    return [{ ...itemOf(pairing, contents, at), ...notOpened(found, error) }];
  }
}

/** What is left in a sidecar folder after pairing is ordinary, and keeps its place and its name. */
function leftovers(folder: Node, at: Position): Item[] {
  const contents = { nodes: [], mirrors: [] };
  const itemFor = (pairing: Pairing): Item => ({ ...itemOf(pairing, contents, at), keepsName: true });
  const children = childrenOf(folder)
    .filter(
      (data) =>
        !data.claimed &&
        at.selection.reaches(data.source) &&
        !isLeftOut({ name: data.name, data, headers: [] }, at),
    )
    .flatMap((node) => {
      if (node.kind === 'folder') return leftovers(node, at);
      const pairing = leftoverPairing(node);
      return pairing ? [itemFor(pairing)] : [];
    });
  return children.length > 0
    ? [{ ...itemFor({ name: folder.name, data: folder, headers: [] }), children }]
    : [];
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
  const isWanted = ({ source }: Node): boolean => selection.reaches(source);
  const lone = await readAhead(scan, contents, at);
  if (scan.asksAhead) await lookAhead(contents, lone, isWanted, scan.control);
  const pairings = pairFolder(contents, selection.isPartial ? isWanted : undefined);
  scan.onFound(pairings.length);
  const items: Item[] = [];
  for (const pairing of pairings) {
    const { data } = pairing;
    if (isLeftOut(pairing, at) || takeIfPlain(pairing, at)) continue;
    const open = (): Promise<Item[]> => pairingItems(scan, pairing, contents, at, scan.unpack);
    if (data?.kind === 'folder' || (scan.unpack && !at.inner)) {
      for (const item of await open()) items.push(item);
      continue;
    }
    const item = withFactsOf(pairing, itemOf(pairing, contents, at));
    items.push(item);
    if (scan.unpack) at.inner?.add({ item, siblings: items, open });
  }
  for (const node of childrenOf(folder).filter(isHeaderFolder)) items.push(...leftovers(node, at));
  return items;
}
