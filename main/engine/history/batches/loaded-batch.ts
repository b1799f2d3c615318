// A batch as its journal and the disk show it together. Where they disagree, the disk is the evidence.
import { dirname, isAbsolute, sep } from 'node:path';
import { statIfReachable } from '../../../platform/files';
import { type ItemChanges, savedAttributesOf, stepsOf, withPaths } from '../../commit/journal/entry';
import { ORIGINALS_IN_BATCH } from '../../commit/keeper';
import { KEPT_FOLDER } from '../../own-files';
import { childPath } from '../../paths';
import { batchFolder, type BatchRecord } from './batch';
import { readDescribed } from './descriptions';
import { throughMoves } from '../../commit/journal/folder-states';
import { isStanding, type JournalEntry } from '../../commit/journal/journal-records';
import { readLocations } from '../../commit/journal/locations';
import { placeOfKept } from '../../commit/journal/places';
import { type JournalContents, readJournal } from '../../commit/journal/read-journal';

export interface LoadedBatch extends JournalContents {
  record: BatchRecord;
  folder: string;
  /** Where it keeps originals, or did. */
  places: string[];
}

/** The history may have moved since, with the originals in it. */
function inOwnFolder(id: string, folder: string): (path: string) => string {
  const inside = `${sep}${id}${sep}${ORIGINALS_IN_BATCH}`;
  return (path) => {
    const at = path.lastIndexOf(inside);
    const isOwn =
      at >= 0 && !path.startsWith(folder) && !path.includes(KEPT_FOLDER) && !statIfReachable(path);
    return isOwn ? childPath(folder, ORIGINALS_IN_BATCH) + path.slice(at + inside.length) : path;
  };
}

/** Its kept files, then the files that hold its saved attributes. */
export function keptFilesOf(entry: ItemChanges, folder: string): string[] {
  const saved = savedAttributesOf(entry).map(({ file }) =>
    isAbsolute(file) ? file : childPath(folder, file),
  );
  return [...stepsOf(entry, 'keep').map(({ to }) => to), ...new Set(saved)];
}

export function placesOf(entries: readonly ItemChanges[]): string[] {
  const places = new Set<string>();
  for (const entry of entries) {
    for (const { to } of stepsOf(entry, 'keep')) places.add(placeOfKept(to));
    for (const { file } of savedAttributesOf(entry)) if (isAbsolute(file)) places.add(dirname(file));
  }
  return [...places];
}

/** The places that the batch made, without a look at its journal. */
export function listedPlaces(id: string): string[] {
  const folder = batchFolder(id);
  const listed = readLocations(folder).flatMap((each) => (each.role === 'originals' ? each.folder : []));
  return [...new Set([childPath(folder, ORIGINALS_IN_BATCH), ...listed.map(inOwnFolder(id, folder))])];
}

/** Where a path is now, since the batch may have renamed a folder above it later on. */
export function currentPaths({ entries }: Pick<JournalContents, 'entries'>): (path: string) => string {
  return throughMoves(
    entries.filter(({ state }) => state === 'done'),
    'forwards',
  );
}

/** An original that is still kept has not come back, whatever the journal says. */
function reopenIfKept(entry: JournalEntry): void {
  if (isStanding(entry) || !stepsOf(entry, 'keep').some(({ to }) => statIfReachable(to))) return;
  entry.state = entry.state === 'failed' ? 'open' : 'undoing';
}

export function loadBatch(record: BatchRecord): LoadedBatch {
  const { id, request } = record;
  const folder = batchFolder(id);
  const likely = request.paths.slice(0, 100).map((path) => childPath(childPath(path, KEPT_FOLDER), id));
  const listed = [...new Set([...listedPlaces(id), ...likely.filter(statIfReachable)])];
  const contents = readJournal(folder, listed.flatMap(readDescribed));
  const rehome = inOwnFolder(id, folder);
  const hasMoved = placesOf(contents.entries).some((place) => rehome(place) !== place);
  if (hasMoved) contents.entries = contents.entries.map((entry) => withPaths(entry, rehome));
  contents.entries.forEach(reopenIfKept);
  const places = [...listed, ...placesOf(contents.entries)].map(currentPaths(contents));
  return { ...contents, record, folder, places: [...new Set(places)] };
}
