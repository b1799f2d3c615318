import fs from 'node:fs';
import { systemPath } from '../../platform/files';

/** The free bytes on the volume of a path that exists, or 0 where the system does not say. */
export function freeBytes(path: string): number {
  try {
    const { bavail, bsize } = fs.statfsSync(systemPath(path));
    return bavail * bsize;
  } catch {
    return 0;
  }
}
