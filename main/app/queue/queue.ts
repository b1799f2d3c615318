import { isDeepStrictEqual } from 'node:util';
import type { QueuePhase, QueueStatus, StartRequest } from '../../../shared/ipc/queue-channels';
import { isUnfinished } from '../../../shared/ipc/queue-rows';
import { TwoforkError } from '../../../shared/model/errors';
import type { UndoResult } from '../../../shared/model/history';
import type { JobSummary } from '../../../shared/model/job';
import { historyInThread } from '../../engine/threads/in-thread';
import { createSignal } from '../signal';
import { Conversion, DryRun, type JobContext } from './jobs';
import { type Row, RowTable } from './row-table';
import { type Batch, openRunningBatch } from './running-batch';
import { filesAmong, Selection } from './selection';

type Choices = Pick<Batch, 'options' | 'destination'>;

/** The window's list of files: plans it with dry runs, converts it, and undoes that. */
export class Queue {
  readonly table = new RowTable();
  readonly changed = createSignal<undefined>();
  readonly batchEnded = createSignal<JobSummary>();

  private readonly selection = new Selection(this.table);
  private readonly runningBatch = openRunningBatch();
  private interrupted = this.runningBatch.get();
  private phase: QueuePhase = 'idle';
  /** Every plan and every conversion gets a number. */
  private lastJob = 0;
  private dryRun: DryRun | undefined;
  private conversion: Conversion | undefined;
  /** Added paths that the next plan takes in. */
  private deferred: string[] = [];
  private undoable: { batch: string; job: number }[] = [];

  constructor(
    private choices: Choices,
    private readonly report: (error: unknown) => void,
  ) {
    if (this.runningBatch.problem) report(new TwoforkError('damaged', this.runningBatch.problem, ''));
  }

  get isRunning(): boolean {
    return this.conversion !== undefined;
  }

  private get isBusy(): boolean {
    return this.phase !== 'idle' && this.phase !== 'planning';
  }

  status(): QueueStatus {
    const { phase, isBusy } = this;
    const counts = this.table.count();
    const hasRows = counts.all > 0;
    const canStop = phase === 'converting' || phase === 'paused';
    return {
      phase,
      counts,
      found: this.dryRun?.found ?? 0,
      progress: this.conversion?.meter.read(),
      deferred: this.deferred.length,
      interrupted: this.interrupted?.paths,
      can: {
        convert: !isBusy && !this.selection.isEmpty,
        pause: canStop,
        cancel: canStop,
        retry: !isBusy && this.table.all.some(isUnfinished),
        again: !isBusy && hasRows && this.selection.isEmpty,
        undo: !isBusy && this.undoable.length > 0,
        edit: !isBusy && (hasRows || phase === 'planning'),
        find: hasRows,
        export: phase === 'idle' && hasRows,
      },
    };
  }

  setChoices({ options, destination }: Choices): void {
    if (isDeepStrictEqual({ options, destination }, this.choices)) return;
    this.choices = { options, destination };
    this.edit();
  }

  add(paths: string[]): void {
    this.deferred = this.deferred.concat(paths);
    this.edit();
    this.changed.emit(undefined);
  }

  remove(ids: number[]): void {
    this.edit(() => this.selection.remove(this.table.chosen(ids)));
  }

  clear(): void {
    this.edit(() => {
      this.selection.clear();
      this.undoable = [];
    });
  }

  planAgain(): void {
    this.edit(() => this.selection.reopen(this.table.all));
  }

  /** Waits for the plan under way. False if another job has begun meanwhile. */
  async whenPlanned(): Promise<boolean> {
    const { lastJob } = this;
    await this.dryRun?.done.catch(() => {});
    return lastJob === this.lastJob;
  }

  async start({ rows: which, ...overrides }: StartRequest): Promise<void> {
    if (!(await this.whenPlanned()) || this.isBusy) return;
    const rows = this.table.chosen(which);
    const scope = which === 'planned' ? this.selection.plannedScope() : this.selection.scopeOf(rows);
    const { destination, options } = this.choices;
    if (scope.paths.length > 0)
      this.convert(
        { ...scope, destination, options: { ...options, ...overrides } },
        rows,
        which === 'planned',
      );
  }

  answerInterrupted(answer: 'resume' | 'discard'): void {
    const batch = this.interrupted;
    if (!batch || this.isBusy) return;
    if (answer === 'resume') {
      this.selection.exclude(batch.except);
      this.convert(batch, []);
    } else {
      this.keepForNextStart(null);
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
    if (this.isBusy) throw new TwoforkError('system', 'The queue is at work.', 'Undo once it has finished.');
    this.stopPlanning();
    this.enter('undoing');
    try {
      const result = await historyInThread.undo(batch);
      const jobs = new Set(this.undoable.filter((entry) => entry.batch === batch).map(({ job }) => job));
      this.selection.reopen(this.table.all.filter(({ job }) => jobs.has(job)));
      return result;
    } finally {
      this.forget(batch);
      this.plan();
    }
  }

  /** The batch can no longer be undone. */
  forget(batch: string): void {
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

  private keepForNextStart(batch: Batch | null): void {
    this.interrupted = null;
    try {
      this.runningBatch.set(batch);
    } catch (error) {
      this.report(error);
    }
  }

  /** Keeps what is left of a batch. */
  private suspend(batch: Batch): void {
    const done = this.table.all.filter(
      (row) => row.stage === 'settled' && row.job === this.lastJob && !isUnfinished(row),
    );
    this.keepForNextStart({ ...batch, except: [...batch.except, ...filesAmong(done)] });
    this.enter('idle');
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

    const dryRun = (this.dryRun = new DryRun({ ...scope, ...this.choices }, context));
    this.enter('planning');
    dryRun.done.then(
      (isWhole) => isWhole && finish(),
      (error: unknown) => {
        if (dryRun !== this.dryRun) return;
        this.report(error);
        this.enter('idle');
      },
    );
  }

  private convert(batch: Batch, rows: Row[], isWholePlan = false): void {
    const context = this.nextJob();
    this.keepForNextStart(batch);
    const conversion = (this.conversion = new Conversion(batch, rows, context));
    this.enter('converting');
    const finish = (summary?: JobSummary): void => {
      this.conversion = undefined;
      if (summary?.batch) this.undoable.push({ batch: summary.batch, job: context.job });
      // A job that was cancelled during its scan has taken nothing out of the plan.
      if (isWholePlan && summary && summary.total > 0) this.selection.close();
      if (conversion.isSuspended) return this.suspend(batch);
      this.keepForNextStart(null);
      this.plan();
      if (summary) this.batchEnded.emit(summary);
    };
    conversion.done.then(finish, (error: unknown) => {
      this.report(error);
      finish();
    });
  }
}
