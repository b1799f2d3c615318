// A disk that is absent looks like one on which everything was deleted. Nothing is concluded until it is back.
import { dirname } from 'node:path';
import { TwoforkError } from '../../../../shared/model/errors';
import { namesIn, statIfReachable } from '../../../platform/files';
import { isConnected, nameOfVolume, type VolumeIdentity } from '../../../platform/mounts';
import { ORIGINALS_IN_BATCH } from '../../commit/keeper';
import { childPath, isWithin, nearestExisting, realPath } from '../../paths';
import { batchFolder, type BatchRecord } from './batch';
import { readLocations } from '../../commit/journal/places';

const MOUNT_FOLDERS = /^\/(Volumes|mnt|(run\/)?media(\/[^/]+)?)$/;

function looksUnmounted(path: string): boolean {
  const nearest = nearestExisting(path);
  const stats = statIfReachable(nearest);
  if (!stats) return true;
  if (stats.isDirectory() && namesIn(nearest).length === 0) return true;
  // A desktop removes the mount point with the disk. A disk that is mounted there has a device of its own.
  return (
    nearest !== path && MOUNT_FOLDERS.test(nearest) && stats.dev === statIfReachable(dirname(nearest))?.dev
  );
}

/** History version 1 names no disks. */
function guessAbsentDisks({ id, request: { paths, destination } }: BatchRecord): string[] {
  if (statIfReachable(childPath(batchFolder(id), ORIGINALS_IN_BATCH))) return [];
  const absent = (destination.mode === 'folder' ? [destination.path] : paths).find(looksUnmounted);
  return absent === undefined ? [] : [`the disk that holds ${absent}`];
}

interface Looking {
  /** Those that the batch only read from count too. */
  withSources?: boolean;
  isThere?: (volume: VolumeIdentity) => boolean;
}

/** The names of the batch's disks that are not connected. */
export function absentDisks(
  record: BatchRecord,
  { withSources, isThere = isConnected }: Looking = {},
): string[] {
  if (record.version === 1) return guessAbsentDisks(record);
  const locations = readLocations(batchFolder(record.id));
  // A disk that was restored from a backup has a new identity, and the same originals.
  const hasOriginals = ({ mountPoint }: VolumeIdentity): boolean =>
    locations.some(
      ({ role, folder }) =>
        role === 'originals' && statIfReachable(folder) && isWithin(realPath(folder), mountPoint),
    );
  const names = locations.flatMap((location) => {
    if (location.role === 'originals' || (location.role === 'source' && !withSources)) return [];
    return isThere(location.volume) || hasOriginals(location.volume) ? [] : nameOfVolume(location.volume);
  });
  return [...new Set(names)];
}

export const FIND_ADVICE =
  'If it is in another place now, find it there (--find FOLDER, with "twofork history").';

export function requireConnected(record: BatchRecord, looking?: Looking): void {
  const absent = absentDisks(record, looking);
  if (absent.length === 0) return;
  const [verb, pronoun] = absent.length > 1 ? ['are', 'them'] : ['is', 'it'];
  throw new TwoforkError(
    'not-found',
    `Batch ${record.id} needs ${absent.join(' and ')}, which ${verb} not connected.`,
    `Connect ${pronoun}, and try again. ${FIND_ADVICE}`,
  );
}
