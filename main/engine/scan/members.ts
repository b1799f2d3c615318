import { spoiltNameNotice } from '../../../shared/model/encodings';
import { TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import { LIMITS } from '../../../shared/model/limits';
import { entryName } from '../../../shared/model/mac-file';
import type { ListedMember } from '../../stores/containers/listing';
import type { MemberData } from '../../stores/file-ref';
import { childPath } from '../paths';
import type { Node } from './tree-node';

function lossOfLink({ kind, mac, attributes, hostInfo }: ListedMember): Notice | undefined {
  if (kind !== 'link') return undefined;
  const lost = [
    ...(mac?.resourceFork?.length ? ['resource fork'] : []),
    ...[...(mac?.entries.keys() ?? [])].map(entryName),
    ...(hostInfo?.createdMs === undefined ? [] : ['creation date']),
    ...(hostInfo?.locked ? ['lock'] : []),
    ...[...(attributes?.keys() ?? [])].map((name) => `attribute ${name}`),
  ];
  if (lost.length === 0) return undefined;
  return { code: 'loss', message: `Loses its ${lost.join(', ')}: a symbolic link cannot hold metadata.` };
}

/** Without the fields that say nothing: there are many members, and each is copied to a thread twice. */
function dataOf(member: ListedMember, origin: MemberData['origin'], literal?: boolean): MemberData {
  const data: MemberData = {
    origin,
    content: member.content,
    modifiedMs: member.modifiedMs,
    mode: member.mode,
  };
  if (literal || member.literal) data.literal = true;
  if (member.mac) data.mac = member.mac;
  if (member.attributes) data.attributes = member.attributes;
  if (member.hostInfo) data.hostInfo = member.hostInfo;
  if (member.hardLink) data.hardLink = member.hardLink;
  if (member.damage) data.damage = member.damage;
  if (member.error) data.error = member.error;
  const spoilt = spoiltNameNotice(member.segments.at(-1) ?? '');
  const notices = (member.notices ?? []).concat(spoilt ?? [], lossOfLink(member) ?? []);
  if (notices.length > 0) data.notices = notices;
  return data;
}

/** A container's members as a folder tree. Their names stay names: none is ever used as a path. */
export function treeOfMembers(
  source: string,
  members: readonly (ListedMember & { contentPath?: string })[],
  { origin, literal }: Pick<MemberData, 'origin' | 'literal'> = {},
): Node {
  const root: Node = { name: '', kind: 'folder', source, children: [], member: { literal } };
  const folders = new Map<Node, Map<string, Node>>();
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
      path: undefined,
      children: kind === 'folder' ? [] : undefined,
      claimed: false,
      content: undefined,
      member: kind === 'folder' ? { literal } : undefined,
    };
    parent.children?.push(node);
    return node;
  };
  const folderIn = (parent: Node, name: string): Node => {
    if (name === '' || (name === '.' && !literal)) return parent;
    const byName = folders.get(parent) ?? new Map<string, Node>();
    const folder = byName.get(name) ?? add(parent, name, 'folder');
    folders.set(parent, byName.set(name, folder));
    return folder;
  };

  for (const member of members) {
    const { segments, kind, contentPath } = member;
    if (segments.length > LIMITS.folderDepth) {
      throw new TwoforkError('limit', `It nests folders deeper than the limit of ${LIMITS.folderDepth}.`);
    }
    const parent = (kind === 'folder' ? segments : segments.slice(0, -1)).reduce(folderIn, root);
    const node = kind === 'folder' ? parent : add(parent, segments.at(-1) ?? '', kind);
    const data = (node.member = dataOf(member, origin, literal));
    node.content = data.literal ? 'other' : member.startsAs;
    if (kind !== 'folder') data.content ??= [];
    // Of a folder that is only a name, there is nothing to open.
    if (kind !== 'folder' || data.mac || data.attributes || data.hostInfo)
      node.path = contentPath ?? node.source;
  }
  return root;
}
