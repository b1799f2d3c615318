// The reasons for which undo leaves an item alone.
import { basename, dirname } from 'node:path';
import type { UndoResult } from '../../../../shared/model/history';
import { foldedName } from '../../../../shared/naming/all-rules';
import { statIfPresent } from '../../../platform/files';
import { hasWholeCopy, haveSameContent } from '../../commit/copied-originals';
import {
  isCopy,
  type ItemChanges,
  type JournalEntry,
  type StampedFile,
  outputsOf,
  type StepOf,
  stepsOf,
} from '../../commit/journal/entry';
import { isAsStamped } from '../../commit/stamp';
import { throughMoves } from '../../commit/journal/folder-states';
import { keptFilesOf } from '../batches/loaded-batch';
import { sizeOfTree } from '../../commit/journal/places';

export type Obstacle = UndoResult['leftAlone'][number];

/** Whether a later batch has replaced or moved what an entry left at this path. */
export type Overtaken = (entry: JournalEntry, path: string) => boolean;

const CHANGED = 'It has changed since it was converted.';
const MOVED = 'It has been moved or deleted.';
const FOLDER_MOVED = 'Its folder has been moved or deleted. Find it with the history, or put it back.';

function faultOfOutput(entry: JournalEntry, output: StampedFile, overtaken: Overtaken): string | undefined {
  if (isAsStamped(output, entry.found ? 'copy' : 'unchanged')) return undefined;
  if (overtaken(entry, output.path)) return 'A later batch has converted it again. Undo that one first.';
  if (statIfPresent(output.path)) return CHANGED;
  // Undo can go ahead without a file that the batch wrote, but not without one whose attributes it only edited.
  if (!output.attributesOnly) return undefined;
  return statIfPresent(dirname(output.path)) ? MOVED : FOLDER_MOVED;
}

function faultOfReturn(
  entry: JournalEntry,
  step: StepOf<'keep' | 'move'>,
  overtaken: Overtaken,
): string | undefined {
  const { from, to } = step;
  if (!statIfPresent(throughMoves([entry], 'forwards')(dirname(from)))) {
    return overtaken(entry, dirname(from))
      ? 'A later batch has removed or renamed its folder. Undo that one first.'
      : FOLDER_MOVED;
  }
  const kept = statIfPresent(to);
  if (!kept) return step.op === 'keep' ? 'Its original is no longer among the kept originals.' : MOVED;
  if (step.op === 'keep' && (step.copied ? !hasWholeCopy(step) : sizeOfTree(to, kept) < step.bytes))
    return 'Its kept original is no longer whole.';
  if (!statIfPresent(from)) return undefined;
  if (step.op === 'keep' && step.copied && haveSameContent(from, to)) return undefined;
  const isVacated = entry.steps
    .slice(entry.steps.indexOf(step) + 1)
    .some((later) => 'to' in later && foldedName(later.to) === foldedName(from));
  return isVacated ? undefined : 'Another file has its old name now.';
}

/** The first of the sources that stayed which has changed or gone since. */
export function lostSource({ needs = [] }: ItemChanges): string | undefined {
  return needs.find(([path, stamp]) => !isAsStamped({ path, stamp, attributesOnly: true }, 'unchanged'))?.[0];
}

/** An output that holds what a source gave it, when that source is no longer there to give it again. */
export function onlyCopy(entry: JournalEntry): Obstacle | undefined {
  const edits = entry.steps.some(
    (step) => step.op === 'move' || (step.op === 'attributes' && step.written.length > 0),
  );
  const output = outputsOf(entry)
    .filter(({ path, attributesOnly }) => (edits || !attributesOnly) && statIfPresent(path))
    .at(-1);
  const lost = output && lostSource(entry);
  if (!output || lost === undefined) return undefined;
  const fate = statIfPresent(lost) ? 'has changed' : 'is gone';
  const reason = isCopy(entry)
    ? `Its source ${fate}, so this may be the only copy.`
    : `"${basename(lost)}" ${fate}, so this may be the only copy of what that held for it.`;
  return { path: output.path, reason };
}

export function findObstacle(
  entry: JournalEntry,
  folder: string,
  overtaken: Overtaken,
): Obstacle | undefined {
  for (const output of outputsOf(entry)) {
    const reason = faultOfOutput(entry, output, overtaken);
    if (reason) return { path: output.path, reason };
  }
  const copy = onlyCopy(entry);
  if (copy) return copy;
  for (const step of entry.steps) {
    if (step.op !== 'keep' && step.op !== 'move') continue;
    const reason = faultOfReturn(entry, step, overtaken);
    if (reason) return { path: step.from, reason };
  }
  if (keptFilesOf(entry, folder).some((path) => !statIfPresent(path)))
    return { path: entry.source, reason: 'Its earlier attributes are no longer in the history.' };
  return undefined;
}

/** Whether the file at the original's path is that original. History version 1 did not record its time. */
export function isInPlace({ from, bytes, modified }: StepOf<'keep'>, startedAt: string): boolean {
  const stats = statIfPresent(from);
  if (!stats || sizeOfTree(from, stats) !== bytes) return false;
  return modified === undefined
    ? stats.mtimeMs <= Date.parse(startedAt)
    : Math.floor(stats.mtimeMs) === modified;
}

/** Its originals are in their old places although the journal says otherwise, as after an undo on a full disk. */
export function isPartlyBack(entry: JournalEntry, startedAt: string): boolean {
  const away = stepsOf(entry, 'keep').filter(({ to }) => !statIfPresent(to));
  return away.length > 0 && away.every((step) => !step.copied && isInPlace(step, startedAt));
}
