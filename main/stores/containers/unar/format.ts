import type { ByteRange } from '../../../../shared/model/bytes';
import type { Format } from '../../format';
import type { ContainerSource } from '../listing';
import { howToInstall, isInstalled, NOT_INSTALLED } from './install';
import { isCompactPro, isDiskDoublerArchive, isDiskDoublerFile, isStuffIt, isStuffItX } from './recognise';

function readByUnar(
  id: string,
  title: string,
  extension: string,
  recognises: (content: ByteRange, name: string) => boolean,
): Format {
  const list = async (source: ContainerSource) =>
    (await import('./read')).listArchive(source, title, extension);
  return {
    id,
    title,
    family: 'wrapper',
    container: {
      id,
      opensWith: 'open',
      recognise(content, name) {
        if (!recognises(content, name)) return undefined;
        return {
          what: `a ${title} archive`,
          needs: isInstalled() ? undefined : `${NOT_INSTALLED} ${howToInstall()}.`,
        };
      },
      load: async () => ({ list }),
    },
  };
}

export const unarFormats = [
  readByUnar('stuffit', 'StuffIt', '.sit', isStuffIt),
  readByUnar('stuffitx', 'StuffIt X', '.sitx', isStuffItX),
  readByUnar('compactpro', 'Compact Pro', '.cpt', isCompactPro),
  readByUnar(
    'diskdoubler',
    'DiskDoubler',
    '.dd',
    (content) => isDiskDoublerFile(content) || isDiskDoublerArchive(content),
  ),
];
