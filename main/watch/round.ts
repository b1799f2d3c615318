import type { ItemResult, JobHandle, JobRequest, JobSummary } from '../../shared/model/job';
import { startJob } from '../engine/start';
import { Bookkeeper } from './bookkeeper';
import { removeStandIns, supersededBy } from './earlier-work';
import { type Circumstances, type Hold, holdOf } from './holds';
import { openWriters } from './open-writers';
import { isWanted, jobFor, partsOf } from './watch-job';
import type { Workplace } from './workplace';

export interface RoundListener {
  started(total: number): void;
  /** `news` leaves out the failures that were reported before or will be tried again at once. */
  advanced(count: number, news: ItemResult[]): void;
}

/**
 * Takes settled files through the engine. A dry run comes first, because only the engine knows which files
 * make one item, and all of them must be ready.
 */
export class Round {
  private readonly books: Bookkeeper;
  private job: JobHandle | undefined;
  private isCancelled = false;
  private isBlocked = false;

  constructor(
    private readonly place: Workplace,
    private readonly listener: RoundListener,
  ) {
    this.books = new Bookkeeper(place);
  }

  /** Undefined when nothing was ready after all. */
  async run(due: string[]): Promise<JobSummary | undefined> {
    const { arrivals } = this.place;
    const started = performance.now();
    const summary = await this.planAndConvert(due);
    const ended = performance.now();
    const nextTry = ended + Math.max(arrivals.settleTime, 4 * (ended - started));
    for (const path of new Set([...due, ...this.books.pathsLookedAt()])) {
      const arrival = arrivals.observe(path);
      if (!arrival || arrival.due > started) continue;
      if (this.isBlocked) arrivals.hold(path, nextTry, 'busy');
      // What is neither finished nor put off is of no interest, as a `.AppleDouble` folder is.
      else if (!this.isCancelled) arrivals.hold(path, Infinity);
    }
    return this.isBlocked ? undefined : summary;
  }

  cancel(): void {
    this.isCancelled = true;
    this.job?.cancel();
  }

  private async planAndConvert(due: string[]): Promise<JobSummary | undefined> {
    const { spec, ledger } = this.place;
    const planned: ItemResult[] = [];
    await this.runJob({ ...jobFor(spec, due), dryRun: true }, (item) => planned.push(item));
    if (this.isCancelled) return undefined;
    const items = await this.books.withoutUndone(this.selectReady(due, planned));
    if (items.length === 0 || this.isCancelled) return undefined;

    const request = jobFor(spec, [...new Set(items.flatMap(partsOf))]);
    // In place, an earlier output is the only copy of its file, and a new file of that name is another file.
    if (spec.destination.mode !== 'replace') {
      removeStandIns(ledger, items);
      request.supersede = supersededBy(ledger, items);
    }
    return this.convert(request, items);
  }

  private runJob(
    request: JobRequest,
    onItem: (item: ItemResult) => void,
    afterItems?: () => void,
  ): Promise<JobSummary> {
    this.job = startJob(request, (event) => {
      if (event.type === 'planned' && !request.dryRun) this.listener.started(event.items);
      if (event.type === 'waiting') {
        // By the time its turn came, a copy might have resumed or an undo ended, so it starts over instead.
        this.isBlocked = true;
        queueMicrotask(() => this.cancel());
      }
      if (event.type !== 'items') return;
      for (const item of event.results) onItem(item);
      afterItems?.();
    });
    return this.job.done;
  }

  private selectReady(due: string[], planned: ItemResult[]): ItemResult[] {
    const { arrivals, filter, spec, timing } = this.place;
    const isDue = new Set(due);
    const items = planned.filter(
      (item) => partsOf(item).some((path) => isDue.has(path)) && isWanted(filter, item),
    );
    const partsByItem = items.map((item) => ({
      item,
      parts: partsOf(item).flatMap((path) => this.books.look(path)),
    }));
    const around: Circumstances = {
      spec,
      timing,
      now: performance.now(),
      settleTime: arrivals.settleTime,
      lastChange: arrivals.lastChange,
      isBeingWritten: openWriters(),
    };
    const holds = new Map<string, Hold>();
    for (const { item, parts } of partsByItem) {
      const hold = holdOf(item, parts, around);
      if (hold) for (const { path } of parts) holds.set(path, hold);
    }
    for (const [path, { until, reason }] of holds) arrivals.hold(path, until, reason);
    return items.filter((item) => !partsOf(item).some((path) => holds.has(path)));
  }

  private convert(request: JobRequest, items: ItemResult[]): Promise<JobSummary> {
    const { ledger } = this.place;
    // The members of a container share one file, which is finished only when they all are.
    const unfinished = new Map<string, number>();
    const count = (item: ItemResult, step: number): void =>
      partsOf(item).forEach((path) => unfinished.set(path, (unfinished.get(path) ?? 0) + step));
    for (const item of items) count(item, 1);
    let seen = 0;
    let news: ItemResult[] = [];

    const onItem = (item: ItemResult): void => {
      if (!partsOf(item).some((path) => unfinished.has(path))) return;
      seen++;
      if (item.status === 'cancelled') return;
      if (item.error) {
        if (this.books.noteFailure(item)) news.push(item);
        return;
      }
      count(item, -1);
      news.push(item);
      this.books.record(item, (path) => !unfinished.get(path));
    };
    return this.runJob(request, onItem, () => {
      this.listener.advanced(seen, news);
      seen = 0;
      news = [];
      try {
        ledger.save();
      } catch {
        // The watcher saves again after the round, and reports the fault then.
      }
    });
  }
}
