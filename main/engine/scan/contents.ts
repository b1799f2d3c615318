// What takes part in a folder's pairing: its entries, and the folders that hold its headers.
import { MACOSX_FOLDER, NETATALK_FOLDER } from '../../../shared/naming/sidecars';
import { childPath } from '../paths';
import { childFolder, childrenOf, isHeader, type Node } from './node';
import type { FolderContents, Pairing } from './pairer';
import { attributeFilesIn, OWN_HEADERS } from './pairing';

export function isHeaderFolder({ kind, name }: Node): boolean {
  return kind === 'folder' && (name === MACOSX_FOLDER || name === NETATALK_FOLDER);
}

/** `inherited` are the folder's counterparts in `__MACOSX` trees above it. */
export function contentsOf(folder: Node, inherited: Node[]): FolderContents {
  const own = childFolder(folder, MACOSX_FOLDER);
  const mirrors = own ? [own, ...inherited] : inherited;
  const nodes = childrenOf(folder).filter((node) => !isHeaderFolder(node));
  const names = new Set(mirrors.length > 0 ? nodes.map(({ name }) => name.normalize()) : []);
  for (const { kind, name, member } of mirrors.flatMap(childrenOf)) {
    if (kind !== 'folder' || names.has(name.normalize())) continue;
    // The tree has headers for a folder that is gone, and its orphans need a place.
    names.add(name.normalize());
    nodes.push({ name, kind, source: childPath(folder.source, name), member });
  }
  return { nodes, netatalk: childFolder(folder, NETATALK_FOLDER), mirrors };
}

const mirrorIndexes = new WeakMap<Node, Map<string, Node>>();

export function mirrorsFor(name: string, mirrors: Node[]): Node[] {
  return mirrors.flatMap((mirror) => {
    const folders = (): Node[] => childrenOf(mirror).filter(({ kind }) => kind === 'folder');
    const index =
      mirrorIndexes.get(mirror) ??
      new Map([
        ...folders().map((node) => [node.name.normalize(), node] as const),
        ...folders().map((node) => [node.name, node] as const),
      ]);
    mirrorIndexes.set(mirror, index);
    return index.get(name) ?? index.get(name.normalize()) ?? [];
  });
}

/** Gives a folder the headers that lie inside it. */
export function takeOwnHeaders(pairing: Pairing, { nodes, netatalk }: FolderContents): void {
  const take = (candidates: Node[], name: string, style: 'netatalk2' | 'none'): void => {
    const node = candidates.find((candidate) => candidate.name === name);
    if (!node || !isHeader(node, true)) return;
    node.claimed = true;
    pairing.headers.push({ node, style });
  };
  take(netatalk ? childrenOf(netatalk) : [], OWN_HEADERS.netatalk, 'netatalk2');
  take(nodes, OWN_HEADERS.volume, 'none');
  pairing.attributeFiles ??= attributeFilesIn(netatalk).get(OWN_HEADERS.netatalk);
  pairing.attributeFiles?.forEach(({ node }) => (node.claimed = true));
}
