import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { TwoforkError } from '../../../shared/model/errors';
import { asError } from '../../engine/failure';
import type { TaskMessage, TaskReply, Tasks } from './tasks';

interface Caller {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** One details worker. It starts with its first task, and again after a crash. */
export class DetailsThread {
  private worker: Worker | undefined;
  private readonly callers = new Map<number, Caller>();
  private lastId = 0;

  run<Task extends keyof Tasks>(task: Task, argument: Parameters<Tasks[Task]>[0]): ReturnType<Tasks[Task]> {
    return new Promise((resolve, reject) => {
      const id = ++this.lastId;
      this.callers.set(id, { resolve, reject });
      this.worker ??= this.start();
      this.worker.postMessage({ id, task, argument } satisfies TaskMessage);
    }) as ReturnType<Tasks[Task]>;
  }

  /** The worker closes what it has open, then ends. */
  finish(): void {
    this.worker?.postMessage(undefined);
  }

  private start(): Worker {
    const worker = new Worker(join(__dirname, 'details-worker.cjs'));
    let cause = 'it ended early';
    worker.on('message', (reply: TaskReply) => {
      const caller = this.callers.get(reply.id);
      this.callers.delete(reply.id);
      if ('value' in reply) caller?.resolve(reply.value);
      else caller?.reject(asError(reply.failure));
    });
    worker.on('error', (error) => (cause = error.message));
    worker.on('exit', () => {
      this.worker = undefined;
      const error = new TwoforkError('system', `Reading the file failed: ${cause}.`, 'Try again.');
      for (const caller of this.callers.values()) caller.reject(error);
      this.callers.clear();
    });
    return worker;
  }
}

/** For work that may take minutes, and must not hold up the pane. */
export async function inOwnThread<Result>(use: (thread: DetailsThread) => Promise<Result>): Promise<Result> {
  const thread = new DetailsThread();
  try {
    return await use(thread);
  } finally {
    thread.finish();
  }
}
