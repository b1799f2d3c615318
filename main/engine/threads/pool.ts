import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { withOpenedAhead } from '../../platform/open-ahead';
import type { Control } from '../control';
import { type Pace, waitsForMany } from '../scan/pace';
import { type Answers, type Divisible, filesToLookAt, Lane, type OnProgress, type Order } from './lane';
import { startWorker, type Worker } from './worker';

/** More threads than this only queue up at the file system's locks. */
const MAX_LANES = 4;
/** A worker holds further orders while it works on one, so that it never waits for this thread. */
const ORDERS_PER_WORKER = { short: 6, long: 2 };

/** On a slow share each item takes long, so short orders spread even one folder over the threads. */
const ITEMS_PER_SLOW_ORDER = 8;

let cores: number | undefined;

/** A job's threads. Workers start only when asked to: for a few small files, starting one takes longer than the work. */
export class Pool {
  readonly local: Lane;
  private readonly workers: Worker[] = [];
  /** How many orders each thread holds. */
  private readonly loads = new Map<Lane | Worker, number>();
  private readonly waiting: (() => void)[] = [];
  private takesPart: boolean;

  /** Without a `pace`, the number of cores decides. */
  constructor(
    private readonly control: Control,
    private readonly onProgress: OnProgress,
    private readonly pace?: Pace,
  ) {
    this.takesPart = !this.waitsForMany;
    this.local = new Lane(0, control, onProgress);
  }

  /** Workers then take the orders, and each starts when the others are busy. */
  get waitsForMany(): boolean {
    return waitsForMany(this.pace);
  }

  /** For a scan's `asksAhead`. */
  folderLimiter(): LimitFunction | undefined {
    return this.waitsForMany ? pLimit(this.size) : undefined;
  }

  /** `onLocalDisk` is how many in one order suit a disk that answers at once. */
  inOrders<Each>(all: readonly Each[], onLocalDisk: number): Each[][] {
    const size = this.waitsForMany ? Math.min(onLocalDisk, ITEMS_PER_SLOW_ORDER) : onLocalDisk;
    const chunks: Each[][] = [];
    for (let start = 0; start < all.length; start += size) chunks.push(all.slice(start, start + size));
    return chunks;
  }

  /** Starts workers, until there is a thread for each core or for each of `items`. */
  start(items = Infinity): void {
    const size = Math.min(
      items,
      this.pace?.workers ?? Math.min((cores ??= availableParallelism()), MAX_LANES),
    );
    while (this.size < size) this.addWorker();
  }

  /** From now on workers take all orders. */
  delegate(items = Infinity): void {
    this.takesPart = false;
    this.start(items);
  }

  /** How many threads take orders. */
  get size(): number {
    return this.waitsForMany ? (this.pace?.workers ?? 1) : this.workers.length + Number(this.takesPart);
  }

  /**
   * Runs an order for each chunk. With `inOrder`, none starts before the one before it has ended. While it waits
   * for many, the answers come in the order of the chunks.
   */
  async run<Chunk, Type extends Order['type']>(
    chunks: readonly Chunk[],
    orderFor: (chunk: Chunk) => Extract<Order, { type: Type }> | undefined,
    onAnswer: (chunk: Chunk, answer: Answers[Type]) => void,
    inOrder = false,
  ): Promise<void> {
    let next = 0;
    const ended = new Map<number, (() => void) | undefined>();
    let delivered = 0;
    const deliver = (at: number, answer: (() => void) | undefined): void => {
      if (!this.waitsForMany) return answer?.();
      for (ended.set(at, answer); ended.has(delivered);) {
        const due = ended.get(delivered);
        ended.delete(delivered++);
        due?.();
      }
    };
    const drain = async (): Promise<void> => {
      while (next < chunks.length) {
        const at = next++;
        const chunk = chunks[at] as Chunk;
        await this.control.breathe();
        const order = orderFor(chunk);
        const answer = order && (await this.submit(order));
        deliver(at, order && (() => onAnswer(chunk, answer as Answers[Type])));
      }
    };
    const stopOthers = (error: unknown): never => {
      next = chunks.length;
      throw error;
    };
    // The last chunks go one to a thread, so that the threads finish together.
    const isMany = chunks.length > this.size * ORDERS_PER_WORKER.long;
    const workers = this.waitsForMany ? this.size : this.workers.length;
    const atOnce = inOrder ? 1 : Math.min(chunks.length, this.size + (isMany ? workers : 0));
    const endings = await Promise.allSettled(Array.from({ length: atOnce }, () => drain().catch(stopOthers)));
    // What ended behind an order that failed has still been done.
    for (const answer of ended.values()) answer?.();
    for (const ending of endings) if (ending.status === 'rejected') throw ending.reason;
  }

