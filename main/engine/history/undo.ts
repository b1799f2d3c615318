import fs from 'node:fs';
import { dirname, join } from 'node:path';
import type { UndoResult } from '../../../shared/model/history';
import { foldedName } from '../../../shared/naming/rules';
import { platform } from '../../platform/current';
import { statIfPresent, systemPath } from '../../platform/files';
import { readTimes, type Times, writeTimes } from '../../platform/times';
import { currentStamp } from '../commit/stamp';
import { pathAfter, revert, type Step } from '../commit/steps';
import { toFailure } from '../failure';
import { wherePermitted } from '../write/temporary';
import { batchFolder } from './batch';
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
  const isVacated = steps
    .slice(index + 1)
    .some((later) => 'to' in later && foldedName(later.to) === foldedName(step.from));
  return isVacated || !statIfPresent(step.from)
    ? undefined
    : { path: step.from, reason: 'Another file has its old name now.' };
}

function findObstacle(entry: JournalEntry, folder: string): Obstacle | undefined {
  const output = entry.steps.filter((step) => step.op === 'publish').at(-1);
  if (output && statIfPresent(output.to) && entry.needs?.some((path) => !statIfPresent(path))) {
    return { path: output.to, reason: 'Its source is gone, so this may be the only copy.' };
  }
  return entry.steps.map((step, index) => obstacleAt(entry, step, index, folder)).find(Boolean);
}

function pathsOf({ steps }: JournalEntry): string[] {
  return steps.flatMap((step) =>
    'path' in step
      ? [step.path]
      : step.op === 'keep'
        ? [step.from]
        : step.op === 'move'
          ? [step.from, step.to]
          : [step.to],
  );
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

/** Keeps the times of the folders that undo works in, and opens those that a batch made read-only. */
class FolderStates {
  readonly times = new Map<string, Times>();
  private readonly modes = new Map<string, number>();

  note(group: JournalEntry[], journal: Journal): void {
    const fresh: [string, Times][] = [];
    for (const folder of new Set(group.flatMap(pathsOf).map(dirname))) {
      const stats = this.times.has(folder) ? undefined : statIfPresent(folder);
      if (!stats) continue;
      fresh.push([folder, readTimes(folder)]);
      const isClosed = stats.isDirectory() && (stats.mode & 0o200) === 0;
      if (isClosed && wherePermitted(() => fs.chmodSync(systemPath(folder), stats.mode | 0o200)))
        this.modes.set(folder, stats.mode);
    }
    for (const [folder, times] of fresh) this.times.set(folder, times);
    if (fresh.length > 0) journal.append({ type: 'times', folders: fresh });
  }

  restore(): void {
    for (const [folder, times] of this.times) {
      const mode = this.modes.get(folder);
      if (!statIfPresent(folder)) continue;
      if (mode !== undefined) fs.chmodSync(systemPath(folder), mode);
      wherePermitted(() => writeTimes(folder, times));
    }
  }
}

/** Takes back every finished entry, the last one first. Returns `unresolved` when one stopped half-way. */
export function undoEntries(
  id: string,
  { entries, nextRun }: JournalContents,
): UndoResult & { unresolved: boolean } {
  const folder = batchFolder(id);
  const result = { batch: id, restored: 0, leftAlone: [] as Obstacle[], unresolved: false };
  const journal = new Journal(folder, `${nextRun}-undo`);
  const folders = new FolderStates();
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
      folders.note(ready, journal);
      settle(ready, 'undoing');
      if (ready.some(({ needs }) => !needs)) journal.sync();
      const undone = ready.filter((entry) =>
        survives(entry, () => void revert(entry, loadSavedFrom(folder))),
      );
      result.unresolved ||= undone.length < ready.length;
      result.restored += undone.filter(({ minor }) => !minor).length;
      settle(undone, 'undone');
    }
    tidyAfterUndo(entries);
    folders.restore();
    if (entries.some(({ needs, minor }) => !needs && !minor)) {
      platform().flush(
        [...folders.times.keys()].filter((path) => statIfPresent(path)?.isDirectory()),
        [],
      );
    }
  } finally {
    journal.close();
  }
  return result;
}
