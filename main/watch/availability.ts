import fs from 'node:fs';
import { dirname } from 'node:path';
import { printable } from '../../shared/model/text';
import type { Route, WatchSpec } from '../../shared/watch/rule';
import { nearestExisting } from '../engine/paths';
import { errorCode, namesIn, systemPath } from '../platform/files';
import { diskOf, missingDiskReason, noteDisks } from './disks';
import type { Ledger } from './rule-ledger';

function troubleWith(folder: string): string | undefined {
  try {
    const stats = fs.statSync(systemPath(folder));
    if (!stats.isDirectory()) return 'is not a folder';
    fs.accessSync(systemPath(folder), fs.constants.R_OK | fs.constants.X_OK);
    return undefined;
  } catch (error) {
    return errorCode(error) === 'ENOENT' ? 'is missing' : `cannot be read (${errorCode(error)})`;
  }
}

/** The engine makes a missing destination, but must not make it in the place of a disk that has gone. */
function mayBeMade(destination: string, ledger: Ledger): boolean {
  const above = troubleWith(dirname(destination));
  if (above) return above === 'is missing' && ledger.size === 0;
  // A ledger of version 1 knows no disk, and an empty folder may be its mount point.
  return (
    ledger.size === 0 || diskOf(destination, ledger) !== undefined || namesIn(dirname(destination)).length > 0
  );
}

function folderTrouble({ folder, destination }: WatchSpec, ledger: Ledger): string | undefined {
  const trouble = troubleWith(folder);
  if (trouble) return `${printable(folder)} ${trouble}.`;
  if (destination.mode !== 'folder') return undefined;
  const atDestination = troubleWith(destination.path);
  if (!atDestination || (atDestination === 'is missing' && mayBeMade(destination.path, ledger)))
    return undefined;
  return `The destination ${printable(destination.path)} ${atDestination}.`;
}

/** Why the rule cannot work now. When it can, its disks are noted, so that their absence shows later. */
export function offlineReason(spec: WatchSpec, ledger: Ledger): string | undefined {
  const reason = missingDiskReason(spec, ledger) ?? folderTrouble(spec, ledger);
  if (!reason) noteDisks(spec, ledger);
  return reason;
}

/** A mistake in a rule's paths that waiting would not mend. A folder that is only missing may be on another disk. */
export function mistakeIn({ folder, destination }: Route): string | undefined {
  for (const path of destination.mode === 'folder' ? [folder, destination.path] : [folder]) {
    const existing = nearestExisting(path);
    if (troubleWith(existing) === 'is not a folder') return `${printable(existing)} is a file, not a folder.`;
    if (existing !== path && path !== path.trimEnd())
      return `“${printable(path)}” ends in a space, and no folder has that name.`;
  }
  return undefined;
}
