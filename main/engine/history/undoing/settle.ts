// Puts in order what a crash left: each item ends up wholly converted or wholly as it was.
import { dirname } from 'node:path';
import { namesIn, removeIfPresent, statIfPresent } from '../../../platform/files';
import { wherePermitted } from '../../../platform/ownership';
import { writeTimes } from '../../../platform/times';
import { hasWholeCopy, haveSameContent, restoringPath } from '../../commit/copied-originals';
import {
  type EntryState,
  isStanding,
  isUnsettled,
  type JournalEntry,
  type JournalRecord,
  outputsOf,
  type StepOf,
  stepsOf,
  withPaths,
} from '../../commit/journal/entry';
import {
  flushPresent,
  flushReverted,
  foldersTouchedBy,
  keepingFolders,
  movesFolder,
  throughMoves,
} from '../../commit/journal/folder-states';
import { Journal, loadSavedFrom } from '../../commit/journal/journal';
import { topOf } from '../../commit/journal/places';
import { isComplete, removeIfEmpty, revert } from '../../commit/steps';
import { temporaryPrefix } from '../../own-files';
import { childPath } from '../../paths';
import { type BatchRecord, markResumable, tally, unlessFull, updateBatch } from '../batches/batch';
import { absentDisks } from '../batches/disks';
import {
  currentPaths,
  keptFilesOf,
  type LoadedBatch,
  measureKept,
  placesOf,
  removePlaceIfEmpty,
  tidyPlaces,
} from '../batches/loaded-batch';
import { isInPlace, onlyCopy } from './obstacles';

/**
 * The journal of an undo or a recovery. On a full disk its records wait for the room that the work frees. They
 * may be lost, since the next undo can tell from the disk how far this one came.
 */
export class DeferringJournal extends Journal {
  private readonly waiting: JournalRecord[] = [];

  private catchUp(): void {
    while (this.waiting.length > 0 && unlessFull(() => super.append(this.waiting[0] as JournalRecord)))
      this.waiting.shift();
  }

  override append(record: JournalRecord): void {
    this.waiting.push(record);
    this.catchUp();
  }

  override sync(): void {
    this.catchUp();
    unlessFull(() => super.sync());
  }
}

/** Removes the folders of kept originals that hold none any more. */
export function removeEmptyKeeps(entries: readonly JournalEntry[]): void {
  placesOf(entries).forEach(removePlaceIfEmpty);
}

/** Removes the folders that a batch made, where undo has emptied them. */
export function tidyAfterUndo(entries: readonly JournalEntry[], journal: Journal): void {
  const back = throughMoves(
    entries.filter(({ state }) => state === 'undone'),
    'back',
  );
  const made = entries.flatMap((entry) => stepsOf(entry, 'mkdir').map(({ path }) => back(path)));
  keepingFolders(new Set(made.map((path) => dirname(path))), [], journal, () => {
    removeEmptyKeeps(entries);
    for (const folder of [...new Set(made)].sort().reverse()) removeIfEmpty(folder);
  });
}

/** Gives folders the times that they had before the batch, unless an output stays there or they have changed since. */
function restoreTimesBeforeCopies({ before = new Map(), entries, record }: LoadedBatch): void {
  const inUse = foldersTouchedBy(entries.filter((entry) => isStanding(entry) && !entry.minor));
  const ended = Date.parse(record.endedAt ?? '');
  for (const [folder, times] of before) {
    const stats = inUse.has(folder) ? undefined : statIfPresent(`${folder}/.`);
    if (stats && Math.floor(stats.mtimeMs) <= ended) wherePermitted(() => writeTimes(folder, times));
  }
}

/** The original was removed, and another file has taken its name since. */
function isSupplanted(step: StepOf<'keep'>, { startedAt }: BatchRecord): boolean {
  if (!step.copied || !hasWholeCopy(step) || !statIfPresent(step.from)) return false;
  return !haveSameContent(step.from, step.to) && !isInPlace(step, startedAt);
}

function settle(entry: JournalEntry, { record, folder }: LoadedBatch): EntryState {
  const reverted = entry.state === 'open' ? 'failed' : 'undone';
  const keeps = stepsOf(entry, 'keep');
  try {
    for (const step of keeps) if (step.copied) removeIfPresent(restoringPath(step));
    // An undo that had not reached the item is not carried on: much may have changed since it looked.
    if (isComplete(entry) || onlyCopy(entry) || keeps.some((step) => isSupplanted(step, record)))
      return 'done';
    if (keeps.some(({ from, to }) => !statIfPresent(from) && !statIfPresent(to))) {
      // An original is missing altogether, so whatever is left of the item must not be removed.
      const isLeft = [...outputsOf(entry).map(({ path }) => path), ...keptFilesOf(entry, folder)].some(
        statIfPresent,
      );
      return isLeft ? 'done' : reverted;
    }
    revert(entry, loadSavedFrom(folder));
    return reverted;
  } catch {
    return entry.state;
  }
}

