import type { JobRequest, JobTally } from './job';
import { isJobKind, type JobKind, kindOf } from './job-kinds';
import { counted } from './text';

export type BatchState =
  | 'running'
  | 'done'
  /** Cut short by a crash. Running its request again finishes it, as the same batch. */
  | 'interrupted'
  | 'undone'
  /** Undo left some items alone; it can be tried again. */
  | 'partly-undone'
  /** Some of its originals were deleted. Undo can bring back the rest. */
  | 'partly-cleared'
  /** Its kept originals were deleted, so it can no longer be undone. */
  | 'cleared'
  /** Its record is damaged, or from a newer Twofork. It is left as it is. */
  | 'unreadable';

export interface BatchSummary {
  id: string;
  /** ISO 8601. */
  startedAt: string;
  state: BatchState;
  /** Missing when the batch is unreadable. `only` and `except` are kept until the batch ends. */
  request?: Omit<JobRequest, 'supersede'>;
  /** What was committed, and the folders that were copied. A whole archive is one. */
  items: number;
  /** The job's own count, which is the one to show. Missing after a crash, and before history version 3. */
  written?: JobTally['written'];
  failed: number;
  /** The room that its kept originals take. */
  keptBytes: number;
  canUndo: boolean;
  /** The disks that undo, clearing or recovery has to wait for, as a sentence would name them. */
  notConnected?: string[];
}

/** A batch can be undone and cleared without its kind, which another program may have registered. */
export function kindOfBatch({ action }: Pick<JobRequest, 'action'>): JobKind {
  if (action === undefined || isJobKind(action)) return kindOf({ action });
  const words = { verb: action, doing: action, done: action };
  return { ...kindOf({}), id: action, words, takesTarget: false };
}

/** The job's own count where it is known: `12 files and 2 folders`, or `12 items` with no folder among them. */
export function itemsInWords(items: number, written: BatchSummary['written']): string {
  if (!written?.folders) return counted(written?.files ?? items, 'item');
  const folders = counted(written.folders, 'folder');
  return written.files > 0 ? `${counted(written.files, 'file')} and ${folders}` : folders;
}

/**
 * What clearing a batch deletes although no output holds it, for the question or the advice that comes before.
 * Undefined when each original goes only if an output holds all of it.
 */
export function clearingWarning(request: BatchSummary['request']): string | undefined {
  if (!request) return undefined;
  const { allowLoss, drop = [] } = request.options;
  if (kindOfBatch(request).removesOnly) {
    return allowLoss || request.groups?.length
      ? 'These are the only copies of what was cleaned away, useful metadata such as types, icons and tags included.'
      : 'These are the only copies of what was cleaned away.';
  }
  const losesOnPurpose = request.destination.mode === 'replace' && (allowLoss || drop.length > 0);
  return losesOnPurpose
    ? 'Where a loss was accepted, these are the only copies of what was lost.'
    : undefined;
}

export interface UndoResult {
  batch: string;
  restored: number;
  /** The batch's, when this undo took back all of it. */
  written?: JobTally['written'];
  leftAlone: { path: string; reason: string }[];
  /** Outputs that had been moved or deleted. Their originals are back all the same. */
  missingOutputs?: string[];
}

export interface ClearOptions {
  /** Delete last copies too. */
  force?: boolean;
}

/** A kept original that was not cleared, because no output holds what it holds. */
export interface LastCopy {
  /** Where it was. */
  path: string;
  /** Where it is kept. */
  kept: string;
  reason: string;
}

export interface ClearResult {
  batch: string;
  lastCopies: LastCopy[];
}

/** A batch whose kept originals or outputs lie in `folder`. */
export interface FoundBatch {
  batch: string;
  folder: string;
}
