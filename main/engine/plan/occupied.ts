import { namesIn } from '../../platform/files';
import { conventionOf, headerReadings, isSidecarFolderName, mayBeSidecar } from '../../stores/sidecar-paths';
import { contentsOf } from '../scan/folder-contents';
import { isHeader, type Node } from '../scan/node';
import { findCandidates } from '../scan/pairing';
import { findSidecars } from '../scan/sidecars';
import type { OutputFolder } from './task';

const folderAt = (path: string): Node => ({ name: '', kind: 'folder', source: path, path });

/** The data files that the folder's sidecars describe, whether or not they are there. */
function* describedIn(
  { path, mirror }: OutputFolder,
  hasHeaderTree: boolean,
): Generator<[Node, string, () => boolean]> {
  const contents = { ...contentsOf(folderAt(path), []), mirrors: hasHeaderTree ? [folderAt(mirror)] : [] };
  const sidecars = findSidecars(contents.nodes, contents.sidecarFolders ?? []);
  for (const { entry, dataName } of sidecars) yield [entry, dataName, () => true];
  for (const { node, readings } of findCandidates(contents, sidecars)) {
    const [reading] = readings;
    if (reading && !conventionOf(reading.style)?.byStem) yield [node, reading.dataName, () => isHeader(node)];
  }
}

/** A folder of whole pairs is the usual case, and is not read a second time. */
function mayHoldOrphan(name: string, names: ReadonlySet<string>): boolean {
  const [reading] = headerReadings(name);
  return reading ? !names.has(reading.dataName) : isSidecarFolderName(name) || mayBeSidecar(name);
}

/**
 * The names that a new file in this folder cannot have. They include the data names of orphan sidecars, which
 * would attach themselves to it, except for those that `ours` lists as the job's own.
 */
export function occupiedNames(
  folder: OutputFolder,
  writesHeaderTree: boolean,
  ours: () => Set<string>,
): string[] {
  const names = new Set(namesIn(folder.path));
  const inHeaderTree = namesIn(folder.mirror).filter((name) => mayBeSidecar(name));
  const orphans: string[] = [];
  let own: Set<string> | undefined;
  try {
    const mayHaveAny = inHeaderTree.length > 0 || [...names].some((name) => mayHoldOrphan(name, names));
    for (const [{ source }, dataName, isOne] of mayHaveAny
      ? describedIn(folder, inHeaderTree.length > 0)
      : []) {
      if (!names.has(dataName) && !(own ??= ours()).has(source) && isOne()) orphans.push(dataName);
    }
  } catch {
    // A folder that cannot be listed cannot be written to either, and its items will say so.
  }
  return [...names, ...orphans, ...(writesHeaderTree ? inHeaderTree : [])];
}
