import type { Answers, OnProgress, Order } from '../../engine/threads/lane';
import { startWorker, type Worker, type WorkerSetup } from '../../engine/threads/worker';

/** @deprecated Use `startWorker`. */
export class Remote {
  private readonly worker: Worker;

  constructor(setup: WorkerSetup, onProgress: OnProgress, onLoaded?: () => void) {
    this.worker = startWorker(setup, onProgress);
    // A worker answers an empty order once it has loaded. If it cannot load, the caller's first order says so.
    if (onLoaded) this.run({ type: 'part', name: 'finishNewFolders', inputs: [] }).then(onLoaded, () => {});
  }

  run(order: Order): Promise<Answers[Order['type']]> {
    return this.worker.call('run', order);
  }

  close(): Promise<void> {
    return this.worker.close();
  }
}
