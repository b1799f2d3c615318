// The pool's side of one worker.
import threads, { type Worker } from 'node:worker_threads';
import type { Answers, OnProgress, Order } from './lane';
import { threadScript } from './script';

export interface WorkerSetup {
  number: number;
  control: SharedArrayBuffer;
}

type Answer = Answers[Order['type']];

export type WorkerMessage = 'loaded' | { answer: Answer } | { source: string; fraction: number };

/** Room for a chunk's garbage to die young. V8's default is twice as much. */
const WORKER_MEMORY = { maxYoungGenerationSizeMb: 24 };

export class Remote {
  private readonly worker: Worker;
  private readonly waiting: { resolve(answer: Answer): void; reject(error: unknown): void }[] = [];
  private readonly ended: Promise<void>;
  private fault?: unknown;

  constructor(setup: WorkerSetup, onProgress: OnProgress, onLoaded: () => void) {
    this.worker = new threads.Worker(threadScript('item-worker'), {
      workerData: setup,
      resourceLimits: WORKER_MEMORY,
    });
    this.worker.on('message', (message: WorkerMessage) => {
      if (message === 'loaded') onLoaded();
      else if ('answer' in message) this.waiting.shift()?.resolve(message.answer);
      else onProgress(message.source, message.fraction);
    });
    this.worker.on('error', (error) => (this.fault = error));
    this.ended = new Promise((resolve) => {
      this.worker.on('exit', () => {
        this.fault ??= new Error('A worker thread ended early');
        for (const { reject } of this.waiting.splice(0)) reject(this.fault);
        resolve();
      });
    });
  }

  run(order: Order): Promise<Answer> {
    if (this.fault) return Promise.reject(this.fault);
    this.worker.postMessage(order);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  close(): Promise<void> {
    this.worker.postMessage('close');
    return this.ended;
  }
}
