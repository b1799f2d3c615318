import type { BatchProgress } from '../../../shared/ipc/queue-channels';
import type { JobEvent } from '../../../shared/model/job';

/** Creating a file takes about as long as writing this many bytes. */
const ITEM_WEIGHT = 100_000;
/** An estimate made sooner would jump about. */
const MIN_SECONDS_FOR_ESTIMATE = 1;

/** Turns a job's events into a fraction and the time left. Time spent paused does not count. */
export class ProgressMeter {
  private step: BatchProgress['step'] = 'scanning';
  private total = 0;
  private done = 0;
  private totalWeight = 0;
  private doneWeight = 0;
  private readonly partWeights = new Map<string, number>();
  private startedAt = 0;
  private pausedAt: number | undefined;

  constructor(
    private readonly sizeOf: (source: string) => number,
    private readonly now = () => performance.now(),
  ) {}

  record(event: JobEvent): void {
    if (event.type === 'waiting') {
      this.step = 'waiting';
    } else if (event.type === 'scanning') {
      this.step = 'scanning';
      this.total = event.found;
    } else if (event.type === 'planned') {
      this.step = 'converting';
      this.total = event.items;
      this.totalWeight = event.bytes + event.items * ITEM_WEIGHT;
      this.startedAt = this.pausedAt ?? this.now();
    } else if (event.type === 'progress') {
      this.partWeights.set(event.source, event.fraction * this.sizeOf(event.source));
    } else if (event.type === 'items') {
      for (const { source, status, dataBytes, resourceBytes } of event.results) {
        this.partWeights.delete(source);
        if (status === 'cancelled') continue;
        this.done++;
        this.doneWeight += ITEM_WEIGHT + dataBytes + resourceBytes;
      }
    }
  }

  setPaused(paused: boolean): void {
    if (this.pausedAt !== undefined) this.startedAt += this.now() - this.pausedAt;
    this.pausedAt = paused ? this.now() : undefined;
  }

  read(): BatchProgress {
    const { step, done, total } = this;
    const weight = [...this.partWeights.values()].reduce((sum, part) => sum + part, this.doneWeight);
    const fraction = this.totalWeight > 0 ? Math.min(1, weight / this.totalWeight) : 0;
    const seconds = ((this.pausedAt ?? this.now()) - this.startedAt) / 1000;
    const canEstimate = fraction > 0 && seconds >= MIN_SECONDS_FOR_ESTIMATE;
    const secondsLeft = canEstimate ? (seconds * (1 - fraction)) / fraction : undefined;
    return { step, done, total, fraction, secondsLeft };
  }
}