  /** For an order that is answered input by input. Throws once the job is cancelled. */
  ask<Each, Type extends 'describe' | 'findPlain' | 'fingerprint'>(
    all: readonly Each[],
    perOrder: number,
    orderFor: (chunk: Each[]) => Extract<Order, { type: Type }>,
    onAnswer: (each: Each, answer: Answers[Type][number]) => void,
  ): Promise<void> {
    return this.run<Each[], Type>(
      this.inOrders(all, perOrder),
      (chunk) => {
        this.control.checkpoint();
        return orderFor(chunk);
      },
      (chunk, answers) => answers.forEach((answer, at) => onAnswer(chunk[at] as Each, answer)),
    );
  }

  /** Returns the function's result for each part of the inputs. On a local disk, this thread takes them all. */
  async divide<Name extends keyof Divisible>(
    name: Name,
    all: Parameters<Divisible[Name]>[0],
    checkpoint?: () => void,
  ): Promise<ReturnType<Divisible[Name]>[]> {
    const results: unknown[] = [];
    const orderFor = (inputs: readonly unknown[]): Order & { type: 'part' } => {
      checkpoint?.();
      return { type: 'part', name, inputs };
    };
    if (!this.waitsForMany) results.push(await this.local.run(orderFor(all)));
    else
      await this.run<unknown[], 'part'>(this.inOrders<unknown>(all, Infinity), orderFor, (_, result) =>
        results.push(result),
      );
    return results as ReturnType<Divisible[Name]>[];
  }

  async close(): Promise<void> {
    this.local.close();
    await Promise.all(this.workers.splice(0).map((worker) => worker.close()));
  }

  private addWorker(): Worker {
    const setup = {
      number: this.workers.length + 1,
      control: this.control.buffer,
      isOneOfMany: this.waitsForMany,
    };
    const worker = startWorker(setup, this.onProgress);
    this.workers.push(worker);
    return worker;
  }

  private loadOf(lane: Lane | Worker): number {
    return this.loads.get(lane) ?? 0;
  }

  /** The thread with the fewest orders, if it has room for another. */
  private freeLane({ type }: Order): Lane | Worker | undefined {
    const isShort = type === 'describe' || type === 'findPlain';
    if (isShort && this.pace?.opensAhead && this.loadOf(this.local) === 0) return this.local;
    const areAllBusy = this.workers.every((worker) => this.loadOf(worker) > 0);
    if (this.waitsForMany && areAllBusy && this.workers.length < this.size) return this.addWorker();
    const most = ORDERS_PER_WORKER[isShort && !this.waitsForMany ? 'short' : 'long'];
    const lanes: (Lane | Worker)[] = this.workers.filter((worker) => this.loadOf(worker) < most);
    if (this.takesPart && this.loadOf(this.local) === 0) lanes.push(this.local);
    return lanes.sort((a, b) => this.loadOf(a) - this.loadOf(b))[0];
  }

  private async submit(order: Order): Promise<Answers[Order['type']]> {
    let lane: Lane | Worker | undefined;
    while (!(lane = this.freeLane(order))) await new Promise<void>((resolve) => this.waiting.push(resolve));
    this.loads.set(lane, this.loadOf(lane) + 1);
    try {
      if (!(lane instanceof Lane)) return await lane.call('run', order);
      // The workers' answers come first, or they would run dry while this thread works.
      if (this.workers.length > 0) await setImmediate();
      const paths = this.waitsForMany ? filesToLookAt(order) : [];
      return await withOpenedAhead(paths, () => this.local.run(order), { withAttributes: true });
    } finally {
      this.loads.set(lane, this.loadOf(lane) - 1);
      this.waiting.shift()?.();
    }
  }
}
