// A batch as its journal and the disk show it together. Where they disagree, the disk is the evidence.
import fs from 'node:fs';
import { basename, dirname, isAbsolute, sep } from 'node:path';
import {
  namesIn,
  removeIfPresent,
  renameReplacing,
  statIfPresent,
  statIfReachable,
  systemPath,
} from '../../../platform/files';
import {
  isStanding,
  type ItemChanges,
  type JournalEntry,
  SAVED_SUFFIX,
  savedAttributesOf,
  stepsOf,
  withPaths,
} from '../../commit/journal/entry';
import { throughMoves } from '../../commit/journal/folder-states';
import {
  INDEX_FILE,
  isDescription,
  keepingTimeOfTop,
  placeOfKept,
  readLocations,
  sizeOfTree,
  topOf,
} from '../../commit/journal/places';
import { type JournalContents, readJournal } from '../../commit/journal/read-journal';
import { ORIGINALS_IN_BATCH } from '../../commit/keeper';
import { removeIfEmpty } from '../../commit/steps';
import { KEPT_FOLDER } from '../../own-files';
import { childPath } from '../../paths';
import { removeTree } from '../../spool/folders';
import { batchFolder, type BatchRecord } from './batch';
import { readDescribed } from './descriptions';

export interface LoadedBatch extends JournalContents {
  record: BatchRecord;
  folder: string;
  /** Where it keeps originals, or did. */
  places: string[];
}

/** Corrects the paths of kept originals after the history's own folder has been moved. */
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

/** Reopens an entry that the journal has as failed or undone while its original is still among the kept ones. */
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

// What a batch's places really hold. A place is removed only when a look inside finds no original.

/** Starts the name of a kept folder while it is being deleted, so that undo cannot take a part for the whole. */
const CLEARING = 'clearing-';

/** Kept originals have numbered names. Any other file among them is a file manager's, such as `.DS_Store`. */
const isNumbered = (name: string): boolean => /^\d+-/.test(name);

function pathsIn(folder: string, holds: (name: string) => boolean): string[] {
  return namesIn(folder)
    .filter(holds)
    .map((name) => childPath(folder, name));
}

const subfoldersOf = (place: string): string[] =>
  pathsIn(place, (name) => /^\d+(-\d+)+$/.test(name)).filter((path) => statIfPresent(path)?.isDirectory());
const savedFilesIn = (folder: string): string[] => pathsIn(folder, (name) => name.endsWith(SAVED_SUFFIX));

function originalsIn(place: string): string[] {
  return [
    ...subfoldersOf(place).flatMap((subfolder) => pathsIn(subfolder, isNumbered)),
    ...savedFilesIn(place),
  ];
}

export const holdsOriginals = (place: string): boolean => originalsIn(place).length > 0;

/** A file of saved attributes whose item was never committed. The attributes are still on that item, so it can go. */
function isUnused(path: string): boolean {
  const index = childPath(dirname(path), INDEX_FILE);
  if (!path.endsWith(SAVED_SUFFIX) || !statIfPresent(index)) return false;
  return !fs.readFileSync(systemPath(index), 'utf8').includes(`\n${basename(path)}\t`);
}

/** Kept originals that no entry of the journal mentions. */
export function unrecordedOriginals(batch: LoadedBatch): string[] {
  const recorded = new Set(
    batch.entries.flatMap((entry) => keptFilesOf(entry, batch.folder)).map(currentPaths(batch)),
  );
  const present = [...batch.places.flatMap(originalsIn), ...savedFilesIn(batch.folder)];
  return present.filter((path) => !recorded.has(path) && !isUnused(path));
}

/** The number and size of the kept originals that are on disk now. Empty files count. */
export function measureKept(batch: LoadedBatch): { count: number; bytes: number } {
  const current = currentPaths(batch);
  const sizes = unrecordedOriginals(batch).map((path) => sizeOfTree(path));
  for (const entry of batch.entries.filter(isStanding)) {
    const present = keptFilesOf(entry, batch.folder).filter((path) => statIfReachable(current(path)));
    const keeps = stepsOf(entry, 'keep').filter(({ to }) => present.includes(to));
    sizes.push(...keeps.map(({ bytes }) => bytes));
    if (present.length > keeps.length) sizes.push(...savedAttributesOf(entry).map(({ length }) => length));
  }
  return { count: sizes.length, bytes: sizes.reduce((sum, size) => sum + size, 0) };
}

export function deleteOriginal(path: string): void {
  if (!statIfPresent(path)?.isDirectory()) return removeTree(path);
  const aside = childPath(dirname(path), CLEARING + basename(path));
  renameReplacing(path, aside);
  removeTree(aside);
}

export function removePlaceIfEmpty(place: string): void {
  for (const subfolder of subfoldersOf(place)) {
    pathsIn(subfolder, (name) => name.startsWith(CLEARING)).forEach(removeTree);
    removeIfEmpty(subfolder);
  }
  const isBeside = topOf(place) !== undefined;
  if (!statIfReachable(isBeside ? dirname(place) : place) || holdsOriginals(place)) return;
  pathsIn(place, isDescription).forEach(removeIfPresent);
  removeIfEmpty(place);
  if (isBeside) keepingTimeOfTop(place, () => removeIfEmpty(dirname(place)));
}

/** Deletes the copies and saved attributes that none of `inUse` needs, and then the places that are empty. */
export function tidyPlaces(
  batch: LoadedBatch,
  inUse: readonly JournalEntry[] = batch.entries.filter(isStanding),
): void {
  const current = currentPaths(batch);
  const filesOf = (entries: readonly JournalEntry[]): Set<string> =>
    new Set(entries.flatMap((entry) => keptFilesOf(entry, batch.folder)).map(current));
  const [needed, recorded] = [filesOf(inUse), filesOf(batch.entries)];
  for (const path of [...batch.places, batch.folder].flatMap(savedFilesIn)) {
    if (recorded.has(path) ? !needed.has(path) : isUnused(path)) removeIfPresent(path);
  }
  for (const entry of batch.entries.filter((each) => !isStanding(each))) {
    for (const { to, copied } of stepsOf(entry, 'keep')) if (copied) removeIfPresent(to);
  }
  batch.places.forEach(removePlaceIfEmpty);
}

/** The only way in which a batch's folder goes. Returns false, and leaves it, while the batch has any original. */
export function forgetBatch(id: string): boolean {
  const folder = batchFolder(id);
  if (listedPlaces(id).some(holdsOriginals) || savedFilesIn(folder).length > 0) return false;
  removeTree(folder);
  return true;
}
