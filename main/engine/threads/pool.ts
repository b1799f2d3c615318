import { availableParallelism } from 'node:os';
import threads, { type Worker } from 'node:worker_threads';
import type { Control } from '../control';
import { type Answers, Lane, type OnProgress, type Order } from './lane';
import { threadScript } from './script';

export interface WorkerSetup {
  number: number;
  control: SharedArrayBuffer;
}

export type WorkerMessage = { answer: Answers[Order['type']] } | { source: string; fraction: number };

/** More threads than this only queue up at the file system's locks. */
const MAX_WORKERS = 4;
/** A worker holds a second order while it works on the first, so that it never waits for this thread. */
const ORDERS_PER_WORKER = 2;

/** A worker's garbage is short-lived, and V8's default would give each one 48 MB for it. */
const WORKER_MEMORY = { maxYoungGenerationSizeMb: 24 };

class Remote {
  private readonly worker: Worker;
  private readonly waiting: {
    resolve(answer: Answers[Order['type']]): void;
    reject(error: unknown): void;
  }[] = [];
  private fault?: unknown;
  readonly ended: Promise<void>;

  constructor(setup: WorkerSetup, onProgress: OnProgress) {
    this.worker = new threads.Worker(threadScript('item-worker'), {
      workerData: setup,
      resourceLimits: WORKER_MEMORY,
    });
    this.worker.on('message', (message: WorkerMessage) => {
      if ('answer' in message) this.waiting.shift()?.resolve(message.answer);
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

  run(order: Order): Promise<Answers[Order['type']]> {
    if (this.fault) return Promise.reject(this.fault);
    this.worker.postMessage(order);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  close(): Promise<void> {
    this.worker.postMessage('close');
    return this.ended;
  }
}

/** A job's threads. They start only when asked to: for a few small files, starting one takes longer than the work. */
export class Pool {
  readonly local: Lane;
  private readonly remotes: Remote[] = [];

  constructor(
    private readonly control: Control,
    private readonly onProgress: OnProgress,
  ) {
    this.local = new Lane(0, control, onProgress);
  }

  /** Starts workers, up to one for each of `items`. */
  start(items = Infinity): void {
    const wanted = Math.min(items, availableParallelism(), MAX_WORKERS);

    while (this.remotes.length < wanted) {
      this.remotes.push(
        new Remote({ number: this.remotes.length + 1, control: this.control.buffer }, this.onProgress),
      );
    }
  }

  get size(): number {
    return Math.max(1, this.remotes.length);
  }

  /** Runs an order for each chunk. With `inOrder`, none starts before the one before it has ended. */
  async run<Chunk, Type extends Order['type']>(
    chunks: readonly Chunk[],
    orderFor: (chunk: Chunk) => Extract<Order, { type: Type }> | undefined,
    onAnswer: (chunk: Chunk, answer: Answers[Type]) => void,
    inOrder = false,
  ): Promise<void> {
    let next = 0;
    const drain = async (lane: Lane | Remote): Promise<void> => {
      while (next < chunks.length) {
        const chunk = chunks[next++] as Chunk;
        await this.control.breathe();
        const order = orderFor(chunk);
        if (order) onAnswer(chunk, (await lane.run(order)) as Answers[Type]);
      }
    };
    const depth = chunks.length > this.size * ORDERS_PER_WORKER ? ORDERS_PER_WORKER : 1;
    const lanes =
      this.remotes.length > 0 ? Array.from({ length: depth }, () => this.remotes).flat() : [this.local];
    const stopOthers = (error: unknown): never => {
      next = chunks.length;
      throw error;
    };
    const endings = await Promise.allSettled(
      lanes.slice(0, inOrder ? 1 : undefined).map((lane) => drain(lane).catch(stopOthers)),
    );
    for (const ending of endings) if (ending.status === 'rejected') throw ending.reason;
  }

  async close(): Promise<void> {
    this.local.close();
    await Promise.all(this.remotes.splice(0).map((remote) => remote.close()));
  }
}
