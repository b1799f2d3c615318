import { basename, dirname } from 'node:path';
import { listFolder, statIfPresent } from '../../platform/files';
import { removeIfEmpty } from '../commit/steps';
import { KEPT_FOLDER } from '../own-files';
import { childPath } from '../paths';
import type { JournalEntry } from './journal';

/** Removes the folders of kept originals that hold none any more. */
export function removeEmptyKeeps(entries: readonly JournalEntry[]): void {
  const kept = entries.flatMap(({ steps }) => steps.flatMap((step) => (step.op === 'keep' ? [step.to] : [])));
  for (const place of new Set([...new Set(kept.map(dirname))].map(dirname))) {
    if (!statIfPresent(place)) continue;
    for (const { name } of listFolder(place)) removeIfEmpty(childPath(place, name));
    if (removeIfEmpty(place) && basename(dirname(place)) === KEPT_FOLDER) removeIfEmpty(dirname(place));
  }
}

/** Removes the folders that a batch made, where undo has emptied them. */
export function tidyAfterUndo(entries: readonly JournalEntry[]): void {
  removeEmptyKeeps(entries);
  const made = entries.flatMap(({ steps }) =>
    steps.flatMap((step) => (step.op === 'mkdir' ? [step.path] : [])),
  );
  for (const folder of [...new Set(made)].sort().reverse()) removeIfEmpty(folder);
}
