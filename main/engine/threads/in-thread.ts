// The engine for callers whose own thread must stay free, as Electron's main thread must.
import { Worker } from 'node:worker_threads';
import type { Failure } from '../../../shared/model/errors';
import type { BatchSummary, UndoResult } from '../../../shared/model/history';
import type { JobEvent, JobHandle, JobRequest } from '../../../shared/model/job';
import { Control, handleFor } from '../control';
import { asError } from '../failure';
import { threadScript } from './script';

export type ThreadCall =
  | { type: 'job'; request: JobRequest; control: SharedArrayBuffer }
  | { type: 'undo'; id?: string }
  | { type: 'clear'; id: string }
  | { type: 'list' | 'recover' };

export type ThreadMessage = { event: JobEvent } | { result: unknown } | { failure: Failure };

function callInThread<Result>(call: ThreadCall, onEvent?: (event: JobEvent) => void): Promise<Result> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(threadScript('job-thread'), { workerData: call });
    worker.on('message', (message: ThreadMessage) => {
      if ('event' in message) onEvent?.(message.event);
      else if ('result' in message) resolve(message.result as Result);
      else reject(asError(message.failure));
    });
    worker.on('error', reject);
    worker.on('exit', () => reject(new Error('The engine thread ended early')));
  });
}

export function startJobInThread(request: JobRequest, onEvent: (event: JobEvent) => void): JobHandle {
  const control = new Control();
  return handleFor(control, callInThread({ type: 'job', request, control: control.buffer }, onEvent));
}

export const historyInThread = {
  list: (): Promise<BatchSummary[]> => callInThread({ type: 'list' }),
  undo: (id?: string): Promise<UndoResult> => callInThread({ type: 'undo', id }),
  clear: (id: string): Promise<void> => callInThread({ type: 'clear', id }),
  recover: (): Promise<number> => callInThread({ type: 'recover' }),
};
