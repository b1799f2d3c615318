// A clean from start to end: walk, judge, and take what goes into the history.
import { type Failure, TwoforkError } from '../../../shared/model/errors';
import type { JobEvent, JobRequest, JobSummary } from '../../../shared/model/job';
import { withAdviceInPlace } from '../commit/advice';
import type { Control } from '../control';
import { toFailure } from '../failure';
import { openRemovals, type RemovalBatch, type RemovalGroup } from '../history/removal-batch';
import { Account } from '../run/account';
import { foldersToAvoid } from '../run/job-scan';
import { sourceTestOf } from '../scan/exclusion';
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
  /** Missing in a dry run. */
  removals: RemovalBatch | undefined;
  private waiting: Decision[] = [];
  private listed = 0;

  constructor(
    private readonly request: JobRequest,
    private readonly control: Control,
    private readonly onEvent: OnEvent,
    private readonly account: Account,
  ) {}

  async run(): Promise<void> {
    const { request, control, onEvent } = this;
    if (!request.dryRun) this.removals = await openRemovals(request, control, onEvent);
    const removability = new Removability(request);
    const emptied = new EmptiedFolders(removability, this.removals?.removedEarlier);
    const scope = new Scope(
      request,
      foldersToAvoid(request),
      await sourceTestOf(request.options.exclude, request.paths),
    );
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
    onEvent({ type: 'planned', items: this.account.tally.total + results.length + folders.length, bytes: 0 });
    await this.settle(1);
    const removed = this.removals && folders.length > 0 ? this.removals.removeEmptyFolders(folders) : folders;
    const status = this.removals ? 'converted' : 'planned';
    this.account.report(removed.map((path) => plannedResult(path, 'emptied-folder', { status })));
  }

  /** Reports as cancelled what was judged and not yet removed. */
  cancelRest(): void {
    const results = this.waiting.splice(0).flatMap((decision) => decision.results);
    this.account.report(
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
      if (this.removals) await this.remove(this.removals, decisions);
      this.account.report(decisions.flatMap(({ results }) => results));
    }
  }

  private async remove(removals: RemovalBatch, decisions: Decision[]): Promise<void> {
    const groupOf = ({ results, files }: Decision): RemovalGroup => ({
      source: results[0]?.source ?? '',
      files,
    });
    const failures = new Map<Decision, Failure | undefined>();
    const plain = decisions.filter(({ files, replacement }) => files.length > 0 && !replacement);
    removals
      .remove(plain.map(groupOf))
      .forEach((failure, at) => failures.set(plain[at] as Decision, failure));
    for (const decision of decisions) {
      const { results, files, folders, replacement } = decision;
      if (results[0]?.status !== 'planned') continue;
      let error = replacement
        ? await removals.replace(groupOf(decision), replacement)
        : failures.get(decision);
      if (
        folders &&
        !error &&
        removals.removeEmptyFolders(folders, files.length === 0).length < folders.length
      )
        error = toFailure(
          new TwoforkError('in-the-way', 'Something was written into it while it was being removed.'),
        );
      const failed =
        error?.code === 'cancelled'
          ? { status: 'cancelled' }
          : error && {
              status: 'failed',
              error: replacement ? withAdviceInPlace(error) : removalFailure(error, files),
              notices: [],
            };
      for (const result of results) Object.assign(result, failed ?? { status: 'converted' });
    }
  }
}

/** Its results are `CleanResult`s, and the summary's `bytes` is the room that it frees. */
export async function runClean(request: JobRequest, control: Control, onEvent: OnEvent): Promise<JobSummary> {
  const account = new Account(onEvent);
  const cleaning = new Cleaning(request, control, onEvent, account);
  let batch: string | undefined;
  try {
    await cleaning.run();
  } catch (error) {
    if (!(error instanceof TwoforkError && error.code === 'cancelled')) throw error;
    cleaning.cancelRest();
  } finally {
    batch = cleaning.removals?.close(account.tally);
  }
  return account.summary(batch, control.cancelled);
}
