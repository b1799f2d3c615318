import type { ItemResult, JobHandle, JobRequest, JobSummary } from '../../shared/model/job';
import type { WatchSpec } from '../../shared/watch/rule';
import { startJob } from '../engine/start';
import { historyInThread } from '../engine/threads/in-thread';
import { isWritten } from './activity';
import type { Arrivals } from './arrivals';
import { earlierRecords, removeStandIns, restoredRecord, supersededBy, wasUndone } from './earlier-work';
import type { PathFilter } from './filter';
import { type Circumstances, type Hold, holdOf, type Part } from './holds';
import type { Ledger } from './ledger';
import { openWriters } from './open-writers';
import { scheduleRetry } from './retries';
import { currentStamp, identityOf, type Mark, stampOf } from './stamps';
import type { Timing } from './timing';
import { isWanted, jobFor, partsOf } from './watch-job';
import { statIfReachable } from '../platform/files';

export interface Workplace {
  spec: WatchSpec;
  filter: PathFilter;
  ledger: Ledger;
  arrivals: Arrivals;
  timing: Timing;
}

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
  /** Each part as it was before the job read it. A change from then on makes it arrive again. */
  private readonly before = new Map<string, Mark>();
  private readonly isInPlace: boolean;
  private job: JobHandle | undefined;
  private isCancelled = false;
  private isBlocked = false;

  constructor(
    private readonly place: Workplace,
    private readonly listener: RoundListener,
  ) {
    this.isInPlace = place.spec.destination.mode === 'replace';
  }

  /** Undefined when nothing was ready after all. */
  async run(due: string[]): Promise<JobSummary | undefined> {
    const { arrivals } = this.place;
    const started = performance.now();
    const summary = await this.planAndConvert(due);
    const ended = performance.now();
    const nextTry = ended + Math.max(arrivals.settleTime, 4 * (ended - started));
    for (const path of new Set([...due, ...this.before.keys()])) {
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
    const items = await this.withoutUndone(this.selectReady(due, planned));
    if (items.length === 0 || this.isCancelled) return undefined;

    const request = jobFor(spec, [...new Set(items.flatMap(partsOf))]);
    // In place, an earlier output is the only copy of its file, and a new file of that name is another file.
    if (!this.isInPlace) {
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
      parts: partsOf(item).flatMap((path) => this.look(path)),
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

  private look(path: string): Part[] {
    const stats = statIfReachable(path);
    const arrival = this.place.arrivals.observe(path, stats);
    if (!stats) return [];
    const identity = this.isInPlace ? identityOf(stats) : undefined;
    this.before.set(path, { path, stamp: arrival?.stamp ?? stampOf(path, stats), identity });
    return [{ path, stats, arrival }];
  }

  /** What undo has put back counts as finished until it changes. */
  private async withoutUndone(items: ItemResult[]): Promise<ItemResult[]> {
    const { ledger, spec } = this.place;
    if (!this.isInPlace || !items.some((item) => restoredRecord(ledger, item))) return items;
    const batches = (await historyInThread.list()).filter(
      ({ request }) => request?.origin === 'watch' && request.paths[0] === spec.folder,
    );
    return items.filter((item) => {
      const record = restoredRecord(ledger, item);
      if (!record || !wasUndone(record, batches)) return true;
      const outputs = record.outputs.filter(({ path }) => !this.before.has(path));
      ledger.record({ ...record, inputs: this.marksBefore(partsOf(item)), outputs });
      return false;
    });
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
        if (this.noteFailure(item)) news.push(item);
        return;
      }
      count(item, -1);
      news.push(item);
      this.record(item, (path) => !unfinished.get(path));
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

  private marksBefore(paths: string[]): Mark[] {
    return paths.flatMap((path) => this.before.get(path) ?? []);
  }

  private record(item: ItemResult, isFinished: (path: string) => boolean): void {
    const { ledger } = this.place;
    // What stands in a skipped item's way is not this rule's to replace later.
    const own =
      item.status === 'skipped'
        ? []
        : item.outputs.filter((path) => isWritten(item) || !this.before.has(path));
    const outputs = own.flatMap((path) => {
      const stamp = currentStamp(path);
      return stamp === undefined ? [] : [{ path, stamp }];
    });
    // An empty stamp matches no file, so the path is looked at again after a restart.
    const inputs = this.marksBefore(partsOf(item)).map((mark) =>
      isFinished(mark.path) ? mark : { ...mark, stamp: '' },
    );
    for (const { source } of earlierRecords(ledger, item)) if (source !== item.source) ledger.forget(source);
    ledger.record({
      source: item.source,
      inputs,
      outputs,
      writtenAt: isWritten(item) ? Date.now() : undefined,
    });
  }

  /** Tells whether the failure is news. A part that has changed since gets a fresh start instead. */
  private noteFailure(item: ItemResult): boolean {
    const { arrivals, timing } = this.place;
    const { error } = item;
    const pending = partsOf(item).flatMap((path) => {
      const arrival = arrivals.observe(path);
      return arrival && arrival.stamp === this.before.get(path)?.stamp ? [arrival] : [];
    });
    return error !== undefined && scheduleRetry(pending, error, timing, arrivals.settleTime);
  }
}
