// Decides on the sidecars of one folder.
import { isFolderViewName } from '../../../shared/formats/ds-store/recognise';
import type { JobRequest } from '../../../shared/model/job';
import type { NameEncoding } from '../../../shared/model/options';
import { platform } from '../../platform/current';
import type { ListedFile } from '../../stores/format';
import { conventionOf, headerMatches, isSidecarFolderName, isSidecarName } from '../../stores/sidecar-paths';
import type { Location } from '../../stores/store';
import { isOwnFile } from '../own-files';
import { childPath } from '../paths';
import { isLeftOut } from '../scan/exclusion';
import { contentsOf, takeOwnHeaders } from '../scan/folder-contents';
import { partsOf } from '../scan/item';
import { itemOf } from '../scan/item-of';
import { isKnownHeader, type Node, nodeOnDisk } from '../scan/tree-node';
import type { FolderContents, Pairing } from '../scan/pairer';
import { nodesOf, pairFolder } from '../scan/pairing';
import { startPosition } from '../scan/scan';
import type { Selection } from '../scan/selection';
import { findSidecars } from '../scan/sidecars';
import { choicesOf, decideFolder, decidePlaceholder, type Decision, type Found } from './decide';
import type { Scope } from './scope';

// The files of one folder that have sidecars, found without opening a data file.

const hasSidecars = ({ headers, attributeFiles }: Pairing): boolean =>
  headers.length > 0 || attributeFiles !== undefined;

/** Pairing has tried every file with a header's name, so one whose content is still unknown would not open. */
const wouldNotOpen = (node: Node): boolean =>
  node.content === undefined && headerMatches(node.name).length > 0;

/** Headers that pairing gave to no file: a link's, one that describes another header, one that would not open. */
function loneHeaders({ nodes, sidecarFolders = [], mirrors }: FolderContents, paired: Pairing[]): Pairing[] {
  const attached = new Set(paired.filter(hasSidecars).flatMap(nodesOf));
  const files = [nodes, ...[...sidecarFolders, ...mirrors].map((folder) => folder.children ?? [])].flat();
  const unopened = paired.flatMap(({ data, opaque }) =>
    data?.kind === 'file' && !opaque && wouldNotOpen(data) ? [data] : [],
  );
  return [...files.filter(isKnownHeader), ...unopened]
    .filter((node) => !attached.has(node))
    .map((node) => ({ name: node.name, headers: [{ node, style: 'none' }] }));
}

/** Other sidecars that pairing left: those whose data file is gone, and those of a layout that is not read. */
function loneSidecars({ nodes, sidecarFolders = [] }: FolderContents): Found[] {
  return findSidecars(nodes, sidecarFolders).flatMap(({ file, dataName, role, format, unread, shared }) => {
    const path = file.source;
    const location: Location = { kind: 'file', name: dataName, headers: [] };
    if (unread) location.unread = { format, files: [{ path }] };
    else location.attributeFiles = [{ path, suffix: role, format }];
    return shared && !unread ? [] : [{ source: path, location, doubtful: !unread }];
  });
}

/**
 * Without `isWanted`, every sidecar is. `folder` itself is among the found if a header inside it describes it. The
 * caller marks the content of each file without a sidecar's name as `other`, or pairing would look into it.
 */
export function findHeaders(
  folder: Node,
  contents: FolderContents,
  selection: Selection,
  isWanted?: (node: Node) => boolean,
): Found[] {
  const own: Pairing = { name: folder.name, data: folder, headers: [] };
  takeOwnHeaders(own, contents);
  const paired = [...pairFolder(contents, isWanted ?? (({ content }) => content !== 'other')), own];
  // An empty file is no header, whatever its name.
  for (const pairing of paired) pairing.headers = pairing.headers.filter(({ empty }) => !empty);
  const pairings = paired.filter(hasSidecars);
  const at = startPosition(selection);
  return [
    ...[...pairings, ...loneHeaders(contents, paired)]
      .filter((pairing) => !isLeftOut(pairing, at))
      .map((pairing) => itemOf(pairing, contents, at)),
    ...loneSidecars(contents),
  ];
}

