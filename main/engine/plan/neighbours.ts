// Asks the ordinary pairing what a folder would look like with its outputs in it, so that each reads back the same
// among its neighbours: none picks up a leftover sidecar, and none is taken for another file's.
import { namesIn } from '../../platform/files';
import {
  conventionOf,
  headerMatches,
  isSidecarFolderName,
  isSidecarName,
  mayBeSidecar,
} from '../../stores/sidecar-paths';
import { childPath } from '../paths';
import { contentsOf } from '../scan/folder-contents';
import { type Item, ownPartsOf, partsOf } from '../scan/item';
import { childrenOf, folderNode, isHeader, type Node } from '../scan/tree-node';
import type { Pairing } from '../scan/pairer';
import { findCandidates, pairFolder } from '../scan/pairing';
import { findSidecars } from '../scan/sidecars';
import { type OutputFolder, type Planned, type Site, takesOwnFiles } from './task';

// The names that are in use in a folder that output goes into.

type Place = Pick<Site, 'folder'> & Partial<Pick<Site, 'fresh' | 'listed' | 'names'>>;

/** The folder is listed once at most. */
export function namesAt(site: Place): NonNullable<Site['names']> {
  const { folder, fresh, listed } = site;
  if (site.names) return site.names;
  const names = (site.names = {
    inFolder: new Set(fresh ? [] : (listed ?? namesIn(folder.path))),
    inHeaderTree: fresh || listed ? [] : namesIn(folder.mirror).filter((name) => mayBeSidecar(name)),
  });
  const mayBeOne = (name: string): boolean => isSidecarFolderName(name) || mayBeSidecar(name);
  folder.lacksSidecars = !fresh && names.inHeaderTree.length === 0 && ![...names.inFolder].some(mayBeOne);
  return names;
}

/** False for a folder of plain files and whole pairs, which is the usual case and needs no closer look. */
function mayHoldLooseSidecars(site: Place): boolean {
  const { inFolder, inHeaderTree } = namesAt(site);
  const mayBeLoose = (name: string): boolean => {
    const [match] = headerMatches(name);
    return match ? !inFolder.has(match.dataName) : isSidecarFolderName(name) || mayBeSidecar(name);
  };
  return inHeaderTree.length > 0 || [...inFolder].some(mayBeLoose);
}

/** The names of the data files that the folder's sidecars describe and that are not there. */
function orphanedNames(site: Place, ours: Set<string>): string[] {
  const { inFolder, inHeaderTree } = namesAt(site);
  const mirrors = inHeaderTree.length > 0 ? [folderNode(site.folder.mirror)] : [];
  const contents = { ...contentsOf(folderNode(site.folder.path), []), mirrors };
  const sidecars = findSidecars(contents.nodes, contents.sidecarFolders ?? []);
  const isOrphaned = ({ source }: Node, dataName: string): boolean =>
    !inFolder.has(dataName) && !ours.has(source);
  const names = sidecars.flatMap(({ file, dataName }) => (isOrphaned(file, dataName) ? dataName : []));
  for (const { node, readings } of findCandidates(contents, sidecars)) {
    const [match] = readings;
    if (match && !conventionOf(match.style)?.byStem && isOrphaned(node, match.dataName) && isHeader(node))
      names.push(match.dataName);
  }
  return names;
}

/**
 * The names that a new file in this folder cannot have. They include the data names of orphan sidecars, which
 * would attach themselves to it, except for those that `ours` lists as the job's own.
 */
export function occupiedNames(
  folder: OutputFolder,
  writesHeaderTree: boolean,
  ours: () => Set<string>,
  site: Place = { folder },
): string[] {
  const { inFolder, inHeaderTree } = namesAt(site);
  let orphaned: string[] = [];
  try {
    if (!site.listed && mayHoldLooseSidecars(site)) orphaned = orphanedNames(site, ours());
  } catch {
    // A folder that cannot be listed cannot be written to either, and its items will say so.
  }
  return [...inFolder, ...orphaned, ...(writesHeaderTree ? inHeaderTree : [])];
}

/** Names that outputs must give up: because of files that are there, or because of other outputs. */
export interface Clashes {
  existing: string[];
  taken: string[];
}

/** An output as the pairing will meet it. Where it may pass for a sidecar, its source stands for its content. */
function nodeFor({ kind, source, location, children, keepsName }: Item, name: string): Node {
  const node: Node = { name, kind, source, children: [] };
  if (keepsName) node.children = children?.map((child) => nodeFor(child, child.location.name));
  if (kind === 'file' && (keepsName || (name === location.name && isSidecarName(name))))
    return { ...node, path: location.path, member: location.member };
  return node;
}

