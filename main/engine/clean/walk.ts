// Clean's own walk. A folder in which no name could be a sidecar's costs one listing.
import fs from 'node:fs';
import { dirname } from 'node:path';
import type { JobRequest } from '../../../shared/model/job';
import { platform } from '../../platform/current';
import { statIfReachable, systemPath } from '../../platform/files';
import { withOpenedAhead } from '../../platform/open-ahead';
import { outsideSidecarFolders } from '../../stores/sidecar-paths';
import type { Control } from '../control';
import { failureWhile, toFailure } from '../failure';
import { childPath, enclosing, nearestExisting } from '../paths';
import { headerTreesFor, isHeaderFolder } from '../scan/folder-contents';
import type { Listings } from '../scan/listings';
import { folderNode, type Node } from '../scan/tree-node';
import { headerTreesAbove } from '../scan/roots';
import { deviceOf } from '../volumes';
import { decideArchive, thinnableKindOf } from './archives';
import { decidePlaceholder, type Decision, failedDecision, unfollowedLink } from './decide';
import { decideLitter, isLitterName } from './litter';
import { checkRemoval, type EmptiedFolders, type Removability } from './removability';
import type { Scope } from './scope';
import { hasSidecarName, type Listed, type Visit, visitFolder } from './visit';

export interface Walking {
  request: JobRequest;
  scope: Scope;
  control: Control;
  emptied: EmptiedFolders;
  removability: Removability;
  listings: Listings;
  /** For each folder, with the number of names in it. The walk waits for it. */
  onDecided(decisions: Decision[], names: number): Promise<void>;
}

const losesOrphan = ({ files, results }: Decision): boolean =>
  files.length > 0 && results[0]?.appraisal?.orphan === true;

/** A result for a named path that does not exist, or is a link to a folder. */
function checkPath(path: string): Decision[] {
  try {
    const isLink = fs.lstatSync(systemPath(path)).isSymbolicLink();
    return isLink && statIfReachable(`${path}/.`) ? [unfollowedLink(path)] : [];
  } catch (error) {
    return [failedDecision(path, toFailure(error))];
  }
}

async function decideArchives(
  { request, scope, control }: Walking,
  folder: Node,
  listing: Listed['listing'],
): Promise<Decision[]> {
  const decisions: Decision[] = [];
  // A watch rule does not report the archives that it leaves closed, so it need not look at them.
  if (request.origin === 'watch' && !request.inArchives) return decisions;
  for (const { name, kind } of listing) {
    const isNamed = request.inArchives === true && scope.isRoot(childPath(folder.source, name));
    const format = kind === 'file' && thinnableKindOf(name, isNamed);
    if (!format || !scope.takes(childPath(folder.source, name))) continue;
    await control.breathe();
    decisions.push(...(await decideArchive(childPath(folder.source, name), format, request, control)));
  }
  return decisions;
}

/** Litter lies at the top of a disk, or of a named folder, which may be a copy of one. The walk stays out of it. */
function takeLitter(
  { request, scope }: Walking,
  { folder, isWithin }: Omit<Listed, 'listing'>,
  visit: Visit,
): Decision[] {
  if (!request.litter || !isWithin) return [];
  const isTop = (): boolean =>
    scope.isRoot(folder.source) || deviceOf(folder.source) !== deviceOf(dirname(folder.source));
  const litter = visit.subfolders.filter(
    ({ name, path }) => isLitterName(name) && path && isTop() && scope.enters(path) && scope.takes(path),
  );
  visit.subfolders = visit.subfolders.filter((node) => !litter.includes(node));
  return litter.flatMap(({ source }) => decideLitter(source));
}

/** Each result needs a source of its own. Where a file has one too, its header's is the header itself. */
function nameHeadersOf(files: Decision[], headers: Decision[]): void {
  const sources = new Set(files.map(({ results }) => results[0]?.source));
  for (const result of sources.size > 0 ? headers.flatMap(({ results }) => results) : [])
    if (sources.has(result.source)) result.source = result.inputs[0] ?? result.source;
}

