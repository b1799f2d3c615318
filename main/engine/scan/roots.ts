// From the paths that the user named to items. Naming either half of a pair names the pair.
import fs from 'node:fs';
import { basename, dirname, relative, sep } from 'node:path';
import type { JobRequest, Notice } from '../../../shared/model/job';
import { kindOf, listFolder, statIfPresent, statIfReachable, systemPath } from '../../platform/files';
import { isPlaceholder } from '../../platform/placeholders';
import { containerKinds } from '../../stores/formats';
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
import { contentsOf } from './folder-contents';
import { type Item, loneItem, type RootGroup } from './item';
import { NameIndex } from './name-index';
import { childrenOf, folderNode, lookInto, type Node, nodeOnDisk } from './tree-node';
import type { FolderContents, Pairing } from './pairer';
import { nodesOf, pairFolder } from './pairing';
import { joinByPathname } from './pathnames';
import { guessPlaceholders } from './read-ahead';
import { type Position, type Scan, startPosition } from './scan';
import { Selection } from './selection';
import { itemsInside, pairingItems } from './walk';

// A named file that only points to a container beside it stands for that container. In a folder, each is itself.

const isAtHand = (node: Node): boolean => node.kind === 'file' && !isPlaceholder(node.source);

const indexes = new WeakMap<FolderContents, NameIndex>();

/** Only a plain file in the same folder, so that what a pointer says never leads anywhere else. */
function fileNamed(name: string, contents: FolderContents): Node | undefined {
  const index = indexes.get(contents) ?? new NameIndex(contents.nodes);
  indexes.set(contents, index);
  return index.exact(name).find(isAtHand) ?? index.loose(name).find(isAtHand);
}

/** Undefined unless the file is a pointer. `taken` has the paths that the job reads anyway, and gains the one that this opens. */
export async function itemsThroughPointer(
  scan: Scan,
  pairing: Pairing,
  contents: FolderContents,
  at: Position,
  taken: Set<string>,
): Promise<Item[] | undefined> {
  const { data } = pairing;
  if (!data || !isAtHand(data)) return undefined;
  const [pointed] =
    lookInto(data, (content) =>
      containerKinds().flatMap((kind) => {
        const names = kind.pointer?.namesIn(content) ?? [];
        return names.length > 0 ? [{ kind, names }] : [];
      }),
    ) ?? [];
  if (!pointed) return undefined;

  let items: Item[] | undefined;
  const notices: Notice[] = [];
  for (const name of pointed.names) {
    const file = fileNamed(name, contents);
    if (file && taken.has(file.source)) continue;
    const found = file && lookInto(file, (content) => pointed.kind.recognise(content, file.name));
    const start = `It is the ${pointed.kind.pointer?.title} of "${file?.name ?? name}"`;
    const unread = (rest: string): number => notices.push({ code: 'unread', message: `${start}, ${rest}` });
    if (found?.instead) unread(`${found.what}, which Twofork does not read. ${found.instead}`);
    else if (found && !scan.open) {
      const message = `${start}, ${found.what}, which was not opened. Add --open to read the files in it.`;
      notices.push({ code: 'unread', message, remedy: { open: true } });
    } else if (!scan.open) continue;
    else if (!file) unread('and there is no such file beside it. Name that file itself.');
    else if (!found) unread('which does not start with a Macintosh volume.');
    else if (items) unread('too, which was not opened. Name that file itself.');
    else {
      taken.add(file.source);
      // Its members go by the path that the user gave, which says nothing of whether an earlier listing still holds.
      const container = { name: file.name, data: { ...file, source: data.source }, headers: [] };
      items = await pairingItems({ ...scan, opened: undefined }, container, contents, at, true);
    }
  }
  items ??= await pairingItems(scan, pairing, contents, at, false);
  if (items[0] && notices.length > 0) (items[0].notices ??= []).push(...notices);
  return items;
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
  /** The folder whose children are paired to find it. */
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

const failedItem = (source: string, error: Item['error']): Item => ({
  ...loneItem({ source, name: basename(source) }),
  error,
});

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
