// The pool's side of one worker.
import type { Answers, OnProgress, Order } from './lane';
import { threadScript } from './script';
import { Thread } from './thread';

export interface WorkerSetup {
  number: number;
  control: SharedArrayBuffer;
  /** It is one of many that wait for a slow disk. */
  isOneOfMany?: boolean;
}

export interface WorkerCalls {
  run(order: Order): Promise<Answers[Order['type']]>;
}

export type WorkerEvent = Parameters<OnProgress>;
export type Worker = Thread<WorkerCalls, WorkerEvent>;

/** An item's garbage is dead by the next item, and the sooner it is collected the more memory is reused. */
const YOUNG_MB = { usual: 6, oneOfMany: 1 };
/** With a limit under 2 GiB, V8 lets a heap grow to twice what is live, and not to four times. */
const OLD_MB = 2000;

export function startWorker(setup: WorkerSetup, onProgress: OnProgress): Worker {
  return new Thread(threadScript('item-worker'), (event) => onProgress(...event), {
    workerData: setup,
    resourceLimits: {
      maxYoungGenerationSizeMb: YOUNG_MB[setup.isOneOfMany ? 'oneOfMany' : 'usual'],
      maxOldGenerationSizeMb: OLD_MB,
    },
  });
}
