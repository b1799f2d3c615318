// Icons, cursors and patterns, as PNG with their transparency.
import { Cursor, damaged, unsupported } from '../formats/cursor';
import { CLASSIC_ICON_TYPES, decodeClassicIcon, MAX_CLASSIC_BYTES } from '../formats/icons/classic';
import { decodeIcns } from '../formats/icons/icns';
import { bestIcon, type IconImage } from '../formats/icons/icon-image';
import { CUSTOM_ICON_ID, familyIcons, isIconType } from '../formats/icons/resource-icons';
import { type Raster, rasterOfRgba } from '../formats/quickdraw/raster';
import {
  decodeColourIcon,
  decodeColourPattern,
  decodeColourPatternList,
  decodeCursor,
  decodePatternList,
  decodeSmallIcons,
  readPattern,
} from '../formats/quickdraw/small-images';
import type { Resource } from '../formats/resource-fork/resource';
import { rangeOf, readBytes, readHead } from '../model/bytes';
import { type Converter, type Copy, dataCopy, type Source, stemOf } from './converter';
import { pngCopy } from './pictures';
import { isOnlyResources } from './source';

const LARGEST_SIDE = 1024;

export function largestCopy(images: IconImage[], stem: string): Copy | undefined {
  const image = bestIcon(images, LARGEST_SIDE);
  if (!image) return undefined;
  const { width, height, encoding, bytes } = image;
  if (encoding === 'rgba') return pngCopy(stem, () => rasterOfRgba(width, height, bytes));
  return { kind: 'picture', stem, extension: '.png', make: () => rangeOf(bytes) };
}

const NO_MEMBER = 'It has no image in a form that Twofork draws.';

function familyCopies({ data }: Resource, _: Source, stem: string): Copy[] {
  const copy = largestCopy(decodeIcns(data), stem);
  if (!copy) throw unsupported(NO_MEMBER);
  return [copy];
}

/** Its mask is in the resource of the same id. */
function classicCopies(resource: Resource, source: Source, stem: string): Copy[] {
  const image = decodeClassicIcon(resource.type, (type) => {
    const member = type === resource.type ? resource : source.find(type, resource.id);
    return member && readHead(member.data, MAX_CLASSIC_BYTES);
  });
  if (!image) throw damaged('It is cut short.');
  return [pngCopy(stem, () => rasterOfRgba(image.width, image.height, image.bytes))];
}

const DECODERS: Record<string, (bytes: Uint8Array) => Raster> = {
  cicn: decodeColourIcon,
  SICN: decodeSmallIcons,
  CURS: (bytes) => decodeCursor(bytes, false),
  crsr: (bytes) => decodeCursor(bytes, true),
  'PAT ': (bytes) => readPattern(new Cursor(bytes)),
  'PAT#': decodePatternList,
  ppat: decodeColourPattern,
  'ppt#': decodeColourPatternList,
};

/** The invisible file that holds a folder's icon. */
const FOLDER_ICON_NAME = /^Icon[\r\uf00d]$/;

function iconFileCopy(source: Source): Copy | undefined {
  const { name, fileType, data, resources } = source;
  const isIconFile = FOLDER_ICON_NAME.test(name) || fileType === 'icon' || isOnlyResources(source);
  if (!isIconFile || data.length > 0 || !resources.every(({ type }) => isIconType(type) || type === 'badg'))
    return undefined;
  return largestCopy(familyIcons(resources, CUSTOM_ICON_ID), FOLDER_ICON_NAME.test(name) ? 'Icon' : name);
}

export const icons: Converter = {
  file(source) {
    const { format, data } = source;
    if (format?.types[0] === 'icns' && data.length > 0)
      return [largestCopy(decodeIcns(data), stemOf(source)) ?? dataCopy(source, 'document', [NO_MEMBER])];
    const copy = iconFileCopy(source);
    return copy && [copy];
  },
  resources: {
    icns: familyCopies,
    ...Object.fromEntries(CLASSIC_ICON_TYPES.map((type) => [type, classicCopies])),
    ...Object.fromEntries(
      Object.entries(DECODERS).map(([type, decode]) => [
        type,
        ({ data }: Resource, _: Source, stem: string) => {
          // Decoded now to find any fault, and again when wanted, so that a fork's images are never all in memory.
          decode(readBytes(data));
          return [pngCopy(stem, () => decode(readBytes(data)))];
        },
      ]),
    ),
  },
};
