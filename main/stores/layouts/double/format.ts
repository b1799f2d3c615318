import type { SidecarStyle } from '../../../../shared/model/options';
import { dataNameFor, headerPath, MACOSX_FOLDER } from '../../../../shared/naming/sidecars';
import type { Format, HeaderConvention } from '../../format';
import { pairStore } from './store';

function convention(style: SidecarStyle, rest: Partial<HeaderConvention>): HeaderConvention {
  return {
    style,
    dataName: (name) => dataNameFor(style, name),
    headerName: (name) => headerPath(style, name, 'file'),
    ...rest,
  };
}

export const appleDouble: Format = {
  id: 'double',
  title: 'AppleDouble',
  aliases: ['ad', 'pair', 'pairs', 'sidecar', 'sidecars'],
  family: 'main',
  headers: [
    convention('dot', {
      // Netatalk 2 stores a client's `._name` as `:2e_name`.
      dataName: (name) => dataNameFor('dot', name.startsWith(':2e_') ? `.${name.slice(3)}` : name),
      // At the root of a volume.
      ownName: '._.',
    }),
    convention('macosx', { folder: { name: MACOSX_FOLDER, isTree: true } }),
    convention('percent', { yields: true }),
    convention('rsrc', { yields: true }),
    convention('prodos', { yields: true }),
    convention('msdos', { yields: true, byStem: true }),
  ],
  target: {
    hint: 'The plain file, with its Mac details in a small companion file.',
    lossless: true,
    options: ['sidecar', 'header'],
    load: () => ({ files: pairStore, others: pairStore }),
  },
};
