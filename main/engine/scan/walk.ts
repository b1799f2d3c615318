// Turns folders into items. A container is walked as the folder that its members make.
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import { LIMITS } from '../../../shared/model/limits';
import { statIfReachable, systemPath } from '../../platform/files';
import type { ContainerFormat } from '../../stores/containers/container';
import { failureWhile, toFailure } from '../failure';
import type { Item } from './item';
import { childrenOf, isHeader, type Node } from './node';
import { containerFormatOf, openContainer } from './open-container';
import type { FolderContents, Pairing } from './pairer';
import { nodesOf, pairFolder } from './pairing';
import { contentsOf, isHeaderFolder, mirrorsFor, takeOwnHeaders } from './contents';
import { itemOf } from './item-of';
import type { Position, Scan } from './scan';

/** For a folder that has no date of its own. The time of the run would make each run's result differ. */
function timeOfHeader({
  location: {
    headers: [header],
  },
}: Item): number | undefined {
  return header && statIfReachable(header.path)?.mtimeMs;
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
    item.location.modifiedMs = stats?.mtimeMs ?? node.member?.modifiedMs ?? timeOfHeader(item) ?? Date.now();
    item.mode = stats?.mode ?? node.member?.mode;
    item.children = await folderItems(scan, node, contents, inner);
    for (const avoided of scan.avoid) {
      if (dirname(avoided) !== node.source || !childrenOf(node).some(({ source }) => source === avoided))
        continue;
      (item.notices ??= []).push({
        code: 'note',
        message: `Its folder "${basename(avoided)}" is left out, because Twofork writes there.`,
      });
    }
    // The listing has served, and a large tree's would otherwise stay in memory to the end of the scan.
    if (node.path !== undefined) node.children = undefined;
    if (!nodesOf(pairing).some(({ source }) => at.selection.names(source))) item.passing = true;
  } catch (error) {
    scan.control.checkpoint();
    return [{ ...itemOf(pairing, parent, at), error: failureWhile('list the folder', error) }];
  }
  const onlyInMirror = node.path === undefined && node.children === undefined;
  return onlyInMirror && item.children.length === 0 && pairing.headers.length === 0 ? [] : [item];
}

export function containerItems(
  scan: Scan,
  node: Node,
  format: ContainerFormat,
  at: Position,
  headers: string[] = [],
): Promise<Item[]> {
  return openContainer(scan, { node, format, headers }, at, (root, inside) =>
    folderItems(scan, root, contentsOf(root, []), inside),
  );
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
  const format = opens && data ? containerFormatOf(data, at) : undefined;
  if (!data || !format) return [itemOf(pairing, contents, at)];
  try {
    const items = await containerItems(
      scan,
      data,
      format,
      at,
      pairing.headers.map(({ node }) => node.path ?? ''),
    );
    return items.length > 0 || at.selection.narrows(data.source) ? items : [itemOf(pairing, contents, at)];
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
  const wanted = pairings.filter(
    ({ data, headers }) => !selection.excludes((data ?? headers[0]?.node)?.source ?? ''),
  );
  const mayHoldMore = ({ data }: Pairing): boolean => scan.unpack || data?.kind === 'folder';
  const opened = new Map<Pairing, Item[]>();
  for (const pairing of wanted.filter(mayHoldMore))
    opened.set(pairing, await pairingItems(scan, pairing, contents, at, scan.unpack));
  const items = wanted.flatMap((pairing) => opened.get(pairing) ?? itemOf(pairing, contents, at));
  for (const node of childrenOf(folder).filter(isHeaderFolder))
    items.push(...(await leftovers(scan, node, at)));
  return items;
}
