import type { ItemResult, JobEvent, JobSummary } from '../../../shared/model/job';
import { addToTally, emptyTally } from '../../../shared/model/job-tally';

const RESULTS_PER_EVENT = 1000;

/** Sends a job's results to its listener, and counts them. Every kind of job reports through one. */
export class Account {
  readonly tally = emptyTally();
  /** Returns those of the results that are final. Whoever holds the others back reports them later. */
  sift = (results: readonly ItemResult[]): readonly ItemResult[] => results;
  private readonly started = process.uptime();

  constructor(private readonly onEvent: (event: JobEvent) => void) {}

  report(ended: readonly ItemResult[]): void {
    const results = this.sift(ended);
    for (const result of results) addToTally(this.tally, result);
    for (let start = 0; start < results.length; start += RESULTS_PER_EVENT)
      this.onEvent({ type: 'items', results: results.slice(start, start + RESULTS_PER_EVENT) });
  }

  summary(batch: string | undefined, cancelled: boolean): JobSummary {
    const { unseen, growthBytes, ...rest } = this.tally;
    return {
      batch,
      ...rest,
      seconds: Math.round((process.uptime() - this.started) * 1000) / 1000,
      cancelled,
      ...(unseen > 0 && { unseen }),
      ...(growthBytes > 0 && { growthBytes }),
    };
  }
}
