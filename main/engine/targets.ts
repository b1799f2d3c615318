import type { MacFile } from '../../shared/model/mac-file';
import type { ConvertOptions } from '../../shared/model/options';
import type { TargetStores } from '../stores/format';
import { targetOf } from '../stores/formats';
import type { Store } from '../stores/store';

export type { TargetStores };
export { loadStores } from '../released/containers/formats';

export async function storesFor(options: ConvertOptions): Promise<TargetStores> {
  return targetOf(options.to).load(options);
}

export function storeFor(stores: TargetStores, { kind, plain }: Pick<MacFile, 'kind' | 'plain'>): Store {
  return kind === 'folder' || plain ? stores.others : stores.files;
}
