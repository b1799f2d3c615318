// Decides on the sidecars of one folder.
import { isFolderViewName } from '../../../shared/formats/ds-store/recognise';
import type { JobRequest } from '../../../shared/model/job';
import type { NameEncoding } from '../../../shared/model/options';
import { platform } from '../../platform/current';
import type { ListedFile } from '../../stores/format';
import { conventionOf, headerReadings, isSidecarFolderName, isSidecarName } from '../../stores/sidecar-paths';
import { isOwnFile } from '../own-files';
import { childPath } from '../paths';
import { contentsOf } from '../scan/folder-contents';
import { partsOf } from '../scan/item';
import { type Node, nodeOnDisk } from '../scan/node';
import { choicesOf, type Decision, decideFolder, decidePlaceholder } from './decide';
import { findHeaders, type Found } from './find-headers';
import type { Scope } from './scope';

export interface Listed {
  folder: Node;
  entries: ListedFile[];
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
function worthPairing(entries: ListedFile[], sidecars: ReadonlySet<string>): ListedFile[] {
  const readings = [...sidecars].map((name) => headerReadings(name));
  if (readings.some((some) => some.length === 0 || some.some(({ style }) => conventionOf(style)?.byStem)))
    return entries;
  const named = new Set(readings.flat().map(({ dataName }) => dataName));
  const few = entries.filter(({ name, kind }) => kind === 'folder' || sidecars.has(name) || named.has(name));
  return few.filter(({ name }) => named.has(name)).length === named.size ? few : entries;
}

function pair(
  { folder, entries, trees, isWithin }: Listed,
  encoding: NameEncoding,
  scope: Scope,
): Pick<Visit, 'subfolders' | 'trees'> & { found: Found[] } {
  const sidecars = new Set(entries.filter(hasSidecarName).map(({ name }) => name));
  const mayHaveSidecars = trees.length > 0 || sidecars.size > 0;
  folder.children = (trees.length > 0 ? entries : worthPairing(entries, sidecars))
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
    ? all.entries.filter((entry) => (hasSidecarName(entry) || isView(entry)) && isPlaceholder(pathOf(entry)))
    : [];
  const listed =
    away.length > 0 ? { ...all, entries: all.entries.filter((entry) => !away.includes(entry)) } : all;
  // A useful sidecar may be half of an essential whole, whose other half is away.
  const choices = { ...choicesOf(request), ...(away.length > 0 && { groups: [] }) };

  const { found, subfolders, trees } = pair(listed, options.encoding, scope);
  const pathsOf = (entries: ListedFile[]): string[] =>
    entries.map(pathOf).filter((path) => scope.takes(path));
  const views = pathsOf(dsStore ? listed.entries.filter(isView) : []);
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
