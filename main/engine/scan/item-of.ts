import { TwoforkError } from '../../../shared/model/errors';
import { toFailure } from '../failure';
import type { Item } from './item';
import type { Node } from './node';
import type { FolderContents, Pairing } from './pairer';
import { nodesOf } from './pairing';
import type { Position } from './scan';

export function itemOf(pairing: Pairing, { netatalk }: FolderContents, { container }: Position): Item {
  const { name, data, headers, attributeFiles, strays, opaque } = pairing;
  const kind = data?.kind === 'folder' || data?.kind === 'link' ? data.kind : 'file';
  const item: Item = {
    source: data?.source ?? headers[0]?.node.source ?? name,
    kind,
    location: {
      kind: kind === 'folder' ? kind : 'file',
      path: data?.path,
      name,
      headers: headers.map(({ node, style }) => ({ path: node.path ?? '', style })),
    },
  };
  const { location } = item;
  if (attributeFiles)
    location.attributeFiles = attributeFiles.map(({ node, suffix }) => ({ path: node.path ?? '', suffix }));
  if (netatalk || headers.some(({ style }) => style === 'netatalk2')) location.escapes = 'netatalk2';
  if (opaque) location.opaque = true;
  else if (!data || data.content === 'double') item.orphan = true;
  if (strays) {
    const message = (node: Node): string =>
      `"${node.name}" describes a header, not a file, and stays where it is.`;
    item.notices = strays.map((node) => ({ code: 'note', message: message(node) }));
  }
  if (container) {
    item.container = container;
    item.damage = nodesOf(pairing).flatMap((node) => node.member?.damage ?? []);
  }
  if (data?.kind === 'special') {
    item.error = toFailure(
      new TwoforkError('special-file', 'It is a FIFO, socket or device, and was not opened.'),
    );
  }
  return item;
}
