import type { JournalEntry } from '../engine/commit/journal/entry';
import type { JournalContents } from '../engine/commit/journal/read-journal';
import * as obstacles from '../engine/history/undoing/obstacles';
import * as undo from '../engine/history/undoing/undo';
import { statIfPresent } from '../platform/files';

/** These took one answer for a whole batch, to the question whether a later batch has been at work. */
const forEveryPath =
  (overtaken: boolean): obstacles.Overtaken =>
  (_entry, path) =>
    overtaken && !statIfPresent(path);

/** @deprecated Use `undoBatch`. */
export function findObstacle(
  entry: JournalEntry,
  folder: string,
  overtaken: boolean,
): obstacles.Obstacle | undefined {
  return obstacles.findObstacle(entry, folder, forEveryPath(overtaken));
}

/** @deprecated Use `undoBatch`. */
export function undoEntries(
  id: string,
  journal: JournalContents,
  overtaken: boolean,
): ReturnType<typeof undo.undoEntries> {
  return undo.undoEntries(id, journal, forEveryPath(overtaken));
}
