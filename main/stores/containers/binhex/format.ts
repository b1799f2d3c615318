import type { Format } from '../../format';
import type { ContainerKind } from '../listing';
import { wrappedTarget } from '../wrapped-target';
import { isSavedBinHex } from './recognise';

const container = {
  id: 'binhex',
  opensWith: 'unpack',
  recognise: (content, name, _metadata, inPassing) =>
    isSavedBinHex(content, name, inPassing) ? { what: 'a BinHex file' } : undefined,
  load: () => import('./read'),
} satisfies ContainerKind;

const written = { id: container.id, extension: '.hqx' };

export const binHexFormat: Format = {
  id: 'binhex',
  title: 'BinHex',
  aliases: ['hqx', 'binhex4'],
  family: 'wrapper',
  container,
  file: { extension: written.extension, declaresLength: true },
  target: {
    hint: 'One .hqx text file, for classic Mac OS and emulators.',
    lossless: false,
    options: [],
    load: async () => wrappedTarget(written, (await import('./write')).wrapper),
  },
};
