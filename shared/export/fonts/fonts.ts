// Suitcases, `.dfont` files and printer fonts give one file for each face.
import { type Resource, resourceLabel } from '../../formats/resource-fork/resource';
import { FIRST_POST_ID } from '../../formats/type1/post-resources';
import { TwoforkError } from '../../model/errors';
import { type Converter, type Copy, listAlone, type Source } from '../converter';
import { bitmapFont } from './bitmap';
import { outlineFont } from './outline';
import { postScriptFont } from './postscript';

const FONT_FILE_TYPES = ['FFIL', 'ffil', 'tfil', 'LWFN', 'dfon'];
/** No type, the unknown one, and ResEdit's: these say nothing of what the resources are for. */
const SILENT_TYPES = ['', '\0\0\0\0', '????', 'rsrc', 'RSRC'];

/** Outlines come first, as the copies that people want. */
const FACES: Record<string, (resource: Resource, source: Source) => Copy[]> = {
  sfnt: (resource, source) => [outlineFont(resource, source)],
  POST: ({ id }, source) => (id === FIRST_POST_ID ? postScriptFont(source) : []),
  NFNT: bitmapFont,
  FONT: bitmapFont,
};

/** A program or a document can hold fonts too. Those come out with the other resources. */
function isFontFile({ fileType, data, dataIsFork, resources }: Source): boolean {
  if (FONT_FILE_TYPES.includes(fileType)) return true;
  const isOnlyResources = dataIsFork || (data.length === 0 && SILENT_TYPES.includes(fileType));
  return isOnlyResources && !resources.some(({ type }) => type === 'CODE');
}

export const fonts: Converter = {
  file(source) {
    if (source.resources.length === 0 || !isFontFile(source)) return undefined;
    const listed = Object.entries(FACES).flatMap(([type, facesOf]) =>
      source.resources
        .filter((resource) => resource.type === type)
        .flatMap((resource) =>
          listAlone(resourceLabel(resource), () => {
            if (resource.damaged) throw new TwoforkError('damaged', 'It is cut short.', 'Get another copy.');
            return facesOf(resource, source);
          }),
        ),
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
