import { join } from 'node:path';
import { app } from 'electron';

/** The bundle lies in dist/main, in a checkout and in the packaged app alike. */
const root = join(__dirname, '..', '..');

export const PAGES_FOLDER = join(root, 'dist', 'renderer');
export const PRELOAD_SCRIPT = join(root, 'dist', 'preload', 'preload.cjs');

export const SAMPLES_FOLDER = join(
  app.isPackaged ? process.resourcesPath : join(root, 'resources'),
  'samples',
);

/** A file under resources/. The packaged app has only the PNG files of `icons`. */
export function resourcePath(...parts: string[]): string {
  return join(root, 'resources', ...parts);
}
