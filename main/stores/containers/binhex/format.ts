import type { Format } from '../../format';
import type { ContainerKind } from '../listing';
import { wrappedTarget, writable } from '../wrapped-target';
import { isSavedBinHex } from './recognise';

const container = {
  id: 'binhex',
  opensWith: 'unpack',
  recognise: (content, name, _metadata, inPassing) =>
    isSavedBinHex(content, name, inPassing) ? { what: 'a BinHex file' } : undefined,
  load: () => import('./read'),
} satisfies ContainerKind;

export const binHexFile = writable(container, '.hqx', () => import('./write'));

export const binHexFormat: Format = {
  id: 'binhex',
  title: 'BinHex',
  aliases: ['hqx', 'binhex4'],
  family: 'wrapper',
  container,
  file: { extension: binHexFile.extension, declaresLength: true },
  target: {
    hint: 'One .hqx text file, for classic Mac OS and emulators.',
    lossless: false,
    options: [],
    load: () => wrappedTarget(binHexFile),
  },
};
