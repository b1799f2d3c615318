// Which Mac files do not open on today's systems as they are. Their names and type codes tell, so nothing is read.
import { typeByName, extensionOf, type KindGroup, typeByCode } from '../formats/file-types/table';
import type { CopyKind } from '../model/copy-counts';
import type { ItemResult } from '../model/job';

const COPY_KINDS: Partial<Record<KindGroup, CopyKind>> = {
  font: 'font',
  text: 'text',
  image: 'picture',
  sound: 'sound',
  movie: 'document',
  document: 'document',
};

/** Today's programs open none of these, whatever their names. */
const CLASSIC_TYPES = ['PICT', 'PNTG', 'Sd2f'];
/** A folder's icon, and files of which the type says nothing. */
const NO_DOCUMENTS = ['icon', 'BINA', 'brok', 'bzy '];

/** Only a Mac or an emulator has a use for it. */
export function isSoftware(fileType = ''): boolean {
  const group = typeByCode(fileType)?.group;
  return group === 'application' || group === 'system';
}

/** What an export would make of it. Undefined if it opens as it is, or is no document. */
export function copyNeededFor({
  name = '',
  fileType = '',
  dataBytes = 0,
  resourceBytes = 0,
}: Partial<Pick<ItemResult, 'name' | 'fileType' | 'dataBytes' | 'resourceBytes'>>): CopyKind | undefined {
  const type = NO_DOCUMENTS.includes(fileType) ? undefined : typeByCode(fileType);
  if (!type || dataBytes + resourceBytes === 0) return undefined;
  const hasExtension =
    fileType === 'TEXT' ? typeByName(name) !== undefined : type.extensions.includes(extensionOf(name));
  const opens = dataBytes > 0 && hasExtension && !CLASSIC_TYPES.includes(fileType);
  if (opens) return undefined;
  if (type.extensions.includes('.webloc')) return 'link';
  const kind = COPY_KINDS[type.group];
  // The table has word processors' files among the texts.
  return kind === 'text' && !['.txt', '.textclipping'].includes(type.extensions[0] ?? '') ? 'document' : kind;
}
