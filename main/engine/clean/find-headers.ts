// The files of one folder that have sidecars, found without opening a data file.
import { headerReadings } from '../../stores/sidecar-paths';
import type { Location } from '../../stores/store';
import { takeOwnHeaders } from '../scan/folder-contents';
import { isLeftOut } from '../scan/exclusion';
import { itemOf } from '../scan/item-of';
import { isKnownHeader, type Node } from '../scan/node';
import type { FolderContents, Pairing } from '../scan/pairer';
import { nodesOf, pairFolder } from '../scan/pairing';
import { startPosition } from '../scan/scan';
import type { Selection } from '../scan/selection';
import { findSidecars } from '../scan/sidecars';

export interface Found {
  source: string;
  location: Location;
  /** Neither a magic number nor a data file vouches for it, so it may be another program's. */
  doubtful?: boolean;
}

const hasSidecars = ({ headers, attributeFiles }: Pairing): boolean =>
  headers.length > 0 || attributeFiles !== undefined;

/** Pairing has tried every file with a header's name, so one whose content is still unknown would not open. */
const wouldNotOpen = (node: Node): boolean =>
  node.content === undefined && headerReadings(node.name).length > 0;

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
  return findSidecars(nodes, sidecarFolders).flatMap(({ entry, dataName, role, format, unread, shared }) => {
    const file = { path: entry.source };
    const location: Location = { kind: 'file', name: dataName, headers: [] };
    if (unread) location.unread = { format, files: [file] };
    else location.attributeFiles = [{ ...file, suffix: role, format }];
    return shared && !unread ? [] : [{ source: entry.source, location, doubtful: !unread }];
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
  // Content decides, and an empty file has none that makes it a header.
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
