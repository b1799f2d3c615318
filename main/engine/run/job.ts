import type { JobRequest } from '../../../shared/model/job';
import type { Control } from '../control';
import type { RunRecord } from '../history/run-record';
import type { Facts, Item } from '../scan/item';
import type { PlanCache } from '../plan/plan-cache';
import type { Ended } from '../plan/task';
import type { JobContext } from '../plan/session';
import type { Pool } from '../threads/pool';
import type { FolderTimes } from './folder-times';

/** What the stages of a running job share. */
export interface Job {
  request: JobRequest;
  context: JobContext;
  control: Control;
  pool: Pool;
  /** Missing when nothing is recorded. */
  record?: RunRecord;
  /** For a plan that is shown before it is run. */
  cache?: PlanCache;
  folderTimes: FolderTimes;
  factsOf(item: Item): Facts;
  report(ended: Ended[]): void;
}