/** With only what is in `folder` now, no file without a sidecar's name is opened. */
function nodesOnDisk({ folder, fresh }: Site): Node[] {
  try {
    const nodes = fresh ? [] : childrenOf(folderNode(folder.path));
    for (const node of nodes) if (!isSidecarName(node.name)) node.content = 'other';
    return nodes;
  } catch {
    // It is not there yet, or cannot be written to either.
    return [];
  }
}

function pairWith(site: Site, arrivals: readonly Planned[]): Map<string, Pairing> {
  const nodes = nodesOnDisk(site);
  const present = new Set(nodes.map(({ name }) => name));
  const wanted = new Set<string>();
  for (const { item, task } of arrivals) {
    for (const { name } of [task.choice, ...(task.occupied ?? [])]) wanted.add(name);
    if (item.keepsName || !present.has(task.choice.name)) nodes.push(nodeFor(item, task.choice.name));
  }
  const headerTrees = namesAt(site).inHeaderTree.length > 0 ? [folderNode(site.folder.mirror)] : [];
  const contents = contentsOf({ ...folderNode(site.folder.path), children: nodes }, headerTrees);
  const pairings = pairFolder(contents, ({ name }) => wanted.has(name));
  return new Map(pairings.map((pairing) => [pairing.name, pairing]));
}

const sidecarsOf = ({ headers, attributeFiles = [] }: Pairing): Node[] =>
  [...headers, ...attributeFiles].map(({ node }) => node);

/** Tells each task what goes with the files that stand on its better names. Other items take care of `overwritten`. */
function noteOccupants({ task }: Planned, pairings: Map<string, Pairing>, overwritten: Set<string>): void {
  for (const { name } of task.occupied ?? []) {
    const pairing = pairings.get(name);
    if (!pairing) continue;
    const isFixed = pairing.unread !== undefined || pairing.attributeFiles?.some(({ sharedBy }) => sharedBy);
    (task.occupants ??= new Map()).set(name, {
      sidecars: sidecarsOf(pairing).map(({ source }) => source),
      isFixed: isFixed === true,
      spared:
        task.kind === 'link'
          ? sidecarsOf(pairing).flatMap((node) => (overwritten.has(node.name) ? node.source : []))
          : [],
    });
  }
}

/** `overwrites`: an output takes the place of the file that has its name. */
export function findClashes(site: Site, arrivals: readonly Planned[], overwrites: boolean): Clashes {
  const clashes: Clashes = { existing: [], taken: [] };
  // In place, the scan has seen already what goes with a name that stays.
  const moving = arrivals.filter(
    ({ item, task }) => !task.replaces || task.choice.name !== item.location.name,
  );
  const bringsSidecar = moving.some(
    ({ task: { choice } }) => isSidecarName(choice.name) || isSidecarFolderName(choice.name),
  );
  if (moving.length === 0 || !(bringsSidecar || mayHoldLooseSidecars(site))) return clashes;

  const pairings = pairWith(site, moving);
  const bySource = new Map(moving.map((arrival) => [arrival.item.source, arrival]));
  const byName = new Map(moving.map((arrival) => [arrival.task.choice.name, arrival]));
  const overwritten = new Set(overwrites ? moving.flatMap(({ task }) => task.occupied?.[0]?.name ?? []) : []);
  const leaving = new Set(
    arrivals.flatMap(({ item, task }) => [
      ...(takesOwnFiles(task) ? ownPartsOf(item.location) : []),
      ...(task.superseded ?? []),
    ]),
  );
  for (const pairing of pairings.values()) {
    if (overwritten.has(pairing.name)) continue;
    const owner = byName.get(pairing.name);
    for (const { source, name, path } of sidecarsOf(pairing)) {
      const guest = path === childPath(site.folder.path, name) ? undefined : bySource.get(source);
      // Two files that lay side by side under these names were not a pair there, and are none here.
      const wereNeighbours = guest && owner?.item.parent === guest.item.parent && keepsItsName(owner);
      if (guest && !wereNeighbours && (pairing.data || pairing.attributeFiles)) clashes.taken.push(name);
      else if (!guest && owner && !leaving.has(source) && !isOwn(source, owner))
        clashes.existing.push(pairing.name);
    }
  }
  for (const arrival of moving) noteOccupants(arrival, pairings, overwritten);
  return clashes;
}

function keepsItsName(arrival: Planned | undefined): boolean {
  return arrival !== undefined && arrival.task.choice.name === arrival.item.location.name;
}

/** In place, an item's record in a shared sidecar may outlast its conversion, and says nothing new. */
function isOwn(sidecar: string, { item, task }: Planned): boolean {
  return task.replaces === true && partsOf(item.location).includes(sidecar);
}
