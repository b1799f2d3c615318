// Bitmap fonts, which take their names from other resources of their file.
import { encodeBdf } from '../../formats/bitmap-font/bdf';
import { BITMAP_FONT_HEADER_LENGTH, decodeBitmapFont, holdsGlyphs } from '../../formats/bitmap-font/decode';
import {
  type FamilyMember,
  familyMembers,
  scriptOfFamily,
  splitFontId,
} from '../../formats/font-family/family';
import type { Resource } from '../../formats/resource-fork/resource';
import { rangeOf, readBytes, readHead } from '../../model/bytes';
import type { Copy, Source } from '../converter';
import { scriptDecoder } from './scripts';

interface Face extends Omit<FamilyMember, 'resourceId'> {
  /** The resource that has the family's name. */
  named: Resource | undefined;
  script: number;
}

/** Kept, so that a suitcase of many fonts reads its families once. */
const facesById = new WeakMap<Source, Map<number, Face>>();

function listedFaces(source: Source): Map<number, Face> {
  let faces = facesById.get(source);
  if (faces) return faces;
  facesById.set(source, (faces = new Map()));
  for (const family of source.resources.filter(({ type, damaged }) => type === 'FOND' && !damaged))
    for (const { size, styles, resourceId } of familyMembers(readBytes(family.data)))
      if (size > 0 && !faces.has(resourceId))
        faces.set(resourceId, { size, styles, named: family, script: scriptOfFamily(family.id) });
  return faces;
}

function faceOf(resource: Resource, source: Source): Face {
  const listed = listedFaces(source).get(resource.id);
  if (listed) return listed;
  if (resource.type !== 'FONT') return { size: 0, styles: [], named: resource, script: 0 };
  const { nameId, size } = splitFontId(resource.id);
  return { size, styles: [], named: source.find('FONT', nameId) ?? resource, script: 0 };
}

/** Empty for a resource that only names a family or stands for another's bitmaps. */
export function bitmapFont(resource: Resource, source: Source): Copy[] {
  const header = readHead(resource.data, BITMAP_FONT_HEADER_LENGTH);
  if (header.length === 0 || (header.length === BITMAP_FONT_HEADER_LENGTH && !holdsGlyphs(header))) return [];
  const font = decodeBitmapFont(readBytes(resource.data));
  const { size, styles, named, script } = faceOf(resource, source);
  const decoderOf = scriptDecoder(source);
  const decode = decoderOf(script);
  const family = (named?.name && (decode ?? decoderOf(0))?.(named.name).trim()) || source.name;
  const toUnicode =
    decode &&
    ((code: number) => {
      const text = decode(Uint8Array.of(code));
      return text.length === 1 && text !== '\ufffd' && text.isWellFormed() ? text.charCodeAt(0) : undefined;
    });
  return [
    {
      kind: 'font',
      stem: [family, ...styles, size || font.height].join(' '),
      extension: '.bdf',
      make: () => rangeOf(encodeBdf(font, { family, styles, size, toUnicode })),
    },
  ];
}
