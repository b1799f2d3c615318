// On a volume without attributes, such as a FAT or exFAT stick, the macOS kernel keeps them in `._` files
// and moves those along with their data files. Twofork handles `._` files itself, and must not be helped.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isTemporaryName, OWN_PREFIX } from '../../shared/naming/own-names';
import { removeIfPresent, statIfPresent } from './files';

export const SIDECAR_VOLUMES = ['msdos', 'exfat', 'nfs'];

const sidecarOf = (path: string): string => join(dirname(path), `._${basename(path)}`);
const isFile = (path: string): boolean => statIfPresent(path)?.isFile() === true;

/** The kernel would take `._from` along, and delete a `._to` that is there. It leaves `._` names alone. */
export function renameLeavingSidecars(
  from: string,
  to: string,
  rename: (from: string, to: string) => void,
): void {
  if (basename(from).startsWith('._')) return rename(from, to);
  const [own, other] = [sidecarOf(from), sidecarOf(to)];
  // A temporary file's can only be the system's note of who made it.
  if (isTemporaryName(basename(from))) removeIfPresent(own);
  const hasOwn = isFile(own);
  const parked =
    isFile(other) && join(dirname(to), `._${OWN_PREFIX}aside-${Math.random().toString(36).slice(2)}`);
  if (parked) fs.renameSync(other, parked);
  try {
    rename(from, to);
    if (hasOwn && !isFile(own)) fs.renameSync(other, own);
  } finally {
    if (parked) fs.renameSync(parked, other);
  }
}
