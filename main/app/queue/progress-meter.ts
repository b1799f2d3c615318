import type { BatchProgress } from '../../../shared/ipc/queue-channels';
import type { JobEvent } from '../../../shared/model/job';
import { JobProgress } from '../../../shared/model/job-progress';

/** An estimate made sooner would jump about. */
const MIN_SECONDS_FOR_ESTIMATE = 1;

/** A job's progress, with the time left. Time spent scanning or paused does not count. */
export class ProgressMeter {
  private readonly progress: JobProgress;
  private startedAt = 0;
  private pausedAt: number | undefined;

  constructor(
    sizeOf: (source: string) => number | undefined,
    private readonly now = () => performance.now(),
  ) {
    this.progress = new JobProgress(sizeOf);
  }

  record(event: JobEvent): void {
    this.progress.record(event);
    if (event.type === 'planned') this.startedAt = this.pausedAt ?? this.now();
  }

  setPaused(paused: boolean): void {
    if (this.pausedAt !== undefined) this.startedAt += this.now() - this.pausedAt;
    this.pausedAt = paused ? this.now() : undefined;
  }

  read(): BatchProgress {
    const { step, done, total, fraction } = this.progress;
    const seconds = ((this.pausedAt ?? this.now()) - this.startedAt) / 1000;
    const canEstimate = fraction > 0 && seconds >= MIN_SECONDS_FOR_ESTIMATE;
    const secondsLeft = canEstimate ? (seconds * (1 - fraction)) / fraction : undefined;
    return { step, done, total, fraction, secondsLeft };
  }
}
