import { findArchive } from '../../../../shared/formats/nufx/start';
import type { Format } from '../../format';

export const nuFxFormat: Format = {
  id: 'nufx',
  title: 'NuFX',
  family: 'wrapper',
  container: {
    id: 'nufx',
    opensWith: 'open',
    recognise: (content, name) =>
      findArchive(content, name) === undefined ? undefined : { what: 'a NuFX (ShrinkIt) archive' },
    load: () => import('./read'),
  },
};
