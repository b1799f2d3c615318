// What a batch's places really hold. A place is removed only when a look inside finds no original.
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import {
  namesIn,
  removeIfPresent,
  renameReplacing,
  statIfPresent,
  statIfReachable,
  systemPath,
} from '../../../platform/files';
import { savedAttributesOf, stepsOf } from '../../commit/journal/entry';
import { removeIfEmpty } from '../../commit/steps';
import { childPath } from '../../paths';
import { removeTree } from '../../spool';
import { batchFolder } from './batch';
import { isStanding, type JournalEntry, SAVED_SUFFIX } from '../../commit/journal/journal-records';
import { currentPaths, keptFilesOf, listedPlaces, type LoadedBatch } from './loaded-batch';
import { INDEX_FILE, isDescription, keepingTimeOfTop, sizeOfTree, topOf } from '../../commit/journal/places';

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

/** Originals of which every record is lost. */
export function unrecordedOriginals(batch: LoadedBatch): string[] {
  const recorded = new Set(
    batch.entries.flatMap((entry) => keptFilesOf(entry, batch.folder)).map(currentPaths(batch)),
  );
  const present = [...batch.places.flatMap(originalsIn), ...savedFilesIn(batch.folder)];
  return present.filter((path) => !recorded.has(path) && !isUnused(path));
}

/** `count` is not 0 while any is left, however small. */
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
