import { basename, dirname } from 'node:path';
import { listFolder, statIfPresent } from '../../platform/files';
import { removeIfEmpty } from '../commit/steps';
import { KEPT_FOLDER } from '../own-files';
import { childPath } from '../paths';
import { keepingFolders, throughMoves } from './folder-states';
import type { Journal, JournalEntry } from './journal';

function keepingPlaces(entries: readonly JournalEntry[]): string[] {
  const kept = entries.flatMap(({ steps }) => steps.flatMap((step) => (step.op === 'keep' ? [step.to] : [])));
  return [...new Set([...new Set(kept.map(dirname))].map(dirname))];
}

/** Removes the folders of kept originals that hold none any more. */
export function removeEmptyKeeps(entries: readonly JournalEntry[]): void {
  for (const place of keepingPlaces(entries)) {
    if (!statIfPresent(place)) continue;
    for (const { name } of listFolder(place)) removeIfEmpty(childPath(place, name));
    if (removeIfEmpty(place) && basename(dirname(place)) === KEPT_FOLDER) removeIfEmpty(dirname(place));
  }
}

/** Removes the folders that a batch made, where undo has emptied them. */
export function tidyAfterUndo(entries: readonly JournalEntry[], journal: Journal): void {
  const back = throughMoves(
    entries.filter(({ state }) => state === 'undone'),
    'back',
  );
  const made = entries.flatMap(({ steps }) =>
    steps.flatMap((step) => (step.op === 'mkdir' ? [back(step.path)] : [])),
  );
  const parents = [
    ...made,
    ...keepingPlaces(entries)
      .map(dirname)
      .filter((path) => basename(path) === KEPT_FOLDER),
  ].map(dirname);
  keepingFolders(new Set(parents), [], journal, () => {
    removeEmptyKeeps(entries);
    for (const folder of [...new Set(made)].sort().reverse()) removeIfEmpty(folder);
  });
}
