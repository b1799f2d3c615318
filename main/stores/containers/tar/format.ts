import type { Format } from '../../format';
import { orCompressed } from '../compressed/kind';
import { recogniseTar } from './recognise';

export const tarFormat: Format = {
  id: 'tar',
  title: 'Tar',
  family: 'wrapper',
  container: orCompressed({
    id: 'tar',
    opensWith: 'open',
    recognise: recogniseTar,
    load: () => import('./read'),
  }),
};
