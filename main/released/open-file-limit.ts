import fs from 'node:fs';

/** Less than Node gets on macOS and Windows, which do not tell so easily. */
const ASSUMED_FILE_LIMIT = 2048;

/** @deprecated No job needs to know how many files this process may have open at once. */
export function openFileLimit(): number {
  try {
    const limit = /^Max open files +(\d+)/m.exec(fs.readFileSync('/proc/self/limits', 'utf8'))?.[1];
    return Number(limit ?? ASSUMED_FILE_LIMIT);
  } catch {
    return ASSUMED_FILE_LIMIT;
  }
}
