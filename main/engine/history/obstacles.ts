// The reasons for which undo leaves an item alone.
import { dirname, join } from 'node:path';
import type { UndoResult } from '../../../shared/model/history';
import { foldedName } from '../../../shared/naming/rules';
import { statIfPresent } from '../../platform/files';
import { currentStamp } from '../commit/stamp';
import { pathAfter, type Step } from '../commit/steps';
import { throughMoves } from './folder-states';
import type { JournalEntry } from './journal';

export type Obstacle = UndoResult['leftAlone'][number];

const CHANGED = 'It has changed since it was converted.';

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
  if (!statIfPresent(step.from)) {
    const hasFolder = statIfPresent(throughMoves([entry], 'forwards')(dirname(step.from)));
    return hasFolder ? undefined : { path: step.from, reason: 'Its folder has been moved or deleted.' };
  }
  const isVacated = steps
    .slice(index + 1)
    .some((later) => 'to' in later && foldedName(later.to) === foldedName(step.from));
  return isVacated ? undefined : { path: step.from, reason: 'Another file has its old name now.' };
}

/** The output of a copy, when its source is no longer there to make it again. */
export function onlyCopy({ steps, needs }: JournalEntry): Obstacle | undefined {
  const output = steps
    .filter((step) => step.op === 'publish')
    .filter(({ to }) => statIfPresent(to))
    .at(-1);
  if (!output || !needs?.some(([path, stamp]) => currentStamp(path, false) !== stamp)) return undefined;
  return { path: output.to, reason: 'Its source has changed or gone, so this may be the only copy.' };
}

/** `overtaken`: a later batch has replaced files in the same place, so a missing output lives on in another form. */
export function findObstacle(entry: JournalEntry, folder: string, overtaken: boolean): Obstacle | undefined {
  const taken = overtaken
    ? entry.steps.filter((step) => step.op === 'publish').find(({ to }) => !statIfPresent(to))
    : undefined;
  if (taken) return { path: taken.to, reason: 'A later batch has converted it again. Undo that one first.' };
  return (
    onlyCopy(entry) ?? entry.steps.map((step, index) => obstacleAt(entry, step, index, folder)).find(Boolean)
  );
}
