// The names that are in use in a folder that output goes into.
import { namesIn } from '../../platform/files';
import { conventionOf, headerReadings, isSidecarFolderName, mayBeSidecar } from '../../stores/sidecar-paths';
import { contentsOf } from '../scan/folder-contents';
import { isHeader, type Node } from '../scan/node';
import { findCandidates } from '../scan/pairing';
import { findSidecars } from '../scan/sidecars';
import type { OutputFolder, Site } from './task';

type Place = Pick<Site, 'folder'> & Partial<Pick<Site, 'fresh' | 'listed' | 'names'>>;

export const folderAt = (path: string): Node => ({ name: '', kind: 'folder', source: path, path });

/** The folder is listed once at most. */
export function namesAt(site: Place): NonNullable<Site['names']> {
  const { folder, fresh, listed } = site;
  return (site.names ??= {
    inFolder: new Set(fresh ? [] : (listed ?? namesIn(folder.path))),
    inHeaderTree: fresh || listed ? [] : namesIn(folder.mirror).filter((name) => mayBeSidecar(name)),
  });
}

/** False for a folder of plain files and whole pairs, which is the usual case and needs no closer look. */
export function mayHoldLooseSidecars(site: Place): boolean {
  const { inFolder, inHeaderTree } = namesAt(site);
  const mayBeLoose = (name: string): boolean => {
    const [reading] = headerReadings(name);
    return reading ? !inFolder.has(reading.dataName) : isSidecarFolderName(name) || mayBeSidecar(name);
  };
  return inHeaderTree.length > 0 || [...inFolder].some(mayBeLoose);
}

/** The names of the data files that the folder's sidecars describe and that are not there. */
function orphanedNames(site: Place, ours: Set<string>): string[] {
  const { inFolder, inHeaderTree } = namesAt(site);
  const mirrors = inHeaderTree.length > 0 ? [folderAt(site.folder.mirror)] : [];
  const contents = { ...contentsOf(folderAt(site.folder.path), []), mirrors };
  const sidecars = findSidecars(contents.nodes, contents.sidecarFolders ?? []);
  const isOrphaned = ({ source }: Node, dataName: string): boolean =>
    !inFolder.has(dataName) && !ours.has(source);
  const names = sidecars.flatMap(({ entry, dataName }) => (isOrphaned(entry, dataName) ? dataName : []));
  for (const { node, readings } of findCandidates(contents, sidecars)) {
    const [reading] = readings;
    if (
      reading &&
      !conventionOf(reading.style)?.byStem &&
      isOrphaned(node, reading.dataName) &&
      isHeader(node)
    )
      names.push(reading.dataName);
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
