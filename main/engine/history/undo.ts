import { join } from 'node:path';
import type { UndoResult } from '../../../shared/model/history';
import { foldedName } from '../../../shared/naming/rules';
import { platform } from '../../platform/current';
import { statIfPresent } from '../../platform/files';
import { currentStamp } from '../commit/stamp';
import { pathAfter, revert, type Step } from '../commit/steps';
import { toFailure } from '../failure';
import { batchFolder } from './batch';
import { foldersTouchedBy, keepingFolders } from './folder-states';
import { Journal, type JournalContents, type JournalEntry, loadSavedFrom } from './journal';
import { tidyAfterUndo } from './tidy';

type Obstacle = UndoResult['leftAlone'][number];

const CHANGED = 'It has changed since it was converted.';
const GROUP = 500;

function obstacleAt(entry: JournalEntry, step: Step, index: number, folder: string): Obstacle | undefined {
  const { steps } = entry;
  if (step.op === 'mkdir') return undefined;
  if (step.op === 'publish') {
    const stamp = currentStamp(step.to, true);
    return stamp === undefined || stamp === step.stamp ? undefined : { path: step.to, reason: CHANGED };
  }
  if (step.op === 'attributes') {
    const path = pathAfter(steps, index, step.path);
    if (step.before.some(({ file }) => !statIfPresent(join(folder, file)))) {
      return { path, reason: 'Its earlier attributes are no longer in the history.' };
    }
    return currentStamp(path, false) === step.stamp ? undefined : { path, reason: CHANGED };
  }
  if (!statIfPresent(step.to)) {
    return {
      path: step.from,
      reason: step.op === 'keep' ? 'Its original is no longer among the kept originals.' : CHANGED,
    };
  }
  if (!statIfPresent(step.from)) return undefined;
  const isVacated = steps
    .slice(index + 1)
    .some((later) => 'to' in later && foldedName(later.to) === foldedName(step.from));
  return isVacated ? undefined : { path: step.from, reason: 'Another file has its old name now.' };
}

function findObstacle(entry: JournalEntry, folder: string): Obstacle | undefined {
  const output = entry.steps.filter((step) => step.op === 'publish').at(-1);
  if (output && statIfPresent(output.to) && entry.needs?.some((path) => !statIfPresent(path))) {
    return { path: output.to, reason: 'Its source is gone, so this may be the only copy.' };
  }
  return entry.steps.map((step, index) => obstacleAt(entry, step, index, folder)).find(Boolean);
}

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
      obstacle = { path: entry.source, reason: toFailure(error).message };
    }
    if (obstacle) result.leftAlone.push(obstacle);
    return !obstacle;
  };

  try {
    for (const group of independentGroups(entries.filter(({ state }) => state === 'done').reverse())) {
      const ready = group.filter((entry) => survives(entry, () => findObstacle(entry, folder)));
      if (ready.length === 0) continue;
      keepingFolders(foldersTouchedBy(ready), ready, journal, () => {
        settle(ready, 'undoing');
        if (ready.some(({ needs }) => !needs)) journal.sync();
        const undone = ready.filter((entry) =>
          survives(entry, () => void revert(entry, loadSavedFrom(folder))),
        );
        result.unresolved ||= undone.length < ready.length;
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
