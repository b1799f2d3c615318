import { isDeepStrictEqual } from 'node:util';
import type {
  Ending,
  ListChoices,
  ListStatus,
  QueuePhase,
  StartRequest,
} from '../../../shared/ipc/queue-channels';
import { TwoforkError } from '../../../shared/model/errors';
import type { UndoResult } from '../../../shared/model/history';
import type { JobSummary, PlanHandle } from '../../../shared/model/job';
import { kindOf } from '../../../shared/model/job-kinds';
import { readBatch } from '../../engine/history/batches/batch';
import { historyInThread } from '../../engine/in-thread';
import { createSignal } from '../signal';
import { endingOf } from './ending';
import { Conversion, DryRun, type JobContext } from './jobs';
import { type Choices, choicesOf, jobChoices, type SavedChoices } from './list-choices';
import { isAtWork, listStatus } from './list-status';
import { Resumption } from './resumption';
import { type Row, RowTable } from './row-table';
import type { Batch } from './running-batch';
import { Selection } from './selection';

function busyError(what: string): TwoforkError {
  return new TwoforkError('system', 'The queue is at work.', `${what} once it has finished.`);
}

/** The window's list of files: plans it, carries out that plan, and undoes that. */
export class Queue {
  readonly table = new RowTable();
  readonly changed = createSignal<undefined>();
  readonly batchEnded = createSignal<JobSummary & { action?: string }>();

  private readonly selection = new Selection(this.table);
  private readonly resumption: Resumption;
  private phase: QueuePhase = 'idle';
  /** Every plan and every conversion gets a number. */
  private lastJob = 0;
  private dryRun: DryRun | undefined;
  private conversion: Conversion | undefined;
  /** Added paths that the next plan takes in. */
  private deferred: string[] = [];
  private undoable: { batch: string; job: number }[] = [];
  private choices: Choices;
  private ending: Ending | undefined;

  constructor(
    saved: SavedChoices,
    private readonly report: (error: unknown) => void,
  ) {
    this.choices = { saved, extraOptions: {} };
    this.resumption = new Resumption(report);
  }

  get isRunning(): boolean {
    return this.conversion !== undefined;
  }

  private get isBusy(): boolean {
    return isAtWork(this.phase);
  }

  status(): ListStatus {
    const known = {
      phase: this.phase,
      revision: this.lastJob,
      purpose: this.choices.purpose,
      action: this.choices.action,
      cleaning: this.choices.cleaning,
      interruptedAction: this.resumption.offered?.action,
      extraOptions: this.choices.extraOptions,
      ending: this.ending,
      found: this.dryRun?.found ?? 0,
      progress: this.conversion?.meter.read(),
      deferred: this.deferred.length,
      interrupted: this.resumption.offered?.paths,
    };
    return listStatus(known, this.table, this.selection, this.undoable.length > 0);
  }

  /** The saved choices have changed. Finished rows stay as they are. */
  setChoices({ options, destination }: SavedChoices): void {
    if (isDeepStrictEqual({ options, destination }, this.choices.saved)) return;
    this.choices = { ...this.choices, saved: { options, destination } };
    this.edit();
  }

  /** Turns to something else. A list that is finished, or turns to another kind of job, is planned afresh. */
  choose(changes: Partial<Choices>): void {
    this.edit(() => {
      const { action } = this.choices;
      this.choices = { ...this.choices, ...changes };
      const isOtherAction = action !== this.choices.action;
      if (isOtherAction || this.selection.isEmpty) this.selection.reopenAll();
      if (isOtherAction) this.table.remove(() => true);
    });
  }

  /** Puts these paths in place of the list. */
  startList(paths: string[], choices: ListChoices): void {
    if (this.isBusy) return this.report(busyError('Try again'));
    this.edit(() => {
      this.selection.clear();
      this.choices = { saved: this.choices.saved, ...choices };
      this.selection.add(paths);
    });
  }

  dismissEnding(): void {
    this.ending = undefined;
    this.changed.emit(undefined);
  }

  add(paths: string[]): void {
    this.deferred = this.deferred.concat(paths);
    this.edit();
    this.changed.emit(undefined);
  }

  remove(ids: number[]): void {
    this.edit(() => this.selection.remove([...this.table.chosen(ids), ...this.table.impliedAmong(ids)]));
  }

  clear(): void {
    this.edit(() => {
      this.selection.clear();
      this.undoable = [];
      const { cleaning } = this.choices;
      this.choices = {
        ...this.choices,
        cleaning: cleaning && { ...cleaning, useful: false, groups: undefined },
        extraOptions: {},
      };
    });
  }

  planAgain(): void {
    this.edit(() => this.selection.reopenAll());
  }

  /** These rows' files have changed on disk. */
  replan(rows: readonly Row[]): void {
    this.edit(() => this.selection.reopen(rows));
  }

  /** Waits for the plan under way. False if another job has begun meanwhile. */
  async whenPlanned(): Promise<boolean> {
    const { lastJob } = this;
    await this.dryRun?.done.catch(() => {});
    return lastJob === this.lastJob;
  }

  async start({ rows: which, revision = this.lastJob, ...overrides }: StartRequest): Promise<void> {
    if (!(await this.whenPlanned()) || this.isBusy || revision !== this.lastJob) return;
    const rows = this.table.chosen(which);
    const choices = jobChoices(this.choices);
    const isWholePlan = which === 'planned';
    const options = { ...choices.options, ...overrides };
    // Consent to a loss or a removal covers the files that the user was shown, and none that has come since.
    const needsConsent =
      kindOf(choices).removesOnly || (options.allowLoss && choices.destination.mode === 'replace');
    const scope = isWholePlan && !needsConsent ? this.selection.plannedScope() : this.selection.scopeOf(rows);
    if (scope.paths.length === 0) return;
    const plan = isWholePlan ? this.dryRun?.takePlan() : undefined;
    this.convert({ ...scope, ...choices, options }, rows, isWholePlan, plan);
  }

