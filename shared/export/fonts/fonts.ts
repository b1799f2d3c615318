// Suitcases, `.dfont` files and printer fonts give one file for each face.
import type { Resource } from '../../formats/resource-fork/resource';
import { FIRST_POST_ID } from '../../formats/type1/post-resources';
import { type Converter, type Copy, listResource, type Source } from '../converter';
import { isOnlyResources } from '../source';
import { bitmapFont } from './bitmap';
import { outlineFont } from './outline';
import { postScriptFont } from './postscript';

const FONT_FILE_TYPES = ['FFIL', 'ffil', 'tfil', 'LWFN', 'dfon'];

/** Outlines come first, as the copies that people want. */
const FACES: Record<string, (resource: Resource, source: Source) => Copy[]> = {
  sfnt: (resource, source) => [outlineFont(resource, source)],
  POST: ({ id }, source) => (id === FIRST_POST_ID ? postScriptFont(source) : []),
  NFNT: bitmapFont,
  FONT: bitmapFont,
};

/** A program or a document can hold fonts too. Those come out with the other resources. */
const isFontFile = (source: Source): boolean =>
  FONT_FILE_TYPES.includes(source.fileType) || isOnlyResources(source);

export const fonts: Converter = {
  file(source) {
    if (source.resources.length === 0 || !isFontFile(source)) return undefined;
    const listed = Object.entries(FACES).flatMap(([type, facesOf]) =>
      source.resources
        .filter((resource) => resource.type === type)
        .flatMap((resource) => listResource(resource, () => facesOf(resource, source))),
    );
    return listed.length > 0 ? listed : undefined;
  },
  resources: Object.fromEntries(
    Object.entries(FACES).map(([type, facesOf]) => [
      type,
      (resource: Resource, source: Source, stem: string) =>
        facesOf(resource, source).map((copy) => ({ ...copy, stem })),
    ]),
  ),
};
