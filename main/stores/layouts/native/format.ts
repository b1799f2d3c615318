import type { Format } from '../../format';
import { nativeStore } from './store';

/** Whatever attributes no other format takes as its own. */
export const nativeAttributes: Format = {
  id: 'native',
  title: 'Native',
  aliases: ['xattr', 'xattrs', 'attributes', 'extended-attributes', 'ea'],
  family: 'main',
  hostInfo: 'read-write',
  target: {
    hint: 'One ordinary file, with its Mac details in extended attributes.',
    lossless: true,
    options: ['ifTooBig'],
    load: () => ({ files: nativeStore, others: nativeStore }),
  },
};
