import type { Format } from '../../format';
import type { ContainerKind } from '../listing';
import { wrappedTarget } from '../wrapped-target';
import { isMacBinary } from '../../../../shared/formats/macbinary/decode';

const NAMED_SO = /\.(mac)?bin$/i;

const container = {
  id: 'macbinary',
  opensWith: 'unpack',
  growth: 'none',
  recognise: (content, name) =>
    isMacBinary(content, NAMED_SO.test(name)) ? { what: 'a MacBinary file' } : undefined,
  load: () => import('./read'),
} satisfies ContainerKind;

const written = { id: container.id, extension: '.bin' };

export const macBinaryFormat: Format = {
  id: 'macbinary',
  title: 'MacBinary',
  aliases: ['bin', 'macbin'],
  family: 'wrapper',
  container,
  file: { extension: written.extension, declaresLength: true },
  target: {
    hint: 'One .bin file, for classic Mac OS and emulators.',
    lossless: false,
    options: [],
    load: async () => wrappedTarget(written, (await import('./write')).wrapper),
  },
};
