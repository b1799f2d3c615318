// The engine for callers whose own thread must stay free, as Electron's main thread must.
import type { WorkerOptions } from 'node:worker_threads';
import type {
  BatchSummary,
  ClearOptions,
  ClearResult,
  FoundBatch,
  UndoResult,
} from '../../shared/model/history';
import type { JobEvent, JobHandle, JobRequest, PlanHandle } from '../../shared/model/job';
import { Control, handleFor } from './control';
import type { EngineCalls } from './job-thread';
import { threadScript } from './threads/script';
import { Thread } from './threads/thread';

type OnEvent = (event: JobEvent) => void;

function startEngine(onEvent?: OnEvent, options?: WorkerOptions): Thread<EngineCalls, JobEvent> {
  return new Thread(threadScript('job-thread'), onEvent, options);
}

/** Each call gets a thread of its own, so that a disk that hangs holds up no other. */
export function callOnce<Name extends keyof EngineCalls>(
  name: Name,
  args: Parameters<EngineCalls[Name]>,
  onEvent?: OnEvent,
  options?: WorkerOptions,
): Promise<Awaited<ReturnType<EngineCalls[Name]>>> {
  const thread = startEngine(onEvent, options);
  return thread.call(name, ...args).finally(() => void thread.close());
}

export function startJobInThread(request: JobRequest, onEvent: OnEvent, options?: WorkerOptions): JobHandle {
  const control = new Control();
  return handleFor(control, callOnce('job', [request, control.buffer], onEvent, options));
}

/** The plan stays in its thread, which lives until the plan has been run or discarded. */
export function startPlanInThread(request: JobRequest, onEvent: OnEvent): PlanHandle {
  let listener = onEvent;
  const thread = startEngine((event) => listener(event));
  const planning = new Control();
  const planned = thread.call('plan', request, planning.buffer);
  return {
    ...handleFor(planning, planned),
    run(changes, onRunEvent) {
      const control = new Control();
      const done = planned.then(() => {
        listener = onRunEvent;
        return thread.call('runPlan', changes, control.buffer);
      });
      return handleFor(
        control,
        done.finally(() => void thread.close()),
      );
    },
    discard() {
      planning.cancel();
      void thread.close();
    },
  };
}

export const historyInThread = {
  list: (): Promise<BatchSummary[]> => callOnce('list', []),
  undo: (id?: string): Promise<UndoResult> => callOnce('undo', [id]),
  clear: (id: string, options?: ClearOptions): Promise<ClearResult> => callOnce('clear', [id, options]),
  find: (folder: string): Promise<FoundBatch[]> => callOnce('find', [folder]),
  recover: (): Promise<number> => callOnce('recover', []),
};
