// The table in both directions: from a Mac file to its extension, and from a name to its codes.
import type { ByteRange } from '../../model/bytes';
import { formatsBuiltOn, readsAsText, typeByContent } from './content';
import { CREATORS, extensionOf, type FileType, typeByCode, typeByExtension, typeByName } from './table';

export interface Clues {
  name: string;
  /** Empty when the file has none. */
  fileType: string;
  creator: string;
  data: ByteRange;
}

export const PLAIN_TEXT = typeByCode('TEXT') as FileType;

/** Programs give these to files that they know nothing about. */
const VAGUE_TYPES = new Set(['', 'TEXT', 'BINA', '????', '    ', 'brok', 'bzy ']);

/** Content first, since codes and names are often wrong; then the type code, the creator and the name. */
export function identify({ name, fileType, creator, data }: Clues): FileType | undefined {
  const isVague = VAGUE_TYPES.has(fileType);
  const byName = typeByName(name);
  const byCode = isVague
    ? undefined
    : (typeByCode(fileType) ?? typeByExtension(CREATORS.get(creator)?.extension ?? ''));
  const byContent = typeByContent(data);
  if (byContent) {
    const narrower = formatsBuiltOn(byContent);
    if (!narrower) return byContent;
    const labelled = [byCode, byName].find((row) => row && narrower.includes(row));
    // An extension that the table lacks, such as `.odt` on a zip, says more than the signature.
    return labelled ?? (!byName && hasOwnExtension(name) ? undefined : byContent);
  }
  if (byCode) return byCode;
  if (!readsAsText(data, fileType !== 'TEXT' && byName !== PLAIN_TEXT))
    return byName === PLAIN_TEXT ? undefined : byName;
  if (byName) return isWrittenAsText(byName) ? byName : PLAIN_TEXT;
  // With no type to say so, an unknown extension may be some program's own kind of text.
  return fileType !== '' || !hasOwnExtension(name) ? PLAIN_TEXT : undefined;
}

function isWrittenAsText({ types: [type], extensions: [extension = ''] }: FileType): boolean {
  return type === 'TEXT' || ['.svg', '.eps', '.rtf', '.pdf', '.webloc'].includes(extension);
}

export function isPlainText({ extensions }: FileType): boolean {
  return extensions[0] === '.txt';
}

/** Unlike the end of `Read Me 1.0` or `Mr. Smith`. */
export function hasOwnExtension(name: string): boolean {
  return name.startsWith('.') || /^\.(?=.*[a-z])[a-z\d]{1,12}$/.test(extensionOf(name));
}

/** The codes for a file that has none. Undefined when neither its content nor its name tells. */
export function guessCodes(name: string, data: ByteRange): { fileType: string; creator: string } | undefined {
  const row =
    identify({ name, fileType: '', creator: '', data }) ?? (data.length === 0 ? typeByName(name) : undefined);
  const [fileType] = row?.types ?? [];
  return fileType ? { fileType, creator: row?.creator ?? '????' } : undefined;
}
