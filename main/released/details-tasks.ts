import type { Reply } from '../../shared/ipc/contract';
import type { Tasks } from '../app/details/tasks';

/** @deprecated `Thread` has the messages. */
export interface TaskMessage {
  id: number;
  task: keyof Tasks;
  argument: unknown;
}

/** @deprecated `Thread` has the messages. */
export type TaskReply = Reply<unknown> & { id: number };
