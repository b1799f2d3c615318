// Puts in order what a dead process left: each item ends up wholly converted or wholly as it was.
import { listFolder, removeIfPresent, statIfPresent } from '../../platform/files';
import { writeTimes } from '../../platform/times';
import { isComplete, revert } from '../commit/steps';
import { temporaryPrefix } from '../own-files';
import { childPath } from '../paths';
import { removeAbandonedSpools, removeTree } from '../spool';
import { batchFolder, HISTORY_VERSION, readBatch, tally, writeBatch } from './batch';
import { type Claim, isLive, overlap, readClaims, release, tryClaim } from './claims';
import {
  type EntryState,
  Journal,
  type JournalContents,
  type JournalEntry,
  loadSavedFrom,
  readJournal,
} from './journal';
import { throughMoves } from './folder-states';
import { markResumable } from './resume';
import { tidyAfterUndo } from './tidy';
import { onlyCopy } from './obstacles';

/** An unmounted volume looks like one on which nothing was done, so the originals have to be seen. */
function originalsAreBack({ steps }: JournalEntry): boolean {
  return steps.every((step) => (step.op !== 'keep' && step.op !== 'move') || statIfPresent(step.from));
}

function settle(entry: JournalEntry, folder: string): EntryState {
  try {
    // An undo that had not reached the item is not carried on: much may have changed since it looked.
    if (isComplete(entry) || onlyCopy(entry)) return 'done';
    revert(entry, loadSavedFrom(folder));
    if (!originalsAreBack(entry)) return entry.state;
    return entry.state === 'open' ? 'failed' : 'undone';
  } catch {
    return entry.state;
  }
}

const isUnsettled = ({ state }: JournalEntry): boolean => state === 'open' || state === 'undoing';

function restoreTimes({ times, entries }: JournalContents): void {
  const currentPath = throughMoves(
    entries.filter(({ state }) => state === 'done'),
    'forwards',
  );
  for (const [path, before] of times) {
    try {
      writeTimes(currentPath(path), before);
    } catch {
      // A folder that has gone needs no times.
    }
  }
}

/** Those of an entry that is still open stay: they show which of its steps were done. */
function removeTemporaries(id: string, { staging, entries }: JournalContents): void {
  const steps = entries.filter(isUnsettled).flatMap((entry) => entry.steps);
  const evidence = new Set(steps.flatMap((step) => (step.op === 'publish' ? [step.from] : [])));
  for (const folder of staging) {
    try {
      for (const { name } of listFolder(folder)) {
        const path = childPath(folder, name);
        if (name.startsWith(temporaryPrefix(id)) && !evidence.has(path)) removeIfPresent(path);
      }
    } catch {
      // The folder is gone, or read-only by now. Scans pass over temporary files in any case.
    }
  }
}

/** Returns false when something is still open, and has to be tried again by a later run. */
function recoverBatch(id: string): boolean {
  const folder = batchFolder(id);
  const record = readBatch(id);
  if (!record) {
    // A batch is recorded before it does anything, so a folder without a journal holds nothing.
    if (statIfPresent(folder) && readJournal(folder).nextRun === 1) removeTree(folder);
    return true;
  }
  const contents = readJournal(folder);
  const { entries } = contents;
  const journal = new Journal(folder, `${contents.nextRun}-recovery`);
  const wasUndoing = entries.some(({ state }) => state === 'undoing' || state === 'undone');
  try {
    // Recovery can be cut short too, and the times must not be lost with it.
    journal.append({ type: 'times', folders: [...contents.times] });
    for (const entry of entries.filter(isUnsettled).reverse()) {
      entry.state = settle(entry, folder);
      if (!isUnsettled(entry)) journal.append({ type: 'settled', state: entry.state, keys: [entry.key] });
    }
    removeTemporaries(id, contents);
    restoreTimes(contents);
    if (wasUndoing) tidyAfterUndo(entries, journal);
  } finally {
    journal.close();
  }

  const standing = tally(entries);
  const afterUndo = standing.items > 0 ? 'partly-undone' : 'undone';
  const state = wasUndoing ? afterUndo : record.state === 'running' ? 'interrupted' : record.state;
  const items = wasUndoing ? record.items : standing.items;
  writeBatch({ ...record, state, items, keptBytes: state === 'cleared' ? 0 : standing.keptBytes }, true);
  if (state === 'interrupted') markResumable(record.request, id);
  return !entries.some(isUnsettled);
}

/**
 * Recovers every batch whose process has died. `own` is the caller's claim; `blocked` says that a batch
 * inside it is being recovered by someone else.
 */
export function recoverInterrupted(own?: Claim): { batches: number; blocked: boolean } {
  removeAbandonedSpools();
  let batches = 0;
  let blocked = false;
  for (const dead of readClaims().filter((claim) => claim.version === HISTORY_VERSION && !isLive(claim))) {
    const claim = tryClaim({ reads: [], writes: [...dead.writes, dead.file] }, undefined, own);
    if (!claim) {
      blocked ||= own !== undefined && overlap(own, dead);
      continue;
    }
    try {
      // Someone else may have finished with it in the meantime.
      if (!statIfPresent(dead.file) || (dead.batch !== undefined && !recoverBatch(dead.batch))) continue;
      if (dead.batch !== undefined) batches++;
      release(dead);
    } finally {
      release(claim);
    }
  }
  return { batches, blocked };
}
