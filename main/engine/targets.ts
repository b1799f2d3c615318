import type { MacFile } from '../../shared/model/mac-file';
import type { ConvertOptions } from '../../shared/model/options';
import type { TargetStores } from '../stores/format';
import { formatOf, targetOf } from '../stores/formats';
import type { Store } from '../stores/store';

export type { TargetStores };
export { loadStores } from '../released/containers/formats';

export async function storesFor(options: ConvertOptions): Promise<TargetStores> {
  return targetOf(options.to).load(options);
}

export function storeFor(stores: TargetStores, { kind, plain }: Pick<MacFile, 'kind' | 'plain'>): Store {
  return kind === 'folder' || plain ? stores.others : stores.files;
}

/** The option that a reader needs to see the Mac files in this target's outputs, if they are containers. */
export async function openingOf(
  options: ConvertOptions,
): Promise<Partial<Pick<ConvertOptions, 'open' | 'unpack'>>> {
  // A disk image is written by one format and read by another.
  const { archive } = await storesFor(options);
  const opensWith = formatOf(archive?.container.id ?? options.to)?.container?.opensWith;
  return opensWith ? { [opensWith]: true } : {};
}
