// Turns a container into items, and notes what its members leave behind.
import type { Notice } from '../../../shared/model/job';
import { UNLISTED } from '../../stores/containers/failures';
import { checkMemberCount, nestingAllowance } from '../../stores/containers/limits';
import type { Listing } from '../../stores/containers/listing';
import { folderNameFor } from '../../stores/containers/names';
import { titleOf } from '../../stores/formats';
import type { Location } from '../../stores/store';
import { toFailure } from '../failure';
import { childPath } from '../paths';
import { contentsOf, isHeaderFolder, takeOwnHeaders } from './folder-contents';
import type { FoundContainer } from './find-container';
import type { Item, OpenedContainer } from './item';
import { itemOf } from './item-of';
import { type Listed, listContainer } from './list-container';
import { treeOfMembers } from './members';
import { childrenOf, type Node } from './tree-node';
import type { Pairing } from './pairer';
import type { Position, Scan } from './scan';

export { containerFormatOf } from '../../released/containers/formats';

/** How many members each outermost container has, counting those of the containers inside it. */
const memberCounts = new WeakMap<OpenedContainer, number>();

function leftBehind(
  { node, own, headers }: FoundContainer,
  { extras: listed, usesResourceFork }: Listing,
  stays: boolean,
): Notice | undefined {
  const extras = new Set<string>(listed);
  // Every archive from a Mac has a type and dates, which matter only if the file is to go.
  if (stays && own?.hasResourceFork && !usesResourceFork) extras.add('a resource fork');
  else if (!stays && (own?.hasAny || headers.length > 0)) extras.add('metadata');
  if (extras.size === 0) return undefined;
  const sequel = stays ? '' : ' It is replaced only with --allow-loss.';
  return {
    code: 'note',
    message: `"${node.name}" has ${[...extras].join(' and ')} of its own, which is not converted.${sequel}`,
  };
}

/** For the item of a container that could not be opened. */
export function notOpened({ format }: FoundContainer, cause: unknown): Pick<Item, 'error' | 'notices'> {
  const error = toFailure(cause);
  if (error.code !== 'unsupported') return { error };
  return {
    error,
    notices: [{ code: 'unread', message: `The files in this ${titleOf(format.id)} archive were not read.` }],
  };
}

/** A container in another that cannot be opened still comes out itself, as there may be no other way to get at it. */
function keptClosed(
  { source, member }: Node,
  location: Location,
  container: OpenedContainer,
  cause: unknown,
): Item[] {
  const inside = { kind: 'file' as const, name: UNLISTED, headers: [] };
  return [
    { source, kind: 'file', location, container, damage: member?.damage },
    {
      source: childPath(source, UNLISTED),
      kind: 'file',
      location: inside,
      container,
      error: toFailure(cause),
    },
  ];
}

/** A nested archive with a member that fails is also extracted unopened, so that the user can try another program on it. */
function closedCopy({ node, location }: FoundContainer, { kind, listing }: Listed, at: Position): Item[] {
  const { container, selection } = at;
  if (!container || !location || kind.opensWith !== 'open' || !listing.members.some(({ error }) => error))
    return [];
  const source = childPath(node.source, '(the archive itself)');
  if (!selection.inside(node.source).reaches(source) || selection.excludes(source)) return [];
  return [{ source, kind: 'file', location, container, damage: node.member?.damage }];
}

/** `walk` turns the tree of members into items. */
export async function openContainer(
  scan: Scan,
  found: FoundContainer,
  at: Position,
  walk: (root: Node, inside: Position) => Promise<Item[]>,
): Promise<Item[]> {
  const { node, headers, own } = found;
  let listed: Listed;
  try {
    listed = await listContainer(scan, found);
  } catch (error) {
    scan.control.checkpoint();
    if (!scan.open || !at.container || !found.location) throw error;
    return keptClosed(node, found.location, at.container, error);
  }
  const { kind, listing, origin, stats } = listed;
  const { members, literal, version, notices = [] } = listing;
  if (own?.damage.length)
    for (const member of members)
      if (member.content) member.damage = [...own.damage, ...(member.damage ?? [])];

  const container = at.container ?? {
    path: origin.file.path,
    from: kind.id,
    version,
    stats,
    partial: at.selection.narrows(node.source),
    holdsMore: false,
    headers,
  };
  if (kind.opensWith === 'open' || own?.unread.length) container.stays = true;
  const count = (memberCounts.get(container) ?? 0) + members.length;
  memberCounts.set(container, count);
  checkMemberCount(count);

  const root = treeOfMembers(node.source, members, { origin, literal });
  // The container's top folder may have metadata too: "tar cf x.tar ." writes its header as "._.".
  const top: Pairing = { name: folderNameFor((found.enclosed ?? node).name), data: root, headers: [] };
  const contents = contentsOf(root, [], scan.choices);
  if (!literal)
    takeOwnHeaders(top, { ...contents, nodes: [contents.nodes, ...contents.mirrors.map(childrenOf)].flat() });
  const items = await walk(root, {
    ...at,
    container,
    allowance: at.allowance ?? { bytes: nestingAllowance(stats.size, scan.open) },
    nesting: at.nesting + 1,
    selection: at.selection.inside(node.source),
  });
  const note = leftBehind(found, listing, container.stays === true);
  if (note) container.holdsMore = true;
  const said = [...notices, ...(own?.unread ?? []), ...(note ? [note] : [])];
  if (items[0] && said.length > 0) (items[0].notices ??= []).push(...said);

  const topLevel = childrenOf(root).filter((child) => !child.claimed && !isHeaderFolder(child));
  const closed = closedCopy(found, listed, at);
  const hasMetadata = root.path !== undefined || top.headers.length > 0 || top.attributeFiles !== undefined;
  const isOneThing = !hasMetadata && topLevel.length <= 1 && items.filter(({ error }) => !error).length <= 1;
  for (const item of kind.holdsVolumes ? items : [])
    if (item.children) item.volume = isOneThing ? { imageName: top.name } : {};
  if (isOneThing) return items.concat(closed);
  // As in Finder, an archive of several things opens into a folder with the archive's name.
  const folder = itemOf(top, contents, { ...at, container });
  folder.location.modifiedMs = root.member?.modifiedMs ?? stats.mtimeMs;
  return [{ ...folder, source: node.source, mode: root.member?.mode, children: items }, ...closed];
}
