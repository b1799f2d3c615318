import { isDeepStrictEqual } from 'node:util';
import type { QueuePhase, QueueStatus, StartRequest } from '../../../shared/ipc/queue-channels';
import { isUnfinished } from '../../../shared/ipc/queue-rows';
import { TwoforkError } from '../../../shared/model/errors';
import type { UndoResult } from '../../../shared/model/history';
import type { JobEvent, JobHandle, JobSummary } from '../../../shared/model/job';
import { historyInThread, startJobInThread } from '../../engine/threads/in-thread';
import { createSignal } from '../signal';
import { ProgressMeter } from './progress-meter';
import { type Row, RowTable } from './row-table';
import { type Batch, openRunningBatch } from './running-batch';
import { Selection } from './selection';

type Choices = Pick<Batch, 'options' | 'destination'>;

interface Conversion {
  handle: JobHandle;
  meter: ProgressMeter;
  /** The app is quitting, so the batch is to be offered again at the next start. */
  suspended?: boolean;
}

/** The window's list of files: plans it with dry runs, converts it, and undoes that. */
export class Queue {
  readonly table = new RowTable();
  readonly changed = createSignal<undefined>();
  readonly batchEnded = createSignal<JobSummary>();

  private readonly selection = new Selection(this.table);
  private readonly runningBatch = openRunningBatch();
  private interrupted = this.runningBatch.get();
  private phase: QueuePhase = 'idle';
  /** Numbers the jobs. Events from any but the latest are ignored. */
  private job = 0;
  private dryRun: JobHandle | undefined;
  private conversion: Conversion | undefined;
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
    // Nobody can agree to a loss that the plan has not reached yet.
    const mustSeePlan = phase === 'planning' && this.choices.destination.mode === 'replace';
    return {
      phase,
      counts,
      progress: this.conversion?.meter.read(),
      deferred: this.deferred.length,
      interrupted: this.interrupted?.paths,
      can: {
        convert: !isBusy && !this.selection.isEmpty && !mustSeePlan,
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
    this.edit(() => {});
  }

  add(paths: string[]): void {
    this.deferred = this.deferred.concat(paths);
    this.edit(() => {});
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

  start({ rows: which, ...overrides }: StartRequest): void {
    if (this.isBusy || (which === 'planned' && !this.status().can.convert)) return;
    const rows = this.table.chosen(which);
    const scope = which === 'planned' ? this.selection.plannedScope() : this.selection.scopeOf(rows);
    const { destination, options } = this.choices;
    if (scope.paths.length > 0)
      this.convert({ ...scope, destination, options: { ...options, ...overrides } }, rows);
  }

  answerInterrupted(answer: 'resume' | 'discard'): void {
    const batch = this.interrupted;
    if (!batch || this.isBusy) return;
    if (answer === 'resume') {
      this.selection.adopt(batch);
      this.convert(batch, []);
    } else {
      this.remember(null);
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
    this.conversion.suspended = suspended;
    this.conversion.handle.cancel();
    this.enter('cancelling');
    await this.conversion.handle.done.catch(() => {});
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
      this.forget(batch);
      return result;
    } finally {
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

  private edit(change: () => void): void {
    if (this.isBusy) return;
    change();
    this.plan();
  }

  private stopPlanning(): void {
    this.dryRun?.cancel();
    this.dryRun = undefined;
    this.job++;
  }

  private remember(batch: Batch | null): void {
    this.interrupted = null;
    try {
      this.runningBatch.set(batch);
    } catch (error) {
      this.report(error);
    }
  }

  /** Rows of the earlier plan stay until this one replaces them, so the list does not flicker. */
  private plan(): void {
    this.stopPlanning();
    if (this.deferred.length > 0) this.selection.add(this.deferred.splice(0));
    const { job } = this;
    const finish = (): void => {
      if (job !== this.job) return;
      this.table.remove((row) => row.stage === 'planned' && row.job !== job);
      this.selection.dropFinishedRoots(scope.paths);
      this.enter('idle');
    };
    const scope = this.selection.plannedScope();
    if (scope.paths.length === 0) return finish();

    const roots = new Set(scope.paths);
    this.dryRun = startJobInThread({ ...scope, ...this.choices, origin: 'window', dryRun: true }, (event) => {
      if (job !== this.job || event.type !== 'items') return;
      for (const result of event.results) {
        if (this.table.withSource(result.source)?.stage !== 'settled')
          this.table.put(result, 'planned', job, roots);
      }
      this.changed.emit(undefined);
    });
    this.dryRun.done.then(finish, (error: unknown) => {
      if (job !== this.job) return;
      this.report(error);
      this.enter('idle');
    });
    this.enter('planning');
  }

  private convert(batch: Batch, rows: Row[]): void {
    this.stopPlanning();
    this.remember(batch);
    const { job } = this;
    const roots = new Set(batch.paths);
    const stages = rows.map(({ stage }) => stage);
    for (const row of rows) row.stage = 'queued';

    const meter = new ProgressMeter((source) => {
      const result = this.table.withSource(source)?.result;
      return result ? result.dataBytes + result.resourceBytes : 0;
    });
    const onEvent = (event: JobEvent): void => {
      meter.record(event);
      if (event.type === 'items') {
        for (const result of event.results) this.table.settle(result, job, roots);
      } else if (event.type === 'progress') {
        const row = this.table.withSource(event.source);
        if (row?.stage === 'queued') row.fraction = event.fraction;
      }
      this.changed.emit(undefined);
    };
    const handle = startJobInThread({ ...batch, origin: 'window', checksums: true }, onEvent);
    const conversion: Conversion = { handle, meter };
    this.conversion = conversion;
    this.enter('converting');

    const finish = (summary: JobSummary | undefined): void => {
      this.conversion = undefined;
      if (!conversion.suspended) this.remember(null);
      // A row that the job never reached goes back to what it was.
      rows.forEach((row, index) => {
        if (row.stage === 'queued') Object.assign(row, { stage: stages[index], fraction: undefined });
      });
      if (summary?.batch) this.undoable.push({ batch: summary.batch, job });
      if (summary && summary.total > 0) this.selection.dropFinishedRoots(batch.paths);
      if (conversion.suspended) this.enter('idle');
      else this.plan();
      if (summary) this.batchEnded.emit(summary);
    };
    handle.done.then(finish, (error: unknown) => {
      this.report(error);
      finish(undefined);
    });
  }
}
