// Deletes a batch's kept originals. Which of them are gone is read from the disk, so it needs no room.
import { TwoforkError } from '../../../../shared/model/errors';
import { kindOfBatch, type LastCopy } from '../../../../shared/model/history';
import { statIfReachable } from '../../../platform/files';
import { outputsOf, stepsOf } from '../../commit/journal/entry';
import { isWithin } from '../../paths';
import { updateBatch } from '../batches/batch';
import { absentDisks, FIND_ADVICE, requireConnected } from '../batches/disks';
import { flushPresent } from '../../commit/journal/flush';
import { movesFolder } from '../../commit/journal/folder-states';
import { isStanding, type JournalEntry } from '../../commit/journal/journal-records';
import { deleteOriginal, measureKept, tidyPlaces, unrecordedOriginals } from '../batches/kept-files';
import { LastCopyCheck } from './last-copies';
import { currentPaths, keptFilesOf, type LoadedBatch, placesOf } from '../batches/loaded-batch';
import { topOf } from '../../commit/journal/places';

export const UNRECORDED = 'The history has no record of this original.';

/** Refuses when originals and outputs are both missing, which means that their disk or folder is away. */
function requireReachable(batch: LoadedBatch, force: boolean): void {
  const { record, folder } = batch;
  const current = currentPaths(batch);
  const keeping = batch.entries.filter((entry) => isStanding(entry) && keptFilesOf(entry, folder).length > 0);
  const [disk] = absentDisks(record);
  const isAway = (place: string): boolean => {
    const top = topOf(place);
    if (top === undefined || statIfReachable(place)) return false;
    if (disk !== undefined || force) return disk !== undefined;
    return !keeping
      .flatMap(outputsOf)
      .some(({ path }) => isWithin(current(path), top) && statIfReachable(current(path)));
  };
  const missing = placesOf(keeping).map(current).find(isAway);
  const checksOutputs = keeping.length > 0 && !force && !kindOfBatch(record.request).removesOnly;
  if (missing === undefined) return checksOutputs ? requireConnected(record) : undefined;
  const cause = disk === undefined ? 'its folder has moved, or its disk' : disk;
  throw new TwoforkError(
    'not-found',
    `The originals of batch ${record.id} are not at ${missing}: ${cause} is not connected.`,
    `Connect the disk, and try again. ${FIND_ADVICE}`,
  );
}

function lastCopiesOf(
  entry: JournalEntry,
  files: string[],
  reason: string,
  current: (path: string) => string,
): LastCopy[] {
  const pathOf = (kept: string): string =>
    stepsOf(entry, 'keep').find(({ to }) => current(to) === kept)?.from ?? entry.source;
  return files.map((kept) => ({ path: pathOf(kept), kept, reason }));
}

/** Entries that remove or rename a folder. They stay with any last copy, since undo needs them to restore its folder. */
const shapesFolders = (entry: JournalEntry): boolean => entry.minor === true || movesFolder(entry);

export function clearOriginals(batch: LoadedBatch, force: boolean): LastCopy[] {
  const { record, folder } = batch;
  if (record.state !== 'cleared') requireReachable(batch, force);
  const current = currentPaths(batch);
  const check = new LastCopyCheck(batch);
  const unrecorded = unrecordedOriginals(batch);
  const lastCopies: LastCopy[] = force
    ? []
    : unrecorded.map((kept) => ({ path: kept, kept, reason: UNRECORDED }));
  const staying: JournalEntry[] = [];
  let going: JournalEntry[] = [];
  for (const entry of batch.entries.filter(isStanding)) {
    const files = keptFilesOf(entry, folder).map(current).filter(statIfReachable);
    const reason = force || files.length === 0 ? undefined : check.reasonToKeep(entry);
    if (reason) lastCopies.push(...lastCopiesOf(entry, files, reason, current));
    if (files.length > 0) (reason ? staying : going).push(entry);
  }
  if (staying.length > 0) {
    going.filter(shapesFolders).forEach((entry) => staying.push(entry));
    going = going.filter((entry) => !shapesFolders(entry));
  }
  const hasWork = going.length > 0 || (force && unrecorded.length > 0);
  if (!hasWork && (lastCopies.length > 0 || record.keptBytes === 0)) return lastCopies;

  // Marked first, so that undo does not take a cleared original for one that someone has removed.
  updateBatch({ ...record, state: 'partly-cleared' });
  const folders = [folder, ...batch.places.map((place) => topOf(place) ?? folder)];
  flushPresent(folders);
  for (const entry of going) for (const { to } of stepsOf(entry, 'keep')) deleteOriginal(current(to));
  if (force) unrecorded.forEach(deleteOriginal);
  tidyPlaces(batch, staying);
  flushPresent(folders);
  if (batch.places.some((place) => topOf(place) !== undefined)) requireConnected(record);
  const { count, bytes } = measureKept(batch);
  updateBatch({ ...record, state: count > 0 ? 'partly-cleared' : 'cleared', keptBytes: bytes });
  flushPresent([folder]);
  return lastCopies;
}
