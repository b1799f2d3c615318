import type { Format } from '../../format';
import { netatalkStore } from './store';

/** Samba's reader takes its attributes, since one file can hold those of both servers. */
export const netatalk: Format = {
  id: 'netatalk',
  title: 'Netatalk',
  aliases: ['netatalk3', 'netatalk4', 'afp'],
  family: 'server',
  target: {
    hint: 'For a Netatalk 3 or 4 share.',
    lossless: true,
    options: ['ifTooBig'],
    load: () => ({ files: netatalkStore, others: netatalkStore }),
  },
};
