import { availableParallelism } from 'node:os';
import type { Control } from '../control';
import { type Answers, Lane, type OnProgress, type Order } from './lane';
import { Remote } from './remote';
import { tuneCompilerForWorkers } from './tuning';

/** More threads than this only queue up at the file system's locks. */
const MAX_LANES = 4;
/** A worker holds a second order while it works on the first, so that it never waits for this thread. */
const ORDERS_PER_WORKER = 2;

/** A job's threads. Workers start only when asked to: for a few small files, starting one takes longer than the work. */
export class Pool {
  readonly local: Lane;
  private readonly remotes: Remote[] = [];
  private takesPart = true;
  private loading = 0;

  constructor(
    private readonly control: Control,
    private readonly onProgress: OnProgress,
  ) {
    this.local = new Lane(0, control, onProgress);
  }

  /** Starts workers, until there is a thread for each core or for each of `items`. */
  start(items = Infinity): void {
    const onLoaded = (): void => {
      if (--this.loading === 0) tuneCompilerForWorkers();
    };
    while (this.size < Math.min(items, availableParallelism(), MAX_LANES)) {
      const setup = { number: this.remotes.length + 1, control: this.control.buffer };
      this.remotes.push(new Remote(setup, this.onProgress, onLoaded));
      this.loading++;
    }
  }

  /** From now on workers take all orders. */
  delegate(items = Infinity): void {
    this.takesPart = false;
    this.start(items);
  }

  /** How many threads take orders. */
  get size(): number {
    return this.remotes.length + Number(this.takesPart);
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
    const lanes: (Lane | Remote)[] = Array.from({ length: depth }, () => this.remotes).flat();
    if (this.takesPart) lanes.push(this.local);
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
