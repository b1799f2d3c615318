import type { TargetStores } from '../format';
import { pairStore } from '../layouts/double/store';
import type { Store } from '../store';
import type { FileWrapper, WrittenContainer } from './wrapper';

/** The stores of a format that wraps one Mac file in one file. */
export function wrappedTarget(container: WrittenContainer, wrapper: FileWrapper): TargetStores {
  const files: Store = {
    shape: () => ({ suffix: container.extension }),
    lay: (file, placement, options) => ({
      stream: () => wrapper.encode(file, options),
      companions: [],
      readsBackAs: wrapper.project(file, options, placement.name),
    }),
  };
  return { files, others: pairStore, wrapper: container };
}
