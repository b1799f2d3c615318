/** Starts the name of every file that Twofork makes for itself among the user's. */
export const OWN_PREFIX = '.twofork-';

export function isTemporaryName(name: string): boolean {
  return name.startsWith(OWN_PREFIX) && name.endsWith('.tmp');
}
