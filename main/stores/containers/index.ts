import { isBinHex } from '../../../shared/formats/binhex/decode';
import { isMacBinary } from '../../../shared/formats/macbinary/decode';
import type { ByteRange } from '../../../shared/model/bytes';
import type { ContainerFormat, ContainerId } from './container';
import { isMacMail } from './mime/recognise';
import { isZip } from './zip/recognise';

/** In the order they are tried: a mail may hold BinHex text among other things. */
export const CONTAINERS: Record<ContainerId, ContainerFormat> = {
  zip: {
    id: 'zip',
    extension: '.zip',
    recognises: isZip,
    load: async () => (await import('./zip/zip')).zip,
  },
  macbinary: {
    id: 'macbinary',
    extension: '.bin',
    recognises: (content, name) => isMacBinary(content, /\.(mac)?bin$/i.test(name)),
    load: async () => (await import('./macbinary')).macBinary,
  },
  mime: {
    id: 'mime',
    extension: '.eml',
    recognises: isMacMail,
    load: async () => (await import('./mime/mime')).mime,
  },
  binhex: {
    id: 'binhex',
    extension: '.hqx',
    recognises: (content, name) => isBinHex(content, /\.hqx$/i.test(name)),
    load: async () => (await import('./binhex')).binHex,
  },
};

export function recogniseContainer(content: ByteRange, name: string): ContainerFormat | undefined {
  return Object.values(CONTAINERS).find((format) => format.recognises(content, name));
}
