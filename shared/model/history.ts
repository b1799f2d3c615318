import type { JobRequest } from './job';

export type BatchState =
  | 'running'
  | 'done'
  /** Cut short by a crash. Running its request again finishes it, as the same batch. */
  | 'interrupted'
  | 'undone'
  /** Undo left some items alone; it can be tried again. */
  | 'partly-undone'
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
  /** Items written. */
  items: number;
  failed: number;
  /** The room that its kept originals take. */
  keptBytes: number;
  canUndo: boolean;
}

export interface UndoResult {
  batch: string;
  restored: number;
  leftAlone: { path: string; reason: string }[];
}
