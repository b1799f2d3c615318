import type {
  ItemResult,
  JobEvent,
  JobHandle,
  JobRequest,
  JobSummary,
  PlanHandle,
} from '../../shared/model/job';
import { ancestry } from '../engine/paths';
import { startPlan } from '../engine/start';
import { Bookkeeper } from './bookkeeper';
import { devicesOf, flushIfOnOtherDisk, hasLostDisk, noteInnerDisks } from './disks';
import { removeStandIns, supersededBy, withReplacementNotice } from './earlier-work';
import type { Finished } from './rule-ledger';
import { selectReady } from './readiness';
import type { RuleContext } from './rule-context';
import { isWritten, jobFor, partsOf } from './watch-job';

export interface RoundListener {
  started(total: number): void;
  /** `news` leaves out the failures that were reported before or will be tried again at once. */
  advanced(count: number, news: ItemResult[]): void;
  leftUndone?(records: Finished[]): void;
}

/**
 * Takes settled files through the engine. Only its plan tells which files make one item, so the items that
 * are ready are chosen from the plan, which is then carried out for them.
 */
export class Round {
  private readonly books: Bookkeeper;
  private readonly finished: ItemResult[] = [];
  private job: JobHandle | undefined;
  private isCancelled = false;
  private isBlocked = false;

  constructor(
    private readonly context: RuleContext,
    private readonly listener: RoundListener,
  ) {
    this.books = new Bookkeeper(context);
  }

  /** Undefined when nothing was ready after all. */
  async run(due: string[]): Promise<JobSummary | undefined> {
    const { arrivals } = this.context;
    const started = performance.now();
    const summary = await this.planAndConvert(due).catch((error: unknown) => {
      if (this.isDiskMissing()) return undefined;
      throw error;
    });
    const ended = performance.now();
    const nextTry = ended + Math.max(arrivals.settleTime, 4 * (ended - started));
    for (const path of new Set([...due, ...this.books.pathsLookedAt()])) {
      const arrival = arrivals.observe(path);
      if (!arrival || arrival.due > started) continue;
      if (this.isBlocked) arrivals.hold(path, nextTry, 'busy');
      // The job had nothing to do for this path (a folder of headers, say), so ignore it until it changes.
      else if (!this.isCancelled && !summary?.cancelled) arrivals.hold(path, Infinity);
    }
    return this.isBlocked ? undefined : summary;
  }

  cancel(): void {
    this.isCancelled = true;
    this.job?.cancel();
  }

  private async planAndConvert(due: string[]): Promise<JobSummary | undefined> {
    const { spec, ledger } = this.context;
    // Taken before the disks are checked, so that none can go unnoticed in between.
    const devices = devicesOf(ledger);
    if (this.isDiskMissing()) return undefined;
    const planned: ItemResult[] = [];
    const plan = startPlan(jobFor(spec, due), (event) => {
      if (event.type === 'items') for (const item of event.results) planned.push(item);
    });
    this.job = plan;
    let ready: ItemResult[] = [];
    try {
      await plan.done;
      if (!this.isCancelled && !this.isDiskMissing())
        ready = await this.books.withoutUndone(selectReady(planned, due, this.books, this.context));
      this.listener.leftUndone?.(this.books.undone);
    } finally {
      if (this.isCancelled) ready = [];
      if (ready.length === 0) plan.discard();
    }
    if (ready.length === 0) return undefined;
    try {
      return await this.convert(plan, { devices, ...this.changesFor(ready, planned) }, ready);
    } finally {
      if (spec.destination.mode === 'folder') this.confirmOnDisk(spec.destination.path);
    }
  }

  /** Cancels the round if a disk has gone. Its files stay due for a later round. */
  private isDiskMissing(): boolean {
    const isMissing = hasLostDisk(this.context.ledger);
    if (isMissing) this.cancel();
    return isMissing;
  }

  private changesFor(ready: ItemResult[], planned: ItemResult[]): Partial<JobRequest> {
    const { spec, ledger } = this.context;
    const changes: Partial<JobRequest> = {};
    if (ready.length < planned.length) {
      changes.only = [...new Set(ready.flatMap(partsOf))];
      // A sidecar that serves several files would bring them all, and a container all its members.
      const isReady = new Set(ready);
      const needed = new Set(ready.flatMap(({ source }) => [...ancestry(source)]));
      changes.except = planned.flatMap((item) =>
        (item.kind === 'folder' ? needed.has(item.source) : isReady.has(item)) ? [] : item.source,
      );
    }
    // In place, an earlier output is the only copy of its file, and a new file of that name is another file.
    if (spec.destination.mode === 'replace') return changes;
    removeStandIns(ledger, ready);
    const supersede = supersededBy(ledger, ready);
    return Object.keys(supersede).length > 0 ? { ...changes, supersede } : changes;
  }

  private convert(plan: PlanHandle, changes: Partial<JobRequest>, items: ItemResult[]): Promise<JobSummary> {
    const { ledger } = this.context;
    // A file that several items share, as a container is, is finished only when they all are.
    const unfinished = new Map<string, number>();
    const count = (item: ItemResult, step: number): void =>
      partsOf(item).forEach((path) => unfinished.set(path, (unfinished.get(path) ?? 0) + step));
    for (const item of items) count(item, 1);
    const sources = new Set(items.map(({ source }) => source));

    const enter = (result: ItemResult): ItemResult[] => {
      if (result.status === 'cancelled') return [];
      if (result.error) return this.books.noteFailure(result) ? [result] : [];
      const item = withReplacementNotice(ledger, result, changes.supersede?.[result.source]);
      count(item, -1);
      this.books.record(item, (path) => !unfinished.get(path));
      this.finished.push(item);
      return [item];
    };
    const onResults = (results: ItemResult[]): void => {
      const own = results.filter(
        (item) =>
          partsOf(item).some((path) => unfinished.has(path)) &&
          (sources.has(item.source) || !this.books.isDealtWith(item)),
      );
      // A file that fails because its disk has gone is not at fault.
      const isOffline = own.some(({ error }) => error) && this.isDiskMissing();
      this.listener.advanced(own.length, own.filter(({ error }) => !error || !isOffline).flatMap(enter));
      try {
        ledger.save();
      } catch {
        // The watcher saves again after the round, and reports the fault then.
      }
    };
    this.listener.started(items.length);
    this.job = plan.run(changes, (event: JobEvent) => {
      if (event.type === 'items') onResults(event.results);
      if (event.type !== 'waiting') return;
      // The job would have to wait for another. Its plan could be stale by then, so cancel it and plan again later.
      this.isBlocked = true;
      queueMicrotask(() => this.cancel());
    });
    return this.job.done;
  }

  /** If a disk went during the round, what the round wrote is checked again when the disk is back. */
  private confirmOnDisk(destination: string): void {
    const { ledger } = this.context;
    const outputs = this.finished.filter(isWritten).flatMap((item) => item.outputs);
    const isFlushed = outputs.length === 0 || flushIfOnOtherDisk(destination);
    if (!this.isDiskMissing() && isFlushed) noteInnerDisks(destination, outputs, ledger);
    else ledger.reopen(this.finished.flatMap(({ source }) => ledger.get(source) ?? []));
  }
}
