import { appleSingleFor } from './apple-files';
import type { Store } from './store';

export const singleStore: Store = {
  shape: () => ({ suffix: '.as' }),
  lay(file, placement, options) {
    const { encoded, readsBackAs } = appleSingleFor(file, options, placement);
    return { body: encoded, companions: [], readsBackAs };
  },
};
