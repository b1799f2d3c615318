import { isTemporaryName, OWN_PREFIX } from '../../shared/naming/own-names';
import { childPath } from './paths';

export const KEPT_FOLDER = `${OWN_PREFIX}originals`;

/** Temporary files and kept originals, which no scan takes up. */
export function isOwnFile(name: string): boolean {
  return name === KEPT_FOLDER || isTemporaryName(name);
}

/** Recovery finds a batch's temporary files by this. */
export function temporaryPrefix(batch: string): string {
  return `${OWN_PREFIX}${batch}-`;
}

/** Ends the name of a header that lost a conflict and had to make way. It is an ordinary file from then on. */
export const OVERRULED_SUFFIX = ' (overruled)';

/** For a temporary file that belongs to no batch. */
export function temporaryIn(folder: string): string {
  return childPath(folder, `${OWN_PREFIX}${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}
