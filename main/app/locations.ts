import { join } from 'node:path';

/** The bundle lies in dist/main, in a checkout and in the packaged app alike. */
const root = join(__dirname, '..', '..');

export const PAGES_FOLDER = join(root, 'dist', 'renderer');
export const PRELOAD_SCRIPT = join(root, 'dist', 'preload', 'preload.cjs');

/** A file under resources/. The packaged app has `icons` and `samples`. */
export function resourcePath(...parts: string[]): string {
  return join(root, 'resources', ...parts);
}