export interface Listed {
  folder: Node;
  listing: ListedFile[];
  /** Its counterparts in the header trees above it. */
  trees: Node[];
  /** It lies in one of the paths. Any other folder is listed only because one of the paths lies in it. */
  isWithin: boolean;
}

export interface Visit {
  decisions: Decision[];
  subfolders: Node[];
  /** With its own header tree, if it has one. */
  trees: Node[];
  /** The folders that have headers: its subfolders, and itself. */
  described: string[];
}

export const hasSidecarName = ({ name, kind }: ListedFile): boolean =>
  kind === 'folder' ? isSidecarFolderName(name) : isSidecarName(name);

/** Most of a folder's files have no sidecar. Pairing needs to see them only if some sidecar names no file exactly. */
function worthPairing(listing: ListedFile[], sidecars: ReadonlySet<string>): ListedFile[] {
  const matches = [...sidecars].map((name) => headerMatches(name));
  if (matches.some((some) => some.length === 0 || some.some(({ style }) => conventionOf(style)?.byStem)))
    return listing;
  const named = new Set(matches.flat().map(({ dataName }) => dataName));
  const few = listing.filter(({ name, kind }) => kind === 'folder' || sidecars.has(name) || named.has(name));
  return few.filter(({ name }) => named.has(name)).length === named.size ? few : listing;
}

function pair(
  { folder, listing, trees, isWithin }: Listed,
  encoding: NameEncoding,
  scope: Scope,
): Pick<Visit, 'subfolders' | 'trees'> & { found: Found[] } {
  const sidecars = new Set(listing.filter(hasSidecarName).map(({ name }) => name));
  const mayHaveSidecars = trees.length > 0 || sidecars.size > 0;
  folder.children = (trees.length > 0 ? listing : worthPairing(listing, sidecars))
    .filter(({ name }) => !isOwnFile(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, kind }) => nodeOnDisk(folder.source, name, kind));
  for (const node of folder.children) if (!sidecars.has(node.name)) node.content = 'other';
  // With `all`, a header with no data file is an orphan even if it holds no fork.
  const contents = contentsOf(folder, trees, { all: true, encoding });
  return {
    found: mayHaveSidecars ? findHeaders(folder, contents, scope.selection, scope.filterFor(isWithin)) : [],
    subfolders: contents.nodes.filter(({ kind }) => kind === 'folder'),
    trees: contents.mirrors,
  };
}

export function visitFolder(all: Listed, request: JobRequest, scope: Scope): Visit {
  const { options, dsStore } = request;
  const pathOf = ({ name }: ListedFile): string => childPath(all.folder.source, name);
  const isView = ({ name, kind }: ListedFile): boolean =>
    dsStore === true && kind === 'file' && isFolderViewName(name);
  // Opening a cloud placeholder would download it.
  const { isPlaceholder } = platform();
  const away = isPlaceholder
    ? all.listing.filter((file) => (hasSidecarName(file) || isView(file)) && isPlaceholder(pathOf(file)))
    : [];
  const listed =
    away.length > 0 ? { ...all, listing: all.listing.filter((file) => !away.includes(file)) } : all;
  // A useful sidecar may be half of an essential whole, whose other half is away.
  const choices = { ...choicesOf(request), ...(away.length > 0 && { groups: [] }) };

  const { found, subfolders, trees } = pair(listed, options.encoding, scope);
  const pathsOf = (listing: ListedFile[]): string[] =>
    listing.map(pathOf).filter((path) => scope.takes(path));
  const views = pathsOf(dsStore ? listed.listing.filter(isView) : []);
  const taken = found.filter(({ source, location }) => scope.takes(source, ...partsOf(location)));
  return {
    decisions: [
      ...decideFolder(
        taken,
        views.map((path) => ({ path })),
        choices,
      ),
      ...pathsOf(away).map((path) => decidePlaceholder(path, 'file')),
    ],
    subfolders,
    trees,
    described: found.filter(({ location }) => location.kind === 'folder').map(({ source }) => source),
  };
}
