import { BINARY_II_BLOCK, isBinaryII } from '../../../../shared/formats/binary-ii/binary-ii';
import { startOf } from '../../../../shared/model/bytes';
import type { Format } from '../../format';

export const binaryIIFormat: Format = {
  id: 'binary2',
  title: 'Binary II',
  family: 'wrapper',
  container: {
    id: 'binary2',
    opensWith: 'open',
    recognise: (content) =>
      isBinaryII(startOf(content, BINARY_II_BLOCK)) ? { what: 'a Binary II archive' } : undefined,
    load: () => import('./read'),
  },
};