/** The last one first, each at the paths that it has after the folders renamed since. */
function settleEntries(batch: LoadedBatch): JournalEntry[] {
  const settled: JournalEntry[] = [];
  const laterMoves: JournalEntry[] = [];
  for (const entry of [...batch.entries].reverse()) {
    if (isUnsettled(entry)) {
      entry.state = settle(withPaths(entry, throughMoves(laterMoves, 'forwards')), batch);
      if (!isUnsettled(entry)) settled.push(entry);
    }
    if (entry.state === 'done' && movesFolder(entry)) laterMoves.unshift(entry);
  }
  return settled;
}

function restoreTimes(batch: LoadedBatch): void {
  const current = currentPaths(batch);
  for (const [path, before] of batch.times) {
    try {
      writeTimes(current(path), before);
    } catch {
      // A folder that has gone needs no times.
    }
  }
}

/** The temporary files of an unsettled entry stay, since they show which of its steps were done. */
function removeTemporaries(batch: LoadedBatch): void {
  const { record, staging, entries } = batch;
  const evidence = new Set(
    entries.filter(isUnsettled).flatMap((entry) => stepsOf(entry, 'publish').map(({ from }) => from)),
  );
  for (const folder of new Set([...staging, ...[...staging].map(currentPaths(batch))])) {
    const paths = namesIn(folder)
      .filter((name) => name.startsWith(temporaryPrefix(record.id)))
      .map((name) => childPath(folder, name));
    try {
      paths.filter((path) => !evidence.has(path)).forEach(removeIfPresent);
    } catch {
      // The folder is read-only by now. Scans pass over temporary files in any case.
    }
  }
}

/** Brings the batch's record into line with its entries and its kept originals, once both are on the disk. */
export function recordOutcome(batch: LoadedBatch, leftAlone = false): BatchRecord {
  const { record, entries, folder, places } = batch;
  const wasUndone = entries.some(({ state }) => state === 'undoing' || state === 'undone');
  if (wasUndone) restoreTimesBeforeCopies(batch);
  tidyPlaces(batch);
  const hasOriginals = record.request.destination.mode === 'replace' || record.keptBytes > 0;
  if (hasOriginals)
    flushPresent([folder, ...places.map((place) => topOf(place) ?? folder), ...foldersTouchedBy(entries)]);

  const kept = measureKept(batch);
  const items = tally(entries).items;
  let { state } = record;
  if (wasUndone && items + kept.count === 0 && !leftAlone && !entries.some(isUnsettled)) state = 'undone';
  else if (state === 'partly-cleared' || state === 'cleared')
    state = kept.count > 0 ? 'partly-cleared' : 'cleared';
  else if (wasUndone) state = 'partly-undone';
  else if (state === 'running') state = 'interrupted';
  // A folder that has moved has taken its originals along, and they still take room.
  const isAway = state !== 'cleared' && kept.count === 0 && entries.some(isStanding) && places.some(hasMoved);
  const outcome = {
    ...record,
    state,
    endedAt: record.endedAt ?? new Date().toISOString(),
    items: wasUndone ? Math.max(record.items, items) : items,
    keptBytes: isAway ? tally(entries).keptBytes : kept.bytes,
  };
  updateBatch(outcome);
  if (state === 'interrupted') markResumable(record.request, record.id);
  if (hasOriginals) flushPresent([folder]);
  return outcome;
}

function hasMoved(place: string): boolean {
  const top = topOf(place);
  return top !== undefined && !statIfPresent(top);
}

/**
 * Returns false when something is still open, or a disk is not connected, and a later run has to try again.
 * Folders get their times back only `afterCrash`: otherwise they may have changed for good reasons since.
 */
export function settleBatch(batch: LoadedBatch, afterCrash: boolean): boolean {
  const { record, entries } = batch;
  const journal = new DeferringJournal(batch.folder, `${batch.nextRun}-recovery`);
  try {
    // Recovery can be cut short too, and the times must not be lost with it.
    if (afterCrash) journal.append({ type: 'times', folders: [...batch.times] });
    const settled = settleEntries(batch);
    if (settled.length > 0) flushReverted(settled);
    if (absentDisks(record).length > 0 && record.version > 1) return false;
    for (const { state, key } of settled) journal.append({ type: 'settled', state, keys: [key] });
    removeTemporaries(batch);
    tidyPlaces(batch);
    if (afterCrash) restoreTimes(batch);
    if (entries.some(({ state }) => state === 'undone')) tidyAfterUndo(entries, journal);
  } finally {
    journal.close();
  }
  recordOutcome(batch);
  return !entries.some(isUnsettled);
}
