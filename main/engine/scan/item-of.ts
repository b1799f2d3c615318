import { TwoforkError } from '../../../shared/model/errors';
import { statIfReachable } from '../../platform/files';
import { conventionOf, isFolderNamed, sidecarFolders } from '../../stores/sidecar-paths';
import type { HeaderFile, Location } from '../../stores/store';
import { toFailure } from '../failure';
import type { Item } from './item';
import { isKnownHeader, type Node, refOf } from './tree-node';
import type { FolderContents, Pairing } from './pairer';
import { nodesOf } from './pairing';
import type { Position } from './scan';

function headerFileOf({ node, style, empty }: Pairing['headers'][number]): HeaderFile {
  const header: HeaderFile = Object.assign(refOf(node), { style });
  if (empty) header.empty = true;
  return header;
}

function locationOf(pairing: Pairing, { sidecarFolders: beside = [] }: FolderContents): Location {
  const { name, data, headers, attributeFiles, unread } = pairing;
  const location: Location = {
    kind: data?.kind === 'folder' ? 'folder' : 'file',
    path: data?.path,
    name,
    headers: headers.map(headerFileOf),
  };
  if (data?.member) location.member = data.member;
  if (attributeFiles)
    location.attributeFiles = attributeFiles.map(({ node, ...rest }) => ({ ...refOf(node), ...rest }));
  if (unread) location.unread = { format: unread.format, files: unread.nodes.map(refOf) };
  if (pairing.opaque) location.opaque = true;
  if (pairing.stale) location.stale = true;
  if (pairing.describesLink) location.describesLink = true;

  const styles = headers.map(({ style }) => conventionOf(style)?.folder);
  const spelling = sidecarFolders().find(
    (kind) =>
      kind.escapes && (styles.includes(kind) || beside.some((folder) => isFolderNamed(kind, folder.name))),
  );
  if (spelling) location.escapes = spelling.escapes;
  return location;
}

function specialKindOf({ path, member }: Node): string {
  const stats = path === undefined || member ? undefined : statIfReachable(path);
  if (!stats) return 'no ordinary file';
  return stats.isFIFO() ? 'a FIFO' : stats.isSocket() ? 'a socket' : 'a device';
}

export function itemOf(pairing: Pairing, contents: FolderContents, { container }: Position): Item {
  const { name, data, opaque } = pairing;
  const nodes = nodesOf(pairing);
  const item: Item = {
    source: nodes[0]?.source ?? name,
    kind: data?.kind === 'folder' || data?.kind === 'link' ? data.kind : 'file',
    location: locationOf(pairing, contents),
  };
  if (!opaque && (!data || isKnownHeader(data))) item.orphan = true;
  if (container) {
    item.container = container;
    item.damage = [];
    for (const { member } of nodes) {
      if (member?.damage) item.damage = item.damage.concat(member.damage);
      if (member?.notices) item.notices = (item.notices ?? []).concat(member.notices);
      item.error ??= member?.error;
    }
  }
  if (data?.kind === 'special') {
    item.error = toFailure(
      new TwoforkError('special-file', `It is ${specialKindOf(data)}, and was not opened.`),
    );
  }
  return item;
}
