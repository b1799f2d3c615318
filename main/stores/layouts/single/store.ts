import { appleSingleFor } from './encode';
import { hasGeneration } from '../../shown-metadata';
import type { Store } from '../../store';
import { SINGLE_SUFFIX } from './names';

export const singleStore: Store = {
  shape: () => ({ suffix: SINGLE_SUFFIX }),
  lay(file, placement, options) {
    const { encoded, readsBackAs } = appleSingleFor(file, options, placement);
    return {
      body: encoded,
      companions: [],
      readsBackAs,
      matches: (layout) => layout.kind === 'single' && hasGeneration(layout, options.header),
    };
  },
};
