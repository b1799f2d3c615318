// The table of targets. A new format is one line here.
import { TwoforkError } from '../../shared/model/errors';
import type { MacFile } from '../../shared/model/mac-file';
import { type ConvertOptions, STORAGE_TITLES, type Target } from '../../shared/model/options';
import { CONTAINERS } from '../stores/containers';
import type { ContainerFormat } from '../stores/containers/container';
import { nativeStore } from '../stores/native';
import { pairStore } from '../stores/pair';
import { netatalkStore, sambaStore } from '../stores/servers/attribute-stores';
import { netatalk2Store } from '../stores/servers/netatalk2';
import { singleStore } from '../stores/single';
import type { Store } from '../stores/store';

export interface TargetStores {
  /** For Mac files. */
  files: Store;
  /** For folders, and plain files that only need their name kept: neither can go inside a wrapper. */
  others: Store;
  /** The format that reads `files` back, where the ordinary reader cannot. */
  wrapper?: ContainerFormat;
}

const everything = (store: Store) => async (): Promise<TargetStores> => ({ files: store, others: store });

const wrapped = (wrapper: ContainerFormat) => async (): Promise<TargetStores> => {
  const format = (await wrapper.load()).wrapper;
  if (!format) throw new TwoforkError('unsupported', `${STORAGE_TITLES[wrapper.id]} cannot be written.`);
  const files: Store = {
    shape: () => ({ suffix: wrapper.extension }),
    lay: (file, _placement, options) => ({
      stream: () => format.encode(file, options),
      companions: [],
      readsBackAs: format.project(file, options),
    }),
  };
  return { files, others: pairStore, wrapper };
};

const LOADERS: Record<Target, () => Promise<TargetStores>> = {
  single: async () => ({ files: singleStore, others: pairStore }),
  double: everything(pairStore),
  native: everything(nativeStore),
  netatalk2: everything(netatalk2Store),
  netatalk: everything(netatalkStore),
  samba: everything(sambaStore),
  // Whole items go into archives (archive.ts); this is for the folders around them.
  zip: everything(pairStore),
  mime: wrapped(CONTAINERS.mime),
  macbinary: wrapped(CONTAINERS.macbinary),
  binhex: wrapped(CONTAINERS.binhex),
};

export function loadStores({ to }: ConvertOptions): Promise<TargetStores> {
  return LOADERS[to]();
}

export function storeFor(stores: TargetStores, { kind, plain }: Pick<MacFile, 'kind' | 'plain'>): Store {
  return kind === 'folder' || plain ? stores.others : stores.files;
}
