// Names that come from a container's own.
import { UNNAMED } from '../../../shared/naming/rule-set';

const WRAPPER_EXTENSION = /(?<=.)\.(hqx|hcx|hex|bin|macbin|eml|mbox)$/is;
const ANY_EXTENSION = /(?<=.)(\.[^.]{2,5}(?=\.(gz|bz2|xz)$))?\.[^.]*$/is;

/** For a file that its wrapper gives no name. */
export function nameFromWrapper(wrapperName: string): string {
  return wrapperName.replace(WRAPPER_EXTENSION, '') || UNNAMED;
}

/** For the folder that takes the members of an archive. */
export function folderNameFor(archiveName: string): string {
  return archiveName.replace(ANY_EXTENSION, '');
}
