import type { Format } from '../../format';
import { pairStore } from '../../layouts/double/store';
import type { ContainerKind } from '../listing';
import { isZip, showsMacMetadata, startsLikeZip } from './recognise';

const container = {
  id: 'zip',
  opensWith: 'unpack',
  growth: 'great',
  recognise: (content, name, _metadata, inPassing) =>
    isZip(content, name)
      ? { what: 'a zip of Mac files', quiet: inPassing && !showsMacMetadata(content) }
      : undefined,
  load: () => import('./read'),
  thinning: {
    names: /\.(zip|cbz|epub|jar|apk|ipa|xpi)$/i,
    showsHeaders: (content) => startsLikeZip(content) && showsMacMetadata(content, false),
    load: () => import('./thin'),
  },
} satisfies ContainerKind;

const written = { id: container.id, extension: '.zip' };

export const zipFormat: Format = {
  id: 'zip',
  title: 'Zip',
  family: 'wrapper',
  container,
  file: { extension: written.extension, declaresLength: true },
  target: {
    hint: 'A zip archive as the Finder makes it.',
    lossless: true,
    options: [],
    load: () => ({
      // These serve the folders around the archives.
      files: pairStore,
      others: pairStore,
      archive: {
        container: written,
        inside: { to: 'double', sidecar: 'macosx', names: 'macos', header: '2' },
        store: pairStore,
        loadPacker: async () => (await import('./sink')).packer,
      },
    }),
  },
};
