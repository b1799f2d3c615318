import { TwoforkError } from '../../../shared/model/errors';
import type { TargetStores } from '../format';
import { pairStore } from '../layouts/double/store';
import type { Store } from '../store';
import type { Container, ContainerFormat } from './container';
import type { ContainerKind } from './listing';

export function writable(
  kind: Required<Pick<ContainerKind, 'load'>> & ContainerKind,
  extension: string,
  loadWriter: () => Promise<Omit<Container, 'unpack'>>,
): ContainerFormat {
  const unpack: Container['unpack'] = async (request) => {
    const { spooling, unpackWith } = await import('./spool');
    return unpackWith(spooling(await kind.load()))(request);
  };
  return {
    id: kind.id,
    extension,
    recognises: (content, name) => kind.recognise(content, name) !== undefined,
    load: async () => ({ ...(await loadWriter()), unpack }),
  };
}

/** The stores of a format that wraps one Mac file in one file. */
export async function wrappedTarget(wrapper: ContainerFormat): Promise<TargetStores> {
  const format = (await wrapper.load()).wrapper;
  if (!format) throw new TwoforkError('unsupported', `A ${wrapper.extension} file cannot be written.`);
  const files: Store = {
    shape: () => ({ suffix: wrapper.extension }),
    lay: (file, placement, options) => ({
      stream: () => format.encode(file, options),
      companions: [],
      readsBackAs: format.project(file, options, placement.name),
    }),
  };
  return { files, others: pairStore, wrapper };
}