/** Returns whether the folder is left empty by the removal of orphans, and has no header of its own. */
async function walkFolder(walking: Walking, at: Omit<Listed, 'listing'>, mayFail = false): Promise<boolean> {
  const { request, control, scope, emptied, removability, onDecided } = walking;
  const { folder, isWithin } = at;
  await control.breathe();
  control.checkpoint();
  if (isWithin && folder.path !== undefined && platform().isPlaceholder?.(folder.path)) {
    await onDecided([decidePlaceholder(folder.path, 'folder')], 0);
    return false;
  }
  let listing: Listed['listing'];
  let visit: Visit;
  try {
    listing =
      folder.path === undefined
        ? []
        : (removability.takeListing(folder.path) ?? (await walking.listings.take(folder.path)));
    const sidecars = walking.listings.listsAhead ? listing.filter(hasSidecarName) : [];
    const paths = sidecars.map(({ name }) => childPath(folder.source, name));
    visit = await withOpenedAhead(paths, () => visitFolder({ ...at, listing }, request, scope));
    const whole = [...(await decideArchives(walking, folder, listing)), ...takeLitter(walking, at, visit)];
    nameHeadersOf(whole, visit.decisions);
    visit.decisions = [...visit.decisions, ...whole].map((each) =>
      checkRemoval(each, removability, request.options),
    );
  } catch (error) {
    control.checkpoint();
    if (!mayFail) await onDecided([failedDecision(folder.source, failureWhile('list the folder', error))], 0);
    return false;
  }
  for (const { files, replacement } of visit.decisions) if (!replacement) emptied.addFiles(files);
  let isThinned = visit.decisions.some(losesOrphan);
  await onDecided(visit.decisions, isWithin ? listing.length : 0);

  const described = new Set(visit.described);
  // One with no path exists only in a header tree.
  const entered = visit.subfolders.filter(
    ({ source, path }) => (isWithin || path === undefined) && scope.enters(source),
  );
  walking.listings.expect(entered.flatMap(({ path }) => path ?? []));
  for (const subfolder of entered) {
    const { name, path } = subfolder;
    const isEmptied = await walkFolder(walking, {
      folder: subfolder,
      trees: headerTreesFor(name, visit.trees),
      isWithin,
    });
    if (isEmptied && path !== undefined && !described.has(path) && scope.takes(path))
      isThinned = emptied.addOrdinaryFolder(path) || isThinned;
  }
  for (const node of folder.children?.filter(isHeaderFolder) ?? []) emptied.addSidecarFolder(node);
  folder.children = undefined;
  return isThinned && !described.has(folder.source) && emptied.takesAll(folder.source, listing);
}

async function walkRoot(walking: Walking, path: string, isWithin: boolean, mayFail = false): Promise<void> {
  if (!walking.scope.enters(path)) return;
  const trees = headerTreesAbove(path);
  await walkFolder(walking, { folder: folderNode(path), trees, isWithin }, mayFail);
  for (const tree of trees) walking.emptied.addSidecarFolder(tree);
}

export async function walkPaths(walking: Walking): Promise<void> {
  const { paths } = walking.request;
  await walking.onDecided(paths.flatMap(checkPath), 0);
  const places = new Set(paths.filter(statIfReachable).map(outsideSidecarFolders));
  const outermost = [...places].filter(
    (place) => place === dirname(place) || !enclosing(dirname(place), places),
  );
  const folders = new Set(outermost.filter((place) => statIfReachable(place)?.isDirectory()));
  // A named file's headers lie beside it. So does a named folder's, which need not be allowed to list its parent.
  const parentsOf = (some: string[]): Set<string> =>
    new Set(some.filter((place) => place !== dirname(place)).map((place) => nearestExisting(dirname(place))));
  const needed = parentsOf(outermost.filter((place) => !folders.has(place)));
  for (const parent of parentsOf(outermost)) await walkRoot(walking, parent, false, !needed.has(parent));
  for (const folder of folders) await walkRoot(walking, folder, true);
}
