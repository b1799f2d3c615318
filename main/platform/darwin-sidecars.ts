// On a volume without attributes, such as a FAT or exFAT stick, the macOS kernel keeps them in `._` files, and
// moves or deletes those along with their data files. Twofork handles `._` files itself, and must not be helped.
// The kernel does nothing of the kind for a file whose own name starts with `._`.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isTemporaryName, OWN_PREFIX } from '../../shared/naming/own-names';

/** The file systems that usually lack attributes, for a volume that does not report its capabilities. */
export const SIDECAR_VOLUMES = ['msdos', 'exfat', 'nfs'];

type Rename = (from: string, to: string) => void;

const isSidecar = (path: string): boolean => basename(path).startsWith('._');
const sidecarOf = (path: string): string => join(dirname(path), `._${basename(path)}`);
const asideFrom = (path: string): string =>
  join(dirname(path), `._${OWN_PREFIX}aside-${Math.random().toString(36).slice(2)}`);

function isFile(path: string): boolean {
  try {
    return fs.lstatSync(path, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    // The name may be too long to have a sidecar.
    return false;
  }
}

/** Whether renaming or removing another file may move this one aside and back, which sets its change time. */
export function movesWithItsDataFile(path: string): boolean {
  return process.platform === 'darwin' && isSidecar(path);
}

/** By way of a `._` name, so that the header which is already in place is never touched. */
function renameTemporary(from: string, to: string, rename: Rename): void {
  const between = sidecarOf(from);
  // That can only be the system's note of who made the file.
  if (isFile(between)) fs.unlinkSync(between);
  fs.renameSync(from, between);
  try {
    rename(between, to);
  } catch (error) {
    fs.renameSync(between, from);
    throw error;
  }
}

/** The kernel would take `._from` along, and delete a `._to` that is there. */
export function renameLeavingSidecars(from: string, to: string, rename: Rename): void {
  if (isSidecar(from)) return rename(from, to);
  if (isTemporaryName(basename(from))) return renameTemporary(from, to, rename);
  const [own, other] = [sidecarOf(from), sidecarOf(to)];
  const hasOwn = isFile(own);
  const aside = isFile(other) && asideFrom(to);
  if (aside) fs.renameSync(other, aside);
  try {
    rename(from, to);
    if (hasOwn && !isFile(own)) fs.renameSync(other, own);
  } finally {
    if (aside) fs.renameSync(aside, other);
  }
}

/** The kernel would delete `._path` too. */
export function removeLeavingSidecar(path: string, remove: () => void): void {
  const own = sidecarOf(path);
  if (isSidecar(path) || isTemporaryName(basename(path)) || !isFile(own)) return remove();
  const aside = asideFrom(path);
  try {
    // With a second name, the header stays where it is on a volume that leaves it alone.
    fs.linkSync(own, aside);
  } catch {
    fs.renameSync(own, aside);
  }
  try {
    remove();
  } finally {
    if (isFile(own)) fs.unlinkSync(aside);
    else fs.renameSync(aside, own);
  }
}