  answerInterrupted(answer: 'resume' | 'discard'): void {
    const batch = this.resumption.offered;
    if (!batch || this.isBusy) return;
    if (answer === 'resume') {
      this.choices = { ...this.choices, ...choicesOf(batch) };
      this.selection.exclude(batch.except);
      this.convert(batch, []);
    } else {
      this.resumption.keep(null);
      this.changed.emit(undefined);
    }
  }

  setPaused(paused: boolean): void {
    if (!this.conversion || this.phase === 'cancelling') return;
    this.conversion.handle[paused ? 'pause' : 'resume']();
    this.conversion.meter.setPaused(paused);
    this.enter(paused ? 'paused' : 'converting');
  }

  async cancel({ suspended = false } = {}): Promise<void> {
    if (!this.conversion) return;
    this.conversion.isSuspended = suspended;
    this.conversion.handle.cancel();
    this.enter('cancelling');
    await this.conversion.done.catch(() => {});
  }

  async undoLatest(): Promise<UndoResult | undefined> {
    const latest = this.undoable.at(-1);
    return latest && this.undo(latest.batch);
  }

  /** Undoes any batch. If it is one of the queue's, its rows return to the plan. */
  async undo(batch: string): Promise<UndoResult> {
    if (this.isBusy) throw busyError('Undo');
    this.stopPlanning();
    this.enter('undoing');
    try {
      const result = await historyInThread.undo(batch);
      this.reopen(batch);
      return result;
    } finally {
      this.forget(batch);
      this.plan();
    }
  }

  /** Catches up with batches that the tray or the command line has undone or cleared. */
  followHistory(): void {
    if (this.isBusy) return;
    for (const { batch } of this.undoable) {
      const state = readBatch(batch)?.state;

      if (state === 'undone' || state === 'partly-undone') {
        this.reopen(batch);
        this.forget(batch);
        this.plan();
      } else if (state === 'cleared') this.forget(batch);
    }
  }

  /** Puts the rows of an undone batch back into the plan. */
  private reopen(batch: string): void {
    const jobs = new Set(this.undoable.filter((entry) => entry.batch === batch).map(({ job }) => job));
    this.selection.reopen(this.table.unsorted.filter(({ job }) => jobs.has(job)));
  }

  /** The batch can no longer be undone. */
  forget(batch: string): void {
    if (this.undoable.at(-1)?.batch === batch) this.ending = undefined;
    this.undoable = this.undoable.filter((entry) => entry.batch !== batch);
    this.changed.emit(undefined);
  }

  private enter(phase: QueuePhase): void {
    this.phase = phase;
    this.changed.emit(undefined);
  }

  /** Makes the change and plans again. While the queue is at work it does neither. */
  private edit(change?: () => void): void {
    if (this.isBusy) return;
    this.ending = undefined;
    change?.();
    this.plan();
  }

  private stopPlanning(): void {
    this.dryRun?.abandon();
    this.dryRun = undefined;
  }

  /** Ends the plan under way, since one job at a time writes the rows. */
  private nextJob(): JobContext {
    this.stopPlanning();
    return { table: this.table, job: ++this.lastJob, onChange: () => this.changed.emit(undefined) };
  }

  private plan(): void {
    const context = this.nextJob();
    if (this.deferred.length > 0) this.selection.add(this.deferred.splice(0));
    const scope = this.selection.plannedScope();
    const finish = (): void => {
      this.table.remove(({ stage, job }) => stage === 'planned' && job !== context.job);
      if (this.table.chosen('planned').length === 0) this.selection.close();
      this.enter('idle');
    };
    if (scope.paths.length === 0) return finish();

    const dryRun = (this.dryRun = new DryRun({ ...scope, ...jobChoices(this.choices) }, context));
    this.enter('planning');
    dryRun.done.then(
      (isWhole) => isWhole && finish(),
      (error: unknown) => {
        if (dryRun !== this.dryRun) return;
        this.stopPlanning();
        this.report(error);
        this.enter('idle');
      },
    );
  }

  private convert(batch: Batch, rows: Row[], isWholePlan = false, plan?: PlanHandle): void {
    const context = this.nextJob();
    this.ending = undefined;
    this.resumption.keep(batch);
    const conversion = (this.conversion = new Conversion(batch, rows, context, plan));
    this.enter('converting');
    const finish = (summary?: JobSummary): void => {
      this.conversion = undefined;
      if (summary?.batch) this.undoable.push({ batch: summary.batch, job: context.job });
      // What a job had not reached when it was cancelled during its scan stays in the plan.
      if (isWholePlan && summary && summary.total > 0 && conversion.sawAll) this.selection.close();
      const settled = this.table.unsorted.filter(({ job }) => job === context.job);
      if (conversion.isSuspended) {
        this.resumption.keepRest(batch, settled);
        return this.enter('idle');
      }
      this.resumption.keep(null);
      this.ending = summary && endingOf(batch, summary, settled);
      this.plan();
      if (summary) this.batchEnded.emit({ ...summary, action: batch.action });
    };
    conversion.done.then(finish, (error: unknown) => {
      this.report(error);
      finish();
    });
  }
}
