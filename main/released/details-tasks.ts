import type { Reply } from '../../shared/ipc/contract';

/** @deprecated `Thread` has the messages. */
export interface TaskMessage {
  id: number;
  task: 'describe' | 'page' | 'icons' | 'ownIcon' | 'names' | 'save';
  argument: unknown;
}

/** @deprecated `Thread` has the messages. */
export type TaskReply = Reply<unknown> & { id: number };
