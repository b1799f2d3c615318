const PREFIX = '.twofork-';

export const KEPT_FOLDER = `${PREFIX}originals`;

/** Temporary files and kept originals, which no scan takes up. */
export function isOwnFile(name: string): boolean {
  return name.startsWith(PREFIX) && (name === KEPT_FOLDER || name.endsWith('.tmp'));
}

/** Recovery finds a batch's temporary files by this. */
export function temporaryPrefix(batch: string): string {
  return `${PREFIX}${batch}-`;
}

/** Ends the name of a header that lost a conflict and had to make way. It is an ordinary file from then on. */
export const OVERRULED_SUFFIX = ' (overruled)';
