import { dirname } from 'node:path';
import { statIfPresent } from '../../../platform/files';
import { writeTimes } from '../../../platform/times';
import { stepsOf } from '../../commit/journal/entry';
import { removeIfEmpty } from '../../commit/steps';
import { wherePermitted } from '../../../platform/ownership';
import { foldersTouchedBy, keepingFolders, throughMoves } from '../../commit/journal/folder-states';
import type { Journal } from '../../commit/journal/journal';
import { isStanding, type JournalEntry } from '../../commit/journal/journal-records';
import { removePlaceIfEmpty } from '../batches/kept-files';
import { type LoadedBatch, placesOf } from '../batches/loaded-batch';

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
export function restoreTimesBeforeCopies({ before = new Map(), entries, record }: LoadedBatch): void {
  const inUse = foldersTouchedBy(entries.filter((entry) => isStanding(entry) && !entry.minor));
  const ended = Date.parse(record.endedAt ?? '');
  for (const [folder, times] of before) {
    const stats = inUse.has(folder) ? undefined : statIfPresent(`${folder}/.`);
    if (stats && Math.floor(stats.mtimeMs) <= ended) wherePermitted(() => writeTimes(folder, times));
  }
}
