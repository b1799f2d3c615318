// From the paths that the user named to items. Naming either half of a pair names the pair.
import fs from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import type { JobRequest } from '../../../shared/model/job';
import { MACOSX_FOLDER, NETATALK_FOLDER } from '../../../shared/naming/sidecars';
import { kindOf, listFolder, statIfPresent, statIfReachable, systemPath } from '../../platform/files';
import { failureWhile, toFailure } from '../failure';
import { ancestry, childPath, enclosing } from '../paths';
import type { Item, RootGroup } from './item';
import { childrenOf, isHeader, type Node, nodeOnDisk } from './node';
import { nodesOf, OWN_HEADERS, pairFolder } from './pairing';
import { joinByPathname } from './pathnames';
import { outsideHeaderFolders, Selection } from './selection';
import { contentsOf, takeOwnHeaders } from './contents';
import { type Scan, startPosition } from './scan';
import { folderItems, pairingItems } from './walk';

function folderNode(path: string): Node {
  return { name: basename(path), kind: 'folder', source: path, path };
}

function isFolder(path: string): boolean {
  return statIfReachable(path)?.isDirectory() ?? false;
}

/** The folder's counterparts in the `__MACOSX` trees of the folders above it. */
function mirrorsAbove(folder: string): Node[] {
  return [...ancestry(folder)]
    .slice(1)
    .filter((ancestor) => isFolder(childPath(ancestor, MACOSX_FOLDER)))
    .map((ancestor) => childPath(childPath(ancestor, MACOSX_FOLDER), relative(ancestor, folder)))
    .filter(isFolder)
    .map(folderNode);
}

interface Named {
  /** The folder whose entries are paired to find it. */
  folder: string;
  path: string;
}

/** A path inside a header folder stands for the files that those headers describe. */
function placesOf(path: string): Named[] {
  const stats = fs.lstatSync(systemPath(path));
  const name = basename(path);
  const outside = outsideHeaderFolders(path);
  const itself = [{ folder: dirname(path), path }];
  if (outside === path) return itself;
  if (stats.isDirectory() && (name === MACOSX_FOLDER || name === NETATALK_FOLDER)) {
    return listFolder(path).flatMap((entry) =>
      entry.name === OWN_HEADERS.netatalk ? [] : placesOf(childPath(path, entry.name)),
    );
  }
  if (!isFolder(dirname(outside))) return itself;
  if (stats.isDirectory()) return [{ folder: dirname(outside), path: outside }];
  if (name === OWN_HEADERS.netatalk) return placesOf(dirname(outside));
  const isPart = name.includes('::EA') || isHeader(nodeOnDisk(dirname(path), name, kindOf(stats)));
  return isPart ? [{ folder: dirname(outside), path }] : itself;
}

function failedItem(path: string, error: Item['error']): Item {
  return {
    source: path,
    kind: 'file',
    location: { kind: 'file', path, name: basename(path), headers: [] },
    error,
  };
}

/** On a disk that ignores case or normalisation, a path may be spelled unlike its directory entry. */
function respell(paths: Set<string>, folder: Node): Set<string> {
  const listed = new Set(childrenOf(folder).map(({ source }) => source));
  const key = (name: string): string => name.normalize().toLowerCase();
  return new Set(
    [...paths].map((path) => {
      if (listed.has(path) || dirname(path) !== folder.source) return path;
      return childrenOf(folder).find(({ name }) => key(name) === key(basename(path)))?.source ?? path;
    }),
  );
}

async function namedItems(
  scan: Scan,
  folder: string,
  asTyped: Set<string>,
  selection: Selection,
): Promise<Item[]> {
  const node = folderNode(folder);
  try {
    childrenOf(node);
  } catch {
    // A folder can allow entering without allowing listing: then each file's `._` is all there is to find.
    const names = [...asTyped].flatMap((path) => [basename(path), `._${basename(path)}`]);
    node.children = names.flatMap((name) => {
      const stats = statIfPresent(childPath(folder, name));
      return stats ? [nodeOnDisk(folder, name, kindOf(stats))] : [];
    });
  }
  const paths = respell(asTyped, node);
  const contents = contentsOf(node, mirrorsAbove(folder));
  const items: Item[] = [];
  for (const pairing of pairFolder(contents, ({ source }) => paths.has(source))) {
    const sources = nodesOf(pairing).map(({ source }) => source);
    if (selection.excludes(sources[0] ?? '') || !sources.some((source) => selection.reaches(source)))
      continue;
    const opens = scan.unpack || !pairing.headers.some((header) => paths.has(header.node.source));
    items.push(...(await pairingItems(scan, pairing, contents, startPosition(selection), opens)));
  }
  return items;
}

async function mirroredItems(scan: Scan, folder: string, selection: Selection): Promise<Item[]> {
  const node = folderNode(folder);
  const contents = contentsOf(node, mirrorsAbove(folder));
  takeOwnHeaders({ name: node.name, headers: [] }, contents);
  return folderItems(scan, node, contents, startPosition(selection));
}

export async function scanRoots(
  scan: Scan,
  { paths, mirror, only, except }: Pick<JobRequest, 'paths' | 'mirror' | 'only' | 'except'>,
): Promise<RootGroup[]> {
  const selection = new Selection(only, except);
  const groups: RootGroup[] = [];
  const named: Named[] = [];
  for (const path of new Set(paths)) {
    try {
      const isContents = dirname(path) === path || (mirror && fs.statSync(systemPath(path)).isDirectory());
      if (isContents)
        groups.push({ folder: path, mirrored: true, items: await mirroredItems(scan, path, selection) });
      else named.push(...placesOf(path));
    } catch (error) {
      scan.control.checkpoint();
      if (selection.excludes(path) || !selection.reaches(path)) continue;
      groups.push({ folder: dirname(path), mirrored: false, items: [failedItem(path, toFailure(error))] });
    }
  }

  const namedFolders = new Set(named.map(({ path }) => path).filter(isFolder));
  const byFolder = new Map<string, Set<string>>();
  for (const { folder, path } of named) {
    if (enclosing(folder, namedFolders)) continue;
    byFolder.set(folder, (byFolder.get(folder) ?? new Set<string>()).add(path));
  }
  for (const [folder, inFolder] of byFolder) {
    const items = await namedItems(scan, folder, inFolder, selection).catch((error: unknown) => {
      scan.control.checkpoint();
      return [...inFolder].map((path) => failedItem(path, failureWhile('look for its other half', error)));
    });
    for (const item of items.filter(({ kind, container }) => kind === 'link' && !container)) {
      item.notices = [
        {
          code: 'note',
          message: 'It is a symbolic link, which is not followed. Name its target to convert that.',
        },
      ];
    }
    groups.push({ folder, mirrored: false, items });
  }
  for (const { items } of groups) joinByPathname(items);
  return groups;
}
