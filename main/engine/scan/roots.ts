// From the paths that the user named to items. Naming either half of a pair names the pair.
import fs from 'node:fs';
import { basename, dirname, relative, sep } from 'node:path';
import type { JobRequest } from '../../../shared/model/job';
import { kindOf, listFolder, statIfPresent, statIfReachable, systemPath } from '../../platform/files';
import { SidecarError } from '../../stores/sidecar-error';
import {
  headerConventions,
  headerTreeName,
  isSidecarFolderName,
  outsideSidecarFolders,
  sharedSidecarNames,
} from '../../stores/sidecar-paths';
import { failureWhile, toFailure } from '../failure';
import { ancestry, childPath, enclosing } from '../paths';
import { isLeftOut, sourceTestOf } from './exclusion';
import type { Item, RootGroup } from './item';
import { NameIndex } from './name-index';
import { childrenOf, type Node, nodeOnDisk } from './node';
import { nodesOf, pairFolder } from './pairing';
import { joinByPathname } from './pathnames';
import { itemsThroughPointer } from './pointers';
import { guessPlaceholders } from './read-ahead';
import { Selection } from './selection';
import { contentsOf } from './folder-contents';
import { type Scan, startPosition } from './scan';
import { itemsInside, pairingItems } from './walk';

function folderNode(path: string): Node {
  return { name: basename(path), kind: 'folder', source: path, path };
}

function isFolder(path: string): boolean {
  return statIfReachable(path)?.isDirectory() ?? false;
}

/** The folder's counterparts in the header trees of the folders above it. */
export function headerTreesAbove(folder: string): Node[] {
  return [...ancestry(folder)].slice(1).flatMap((ancestor) => {
    const tree = childPath(ancestor, headerTreeName());
    if (!isFolder(tree)) return [];
    const counterpart = childPath(tree, relative(ancestor, folder));
    try {
      return statIfPresent(counterpart)?.isDirectory() ? [folderNode(counterpart)] : [];
    } catch (error) {
      throw new SidecarError(tree, error);
    }
  });
}

interface Named {
  /** The folder whose entries are paired to find it. */
  folder: string;
  path: string;
}

const isOwnHeaderName = (name: string): boolean =>
  headerConventions().some(({ folder, ownName }) => folder && ownName === name);

/** A path inside a sidecar folder stands for the files that those sidecars describe. */
function placesOf(path: string): Named[] {
  const stats = fs.lstatSync(systemPath(path));
  const name = basename(path);
  const outside = outsideSidecarFolders(path);
  const itself = [{ folder: dirname(path), path }];
  if (outside === path) return itself;
  if (stats.isDirectory() && isSidecarFolderName(name)) {
    return listFolder(path).flatMap((entry) =>
      isOwnHeaderName(entry.name) ? [] : placesOf(childPath(path, entry.name)),
    );
  }
  if (!isFolder(dirname(outside))) return itself;
  if (stats.isDirectory())
    return path.split(sep).includes(headerTreeName())
      ? [{ folder: dirname(outside), path: outside }]
      : itself;
  return isOwnHeaderName(name) ? placesOf(dirname(outside)) : [{ folder: dirname(outside), path }];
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
  const index = new NameIndex(childrenOf(folder));
  return new Set(
    [...paths].map((path) => {
      if (dirname(path) !== folder.source || index.exact(basename(path)).length > 0) return path;
      return index.loose(basename(path))[0]?.source ?? path;
    }),
  );
}

/** Takes the paths that it finds out of `asTyped`. */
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
    // A folder can allow entering without allowing listing: then sidecars can only be tried by name.
    const names = [...asTyped].flatMap((path) => [
      basename(path),
      ...headerConventions().flatMap(({ folder, headerName }) => (folder ? [] : headerName(basename(path)))),
    ]);
    node.children = [...new Set([...names, ...sharedSidecarNames()])].flatMap((name) => {
      const stats = statIfPresent(childPath(folder, name));
      return stats ? [nodeOnDisk(folder, name, kindOf(stats))] : [];
    });
  }
  const paths = respell(asTyped, node);
  const contents = contentsOf(node, headerTreesAbove(folder), scan.choices);
  guessPlaceholders(contents.nodes);
  const items: Item[] = [];
  const taken = new Set(paths);
  for (const pairing of pairFolder(contents, ({ source }) => paths.has(source))) {
    const sources = nodesOf(pairing).map(({ source }) => source);
    for (const source of sources) asTyped.delete(source);
    const at = startPosition(selection);
    if (isLeftOut(pairing, at) || !sources.some((source) => selection.reaches(source))) continue;
    const isNamedByHeader = pairing.headers.some((header) => paths.has(header.node.source));
    const opens = !scan.keepsClosed && (scan.unpack || !isNamedByHeader);
    const isOpened = scan.opensNamed && pairing.data?.kind === 'file';
    const own = isOpened ? { ...scan, open: true, unpack: true, usual: scan } : scan;
    const pointed = opens ? await itemsThroughPointer(own, pairing, contents, at, taken) : undefined;
    for (const item of pointed ?? (await pairingItems(own, pairing, contents, at, opens))) items.push(item);
  }
  return items;
}

function pathsByFolder(named: readonly Named[]): Map<string, Set<string>> {
  const byFolder = new Map<string, Set<string>>();
  for (const { folder, path } of named)
    byFolder.set(folder, (byFolder.get(folder) ?? new Set<string>()).add(path));
  return byFolder;
}

export async function scanRoots(
  scan: Scan,
  { paths, mirror, only, except }: Pick<JobRequest, 'paths' | 'mirror' | 'only' | 'except'>,
): Promise<RootGroup[]> {
  const selection = new Selection(only, except, await sourceTestOf(scan.choices?.exclude, paths));
  const groups: RootGroup[] = [];
  const named: Named[] = [];
  for (const path of new Set(paths)) {
    try {
      const isContents = dirname(path) === path || (mirror && fs.statSync(systemPath(path)).isDirectory());
      if (isContents)
        groups.push({
          folder: path,
          mirrored: true,
          items: await itemsInside(scan, folderNode(path), headerTreesAbove(path), startPosition(selection)),
        });
      else for (const place of placesOf(path)) named.push(place);
    } catch (error) {
      scan.control.checkpoint();
      if (selection.excludes(path) || !selection.reaches(path)) continue;
      groups.push({ folder: dirname(path), mirrored: false, items: [failedItem(path, toFailure(error))] });
    }
  }

  const namedFolders = new Set(named.map(({ path }) => path).filter(isFolder));
  const toPair = [...pathsByFolder(named.filter(({ folder }) => !enclosing(folder, namedFolders)))];
  for (const [folder, inFolder] of toPair) {
    const items = await namedItems(scan, folder, inFolder, selection).catch((error: unknown) => {
      scan.control.checkpoint();
      const failures = [...inFolder].map((path) =>
        failedItem(path, failureWhile('look for its other half', error)),
      );
      inFolder.clear();
      return failures;
    });
    // A file in a sidecar folder that turns out to be no file's sidecar stands for itself.
    const unpaired = [...inFolder].map((path) => ({ folder: dirname(path), path }));
    toPair.push(...pathsByFolder(unpaired.filter((each) => each.folder !== folder)));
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
  if (!scan.describe) for (const { items } of groups) joinByPathname(items);
  return groups;
}
