import { assertNever } from './errors';
import type { JobEvent } from './job';

/** Creating a file takes about as long as writing this many bytes. */
const ITEM_WEIGHT = 100_000;

/** How far a job is, from its events. An item counts by its size, and a large one as it goes. */
export class JobProgress {
  step: 'waiting' | 'scanning' | 'converting' = 'scanning';
  done = 0;
  /** While the scan lasts, the number found so far. */
  total = 0;
  private doneWeight = 0;
  private totalWeight = 0;
  private readonly fractionsAtWork = new Map<string, number>();

  /** Events do not give the size of an item at work. Without one, it counts as the average of those left. */
  constructor(private readonly sizeOf?: (source: string) => number | undefined) {}

  get fraction(): number {
    if (this.totalWeight === 0) return 0;
    const averageLeft = (this.totalWeight - this.doneWeight) / Math.max(1, this.total - this.done);
    let weight = this.doneWeight;
    for (const [source, fraction] of this.fractionsAtWork) {
      weight += fraction * (this.sizeOf?.(source) ?? averageLeft);
    }
    return Math.min(1, weight / this.totalWeight);
  }

  record(event: JobEvent): void {
    switch (event.type) {
      case 'recovered':
        return;
      case 'waiting':
        this.step = 'waiting';
        return;
      case 'scanning':
        this.step = 'scanning';
        this.total = event.found;
        return;
      case 'planned':
        this.step = 'converting';
        this.total = event.items;
        this.totalWeight = event.bytes + event.items * ITEM_WEIGHT;
        return;
      case 'progress':
        this.fractionsAtWork.set(event.source, event.fraction);
        return;
      case 'items':
        for (const { source, status, dataBytes, resourceBytes } of event.results) {
          if (this.fractionsAtWork.size > 0) this.fractionsAtWork.delete(source);
          if (status === 'cancelled') continue;
          this.done++;
          this.doneWeight += ITEM_WEIGHT + dataBytes + resourceBytes;
        }
        return;
      default:
        return assertNever(event);
    }
  }
}
