import { TwoforkError } from '../../../shared/model/errors';
import { LIMITS } from '../../../shared/model/limits';
import type { Member } from '../../stores/containers/container';
import { childPath } from '../paths';
import type { Node } from './node';

/** A container's members as a folder tree. Their names stay names: none is ever used as a path. */
export function treeOfMembers(source: string, members: readonly Member[]): Node {
  const root: Node = { name: '', kind: 'folder', source, children: [], member: {} };
  const folders = new Map<string, Node>();
  const sources = new Set<string>();

  const add = (parent: Node, name: string, kind: Node['kind']): Node => {
    let unique = childPath(parent.source, name);
    for (let copy = sources.size; sources.has(unique); copy++)
      unique = `${childPath(parent.source, name)} (${copy})`;
    sources.add(unique);
    const node: Node = {
      name,
      kind,
      source: unique,
      member: {},
      children: kind === 'folder' ? [] : undefined,
    };
    parent.children?.push(node);
    return node;
  };
  const folderIn = (parent: Node, name: string): Node => {
    const key = `${parent.source}\0${name}`;
    const folder = folders.get(key) ?? add(parent, name, 'folder');
    folders.set(key, folder);
    return folder;
  };

  for (const { segments, kind, contentPath, modifiedMs, mode, damage } of members) {
    if (segments.length > LIMITS.folderDepth) {
      throw new TwoforkError('limit', `It nests folders deeper than the limit of ${LIMITS.folderDepth}.`);
    }
    const folderNames = (kind === 'folder' ? segments : segments.slice(0, -1)).filter(
      (name) => name !== '' && name !== '.',
    );
    const parent = folderNames.reduce(folderIn, root);
    const node = kind === 'folder' ? parent : add(parent, segments.at(-1) ?? '', kind);
    node.member = { modifiedMs, mode, damage };
    if (kind !== 'folder') node.path = contentPath;
  }
  return root;
}
