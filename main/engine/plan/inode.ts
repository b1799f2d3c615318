import fs from 'node:fs';
import { systemPath } from '../../platform/files';
import type { Part } from '../../stores/read';

/** Equal for the names of one file. NTFS's ids pass 2^53, where a number can no longer tell neighbours apart. */
export function inodeOf({ path, stats, member }: Part): string {
  const isExact = member !== undefined || Number.isSafeInteger(stats.ino);
  const { dev, ino } = isExact ? stats : fs.lstatSync(systemPath(path), { bigint: true });
  return `${dev}:${ino}`;
}
