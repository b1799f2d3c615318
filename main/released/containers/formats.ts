// The first release's four containers, each of which copies its members into a spool.
import type { ByteRange } from '../../../shared/model/bytes';
import type { ConvertOptions } from '../../../shared/model/options';
import { lookInto, type Node } from '../../engine/scan/tree-node';
import type { Position } from '../../engine/scan/scan';
import type { TargetStores } from '../../stores/format';
import { formatOf, targetOf } from '../../stores/formats';
import type { ContainerFormat, ContainerId } from './types';

function formatFor(id: ContainerId, extension: string): ContainerFormat {
  return {
    id,
    extension,
    recognises: (content, name) => formatOf(id)?.container?.recognise(content, name) !== undefined,
    load: async () => (await import('./unpacking')).BY_ID[id],
  };
}

/** @deprecated Use `formats`. */
export const CONTAINERS: Record<ContainerId, ContainerFormat> = {
  zip: formatFor('zip', '.zip'),
  macbinary: formatFor('macbinary', '.bin'),
  mime: formatFor('mime', '.eml'),
  binhex: formatFor('binhex', '.hqx'),
};

/** @deprecated Use `recogniseKind`. */
export function recogniseContainer(content: ByteRange, name: string): ContainerFormat | undefined {
  return Object.values(CONTAINERS).find((format) => format.recognises(content, name));
}

/** @deprecated Use `containerToOpen`. */
export function containerFormatOf(node: Node, { nesting }: Position): ContainerFormat | undefined {
  return node.kind === 'file' && nesting <= 1
    ? lookInto(node, (content) => recogniseContainer(content, node.name))
    : undefined;
}

/** @deprecated Use `storesFor`. */
export async function loadStores(
  options: ConvertOptions,
): Promise<TargetStores & { wrapper?: ContainerFormat }> {
  const { wrapper, ...stores } = await targetOf(options.to).load(options);
  return wrapper ? { ...stores, wrapper: formatFor(wrapper.id as ContainerId, wrapper.extension) } : stores;
}
