// A clean from start to end: walk, judge, and take what goes into the history.
import { TwoforkError } from '../../../shared/model/errors';
import { ITEM_STATUSES, type JobEvent, type JobRequest, type JobSummary } from '../../../shared/model/job';
import type { CleanResult } from '../../../shared/survey/cleaning';
import type { Control } from '../control';
import { openRemovals, type RemovalBatch } from '../history/removal-batch';
import { foldersToAvoid } from '../run/job-scan';
import { type Decision, plannedResult } from './decide';
import { EmptiedFolders } from './emptied-folders';
import { removalFailure } from './failures';
import { Removability } from './removability';
import { Scope } from './scope';
import { walkPaths } from './walk';

type OnEvent = (event: JobEvent) => void;

/** Each removal flushes the history's disk and the cleaned one, so this many files share one. */
const DECISIONS_AT_ONCE = 1000;
const PLANNED_AT_ONCE = 100;
const SCAN_REPORT_STEP = 5000;

class Cleaning {
  readonly counts = Object.fromEntries(ITEM_STATUSES.map((status) => [status, 0])) as JobSummary['counts'];
  total = 0;
  bytes = 0;
  unread = 0;
  /** Missing in a dry run. */
  removals: RemovalBatch | undefined;
  private waiting: Decision[] = [];
  private listed = 0;

  constructor(
    private readonly request: JobRequest,
    private readonly control: Control,
    private readonly onEvent: OnEvent,
  ) {}

  async run(): Promise<void> {
    const { request, control, onEvent } = this;
    if (!request.dryRun) this.removals = await openRemovals(request, control, onEvent);
    const removability = new Removability(request);
    const emptied = new EmptiedFolders(removability, this.removals?.removedEarlier);
    const scope = new Scope(request, foldersToAvoid(request));
    await walkPaths({
      request,
      control,
      scope,
      emptied,
      removability,
      onDecided: (decisions, entries) => this.take(decisions, entries),
    });
    const folders = emptied.paths;
    const results = this.waiting.flatMap((decision) => decision.results);
    onEvent({ type: 'planned', items: this.total + results.length + folders.length, bytes: 0 });
    await this.settle(1);
    const removed = this.removals && folders.length > 0 ? this.removals.removeEmptyFolders(folders) : folders;
    const status = this.removals ? 'converted' : 'planned';
    this.send(removed.map((path) => plannedResult(path, 'emptied-folder', { status })));
  }

  /** What was judged and not yet removed. */
  cancelRest(): void {
    const results = this.waiting.splice(0).flatMap((decision) => decision.results);
    this.send(
      results.map((result) => (result.status === 'planned' ? { ...result, status: 'cancelled' } : result)),
    );
  }

  private take(decisions: Decision[], entries: number): Promise<void> {
    for (const decision of decisions) this.waiting.push(decision);
    const step = Math.floor(this.listed / SCAN_REPORT_STEP);
    this.listed += entries;
    if (this.listed >= (step + 1) * SCAN_REPORT_STEP) {
      this.onEvent({ type: 'scanning', found: this.listed });
    }
    return this.settle(this.removals ? DECISIONS_AT_ONCE : PLANNED_AT_ONCE);
  }

  /** Carries out decisions for as long as at least this many wait. */
  private async settle(least: number): Promise<void> {
    while (this.waiting.length >= least) {
      await this.control.breathe();
      this.control.checkpoint();
      const decisions = this.waiting.splice(0, DECISIONS_AT_ONCE);
      if (this.removals) this.remove(this.removals, decisions);
      this.send(decisions.flatMap(({ results }) => results));
    }
  }

  private remove(removals: RemovalBatch, decisions: Decision[]): void {
    const going = decisions.filter(({ files }) => files.length > 0);
    if (going.length === 0) return;
    const failures = removals.remove(
      going.map(({ results, files }) => ({ source: results[0]?.source ?? '', files })),
    );
    going.forEach(({ results, files }, index) => {
      const error = failures[index];
      for (const result of results)
        Object.assign(
          result,
          error
            ? { status: 'failed', error: removalFailure(error, files), notices: [] }
            : { status: 'converted' },
        );
    });
  }

  private send(results: CleanResult[]): void {
    for (const { status, bytes, stays } of results) {
      this.total++;
      this.counts[status]++;
      if (status === 'planned' || status === 'converted') this.bytes += bytes;
      if (stays === 'unread') this.unread++;
    }
    if (results.length > 0) this.onEvent({ type: 'items', results });
  }
}

/** Its results are `CleanResult`s, and the summary's `bytes` is the room that it frees. */
export async function runClean(request: JobRequest, control: Control, onEvent: OnEvent): Promise<JobSummary> {
  const started = process.uptime();
  const cleaning = new Cleaning(request, control, onEvent);
  let batch: string | undefined;
  try {
    await cleaning.run();
  } catch (error) {
    if (!(error instanceof TwoforkError && error.code === 'cancelled')) throw error;
    cleaning.cancelRest();
  } finally {
    batch = cleaning.removals?.close(cleaning.counts.failed);
  }
  const { total, counts, bytes, unread } = cleaning;
  const seconds = Math.round((process.uptime() - started) * 1000) / 1000;
  return { batch, total, counts, bytes, seconds, cancelled: control.cancelled, unread };
}
