import type { Failure } from '../../shared/model/errors';
import type { JobEvent, JobRequest } from '../../shared/model/job';
import type { Answers } from '../engine/threads/lane';

/** @deprecated The thread's calls are `EngineCalls`. */
export type ThreadCall =
  | { type: 'job'; request: JobRequest; control: SharedArrayBuffer }
  | { type: 'undo'; id?: string }
  | { type: 'clear'; id: string }
  | { type: 'list' | 'recover' };

/** @deprecated `Thread` has the messages. */
export type ThreadMessage = { event: JobEvent } | { result: unknown } | { failure: Failure };

/** @deprecated Answers come back from `Thread.call`. */
export type WorkerMessage =
  'loaded' | { source: string; fraction: number } | { answer: Answers[keyof Answers] };
