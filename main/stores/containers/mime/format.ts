import type { Format } from '../../format';
import type { ContainerKind } from '../listing';
import { wrappedTarget } from '../wrapped-target';
import { isSavedMacMail } from './recognise';

const container = {
  id: 'mime',
  opensWith: 'unpack',
  recognise: (content) => (isSavedMacMail(content) ? { what: 'a mail with Mac files attached' } : undefined),
  load: () => import('./read'),
} satisfies ContainerKind;

const written = { id: container.id, extension: '.eml' };

export const mimeFormat: Format = {
  id: 'mime',
  title: 'Mail',
  aliases: ['macmime', 'eml', 'email'],
  family: 'wrapper',
  container,
  file: { extension: written.extension, declaresLength: false },
  target: {
    hint: 'A mail message with the file attached (MacMIME).',
    lossless: true,
    options: [],
    load: async () => wrappedTarget(written, (await import('./encode')).wrapper),
  },
};
