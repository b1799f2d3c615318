import fs from 'node:fs';
import { dirname } from 'node:path';
import { printable } from '../../shared/model/text';
import type { WatchSpec } from '../../shared/watch/rule';
import { errorCode, systemPath } from '../platform/files';
import type { Ledger } from './ledger';

function isEmpty(folder: string): boolean {
  const listing = fs.opendirSync(systemPath(folder));
  try {
    return listing.readSync() === null;
  } finally {
    listing.closeSync();
  }
}

function troubleWith(folder: string, ledger: Ledger): string | undefined {
  try {
    const stats = fs.statSync(systemPath(folder));
    if (!stats.isDirectory()) return 'is not a folder';
    fs.accessSync(systemPath(folder), fs.constants.R_OK | fs.constants.X_OK);
    // Unmounting leaves the mount point behind, looking like a folder that someone emptied.
    if (stats.dev !== fs.statSync(systemPath(`${folder}/..`)).dev) ledger.recordMountPoint(folder);
    else if (ledger.wasMountPoint(folder) && isEmpty(folder)) return 'is not mounted';
    return undefined;
  } catch (error) {
    return errorCode(error) === 'ENOENT' ? 'is missing' : `cannot be read (${errorCode(error)})`;
  }
}

/** Why the rule cannot work now, or undefined when it can. */
export function offlineReason({ folder, destination }: WatchSpec, ledger: Ledger): string | undefined {
  const trouble = troubleWith(folder, ledger);
  if (trouble) return `${printable(folder)} ${trouble}.`;
  if (destination.mode !== 'folder') return undefined;
  const atDestination = troubleWith(destination.path, ledger);
  if (!atDestination) return undefined;
  if (atDestination === 'is missing') {
    // The engine makes a missing destination, but must not make it in the place of a disk that has gone.
    const above = troubleWith(dirname(destination.path), ledger);
    if (!above || (above === 'is missing' && ledger.size === 0)) return undefined;
  }
  return `The destination ${printable(destination.path)} ${atDestination}.`;
}
