// The pool's side of one worker.
import type { Answers, OnProgress, Order } from './lane';
import { threadScript } from './script';
import { Thread } from './thread';

export type { WorkerMessage } from '../../released/thread-messages';

export interface WorkerSetup {
  number: number;
  control: SharedArrayBuffer;
  /** It is one of many that wait for a slow disk. */
  isOneOfMany?: boolean;
}

type Answer = Answers[Order['type']];

export interface WorkerCalls {
  run(order: Order): Promise<Answer>;
}

export type WorkerEvent = 'loaded' | { source: string; fraction: number };

/** An item's garbage is dead by the next item, and the sooner it is collected the more memory is reused. */
const YOUNG_MB = { usual: 6, oneOfMany: 1 };
/** With a limit under 2 GiB, V8 lets a heap grow to twice what is live, and not to four times. */
const OLD_MB = 2000;

export class Remote {
  private readonly thread: Thread<WorkerCalls, WorkerEvent>;

  /** `onLoaded` is for callers of the first release. The pool does not wait for a worker. */
  constructor(setup: WorkerSetup, onProgress: OnProgress, onLoaded?: () => void) {
    this.thread = new Thread(
      threadScript('item-worker'),
      (event) => (event === 'loaded' ? onLoaded?.() : onProgress(event.source, event.fraction)),
      {
        workerData: setup,
        resourceLimits: {
          maxYoungGenerationSizeMb: YOUNG_MB[setup.isOneOfMany ? 'oneOfMany' : 'usual'],
          maxOldGenerationSizeMb: OLD_MB,
        },
      },
    );
  }

  run(order: Order): Promise<Answer> {
    return this.thread.call('run', order);
  }

  close(): Promise<void> {
    return this.thread.close();
  }
}
