// What takes part in a folder's pairing: its children, and the folders that hold its sidecars.
import { sep } from 'node:path';
import { derived } from '../../stores/formats';
import {
  headerConventions,
  headerTreeName,
  isSidecarFolderName,
  mayBeSidecar,
} from '../../stores/sidecar-paths';
import { OVERRULED_SUFFIX } from '../own-files';
import { childPath } from '../paths';
import { childrenOf, isHeader, type Node, sidecarsIn } from './tree-node';
import type { FolderContents, Pairing } from './pairer';
import { filesIn, findSidecars } from './sidecars';

export function isHeaderFolder({ kind, name, member }: Node): boolean {
  return kind === 'folder' && !member?.literal && isSidecarFolderName(name);
}

/** `inherited` are the folder's counterparts in the header trees above it. */
export function contentsOf(
  folder: Node,
  inherited: Node[],
  choices?: FolderContents['choices'],
): FolderContents {
  const nodes: Node[] = [];
  const sidecarFolders: Node[] = [];
  let trees = inherited;
  for (const node of childrenOf(folder)) {
    if (!isHeaderFolder(node)) nodes.push(node);
    else if (node.name === headerTreeName()) trees = [node, ...inherited];
    else sidecarFolders.push(node);
  }
  const names = new Set(trees.length > 0 ? childrenOf(folder).map(({ name }) => name.normalize()) : []);
  for (const { kind, name, member } of trees.flatMap(sidecarsIn)) {
    if (kind !== 'folder' || names.has(name.normalize())) continue;
    // The tree has headers for a folder that is gone, and its orphans need a place.
    names.add(name.normalize());
    nodes.push({ name, kind, source: childPath(folder.source, name), member });
  }
  return { nodes, sidecarFolders, mirrors: trees, choices };
}

const subfoldersOfTrees = new WeakMap<Node, Map<string, Node>>();

/** The counterparts, in these header trees, of the subfolder with this name. */
export function headerTreesFor(name: string, trees: Node[]): Node[] {
  return trees.flatMap((tree) => {
    const folders = (): Node[] => childrenOf(tree).filter(({ kind }) => kind === 'folder');
    const index =
      subfoldersOfTrees.get(tree) ??
      new Map([
        ...folders().map((node) => [node.name.normalize(), node] as const),
        ...folders().map((node) => [node.name, node] as const),
      ]);
    subfoldersOfTrees.set(tree, index);
    return index.get(name) ?? index.get(name.normalize()) ?? [];
  });
}

/** The children of a folder that `takeOwnHeaders` looks at. Without any of them, it finds nothing. */
export const ownHeaderNames = derived(() =>
  headerConventions().flatMap(({ ownName, folder }) =>
    ownName === undefined ? [] : (folder?.name ?? ownName),
  ),
);

/** Gives a folder the sidecars that lie inside it. */
export function takeOwnHeaders(pairing: Pairing, { nodes, sidecarFolders = [] }: FolderContents): void {
  // Those in a sidecar folder come first.
  const conventions = headerConventions().filter(({ ownName }) => ownName !== undefined);
  for (const { style, folder, ownName } of conventions.sort(
    (a, b) => Number(!a.folder) - Number(!b.folder),
  )) {
    const node = (folder ? filesIn(folder, sidecarFolders) : nodes).find(({ name }) => name === ownName);
    if (node && isHeader(node, true)) {
      node.claimed = true;
      pairing.headers.push({ node, style: folder ? style : 'none' });
    }
    if (!folder) continue;
    const itsFolder = sidecarFolders.filter(({ name }) => name === folder.name);
    for (const { file, dataName, role, format } of findSidecars([], itsFolder)) {
      if (dataName !== ownName) continue;
      file.claimed = true;
      (pairing.attributeFiles ??= []).push({ node: file, suffix: role, format });
    }
  }
}

/**
 * What pairing has left in a sidecar folder, as the ordinary file that it is. Undefined for a header whose data
 * file was left out of the job.
 */
export function leftoverPairing(node: Node): Pairing | undefined {
  const pairing = { name: node.name, data: node, headers: [] };
  if (node.stays) return { ...pairing, ...node.stays };
  const isInTree = node.source.split(sep).includes(headerTreeName());
  const isLeftOut =
    isInTree && !node.name.endsWith(OVERRULED_SUFFIX) && mayBeSidecar(node.name) && isHeader(node);
  return isLeftOut ? undefined : { ...pairing, opaque: node.kind === 'file' };
}
