// Runs one whole job, or one call on the history, away from the caller's thread.
import { getPriority, setPriority } from 'node:os';
import { workerData } from 'node:worker_threads';
import type { JobEvent, JobRequest, JobSummary } from '../../shared/model/job';
import type { ConvertOptions } from '../../shared/model/options';
import { Control } from './control';
import { findKeptOriginals } from './history/finding/find';
import { clearKeptOriginals, listBatches, recover, undoBatch } from './history/history';
import { KeptPlan } from './kept-plan';
import { runJob } from './run-job';
import { serve } from './threads/thread';

const BACKGROUND_PRIORITY = 10;

let kept: KeptPlan | undefined;

const calls = {
  job: (request: JobRequest, control: SharedArrayBuffer): Promise<JobSummary> =>
    runJob(request, new Control(control, true), emit),
  plan(request: JobRequest, control: SharedArrayBuffer): Promise<JobSummary> {
    kept = new KeptPlan(request, new Control(control, true), emit);
    return kept.planned;
  },
  runPlan(changes: Partial<JobRequest>, control: SharedArrayBuffer): Promise<JobSummary> {
    if (!kept) throw new Error('Nothing has been planned');
    return kept.run(changes, new Control(control, true), emit);
  },
  record: async (folder: string, out: string, options: ConvertOptions, control: SharedArrayBuffer) =>
    (await import('./proof-calls')).record(folder, out, options, new Control(control, true), emit),
  verify: async (path: string, folder: string | undefined, control: SharedArrayBuffer) =>
    (await import('./proof-calls')).verify(path, folder, new Control(control, true), emit),
  list: listBatches,
  undo: undoBatch,
  clear: clearKeptOriginals,
  find: findKeptOriginals,
  recover,
};
export type EngineCalls = typeof calls;

export interface EngineSetup {
  /** There is no window to make way for. */
  keepsPriority?: boolean;
}
const { keepsPriority } = (workerData ?? {}) as EngineSetup;

// The window must not wait for a core behind the engine. Only on Linux does this touch no other thread.
if (!keepsPriority && process.platform === 'linux' && getPriority() < BACKGROUND_PRIORITY)
  setPriority(BACKGROUND_PRIORITY);

const emit: (event: JobEvent) => void = serve(calls, { onClose: () => kept?.discard() });
