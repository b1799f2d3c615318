import type { UndoResult } from '../../../shared/model/history';
import { platform } from '../../platform/current';
import { statIfPresent } from '../../platform/files';
import { isComplete, revert } from '../commit/steps';
import { toFailure } from '../failure';
import { batchFolder } from './batch';
import { foldersTouchedBy, keepingFolders } from './folder-states';
import { Journal, type JournalContents, type JournalEntry, loadSavedFrom } from './journal';
import { tidyAfterUndo } from './tidy';
import { findObstacle, type Obstacle } from './obstacles';

const GROUP = 500;

/** Entries of one group are checked first and reverted after, so none may depend on another. */
function* independentGroups(entries: JournalEntry[]): Generator<JournalEntry[]> {
  let group: JournalEntry[] = [];
  let sequence = '';
  for (const entry of entries) {
    const [own = ''] = entry.key.split('.');
    if (group.length > 0 && (own !== sequence || group.length === GROUP)) {
      yield group;
      group = [];
    }
    sequence = own;
    group.push(entry);
  }
  if (group.length > 0) yield group;
}

/** Takes back every finished entry, the last one first. Returns `unresolved` when one stopped half-way. */
export function undoEntries(
  id: string,
  { entries, nextRun }: JournalContents,
  overtaken: boolean,
): UndoResult & { unresolved: boolean } {
  const folder = batchFolder(id);
  const result = { batch: id, restored: 0, leftAlone: [] as Obstacle[], unresolved: false };
  const journal = new Journal(folder, `${nextRun}-undo`);
  const settle = (group: JournalEntry[], state: JournalEntry['state']): void => {
    journal.append({ type: 'settled', state, keys: group.map(({ key }) => key) });
    for (const entry of group) entry.state = state;
  };
  const survives = (entry: JournalEntry, work: () => Obstacle | undefined): boolean => {
    let obstacle: Obstacle | undefined;
    try {
      obstacle = work();
    } catch (error) {
      const output = entry.steps.filter((step) => step.op === 'publish').at(-1);
      obstacle = { path: output?.to ?? entry.source, reason: toFailure(error).message };
    }
    if (obstacle) result.leftAlone.push(obstacle);
    return !obstacle;
  };

  try {
    for (const group of independentGroups(entries.filter(({ state }) => state === 'done').reverse())) {
      const ready = group.filter((entry) => survives(entry, () => findObstacle(entry, folder, overtaken)));
      if (ready.length === 0) continue;
      keepingFolders(foldersTouchedBy(ready), ready, journal, () => {
        settle(ready, 'undoing');
        if (ready.some(({ needs }) => !needs)) journal.sync();
        const undone = ready.filter((entry) =>
          survives(entry, () => void revert(entry, loadSavedFrom(folder))),
        );
        const reverted = new Set(undone);
        const stopped = ready.filter((entry) => !reverted.has(entry));
        const untouched = stopped.filter((entry) => isComplete(entry));
        if (untouched.length > 0) settle(untouched, 'done');
        result.unresolved ||= untouched.length < stopped.length;
        result.restored += undone.filter(({ minor }) => !minor).length;
        settle(undone, 'undone');
      });
    }
    tidyAfterUndo(entries, journal);
    if (entries.some(({ needs, minor }) => !needs && !minor)) {
      platform().flush(
        [...foldersTouchedBy(entries)].filter((path) => statIfPresent(path)?.isDirectory()),
        [],
      );
    }
  } finally {
    journal.close();
  }
  return result;
}
