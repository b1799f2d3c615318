import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type {
  Ending,
  ListChoices,
  ListStatus,
  QueuePhase,
  StartRequest,
} from '../../../shared/ipc/queue-channels';
import { type Failure, TwoforkError } from '../../../shared/model/errors';
import type { UndoResult } from '../../../shared/model/history';
import type { JobSummary, PlanHandle } from '../../../shared/model/job';
import { kindOf } from '../../../shared/model/job-kinds';
import { toFailure } from '../../engine/failure';
import { readBatch } from '../../engine/history/batches/batch';
import { historyInThread } from '../../engine/in-thread';
import { PAYLOAD } from '../../engine/manifest/bag';
import { statIfReachable } from '../../platform/files';
import { createSignal } from '../signal';
import { endingOf } from './ending';
import { Conversion, DryRun, type JobContext } from './jobs';
import { type Choices, choicesOf, jobChoices, type SavedChoices } from './list-choices';
import { isAtWork, listStatus } from './list-status';
import { isFolder, Proofs, proofsAmong } from './proofs';
import { Resumption } from './resumption';
import { type Row, RowTable } from './row-table';
import type { Batch } from './running-batch';
import { rootsOf, Selection } from './selection';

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
  private planFailure: Failure | undefined;
  /** The manifests of the replace that is under way. */
  private manifests: Proofs | undefined;
  /** The bags and manifests that were dropped. */
  dropped: Proofs | undefined;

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

  private get jobChoices(): ReturnType<typeof jobChoices> {
    return jobChoices(this.choices, this.selection.first);
  }

  status(): ListStatus {
    const { options, destination } = this.jobChoices;
    const known = {
      options,
      destination,
      planFailure: this.planFailure,
      dropped: this.dropped && { proofs: this.dropped.all, compared: this.dropped.count },
      phase: this.phase,
      revision: this.lastJob,
      hasChosen: this.choices.hasChosen,
      action: this.choices.action,
      cleaning: this.choices.cleaning,
      interruptedAction: this.resumption.offered?.action,
      extraOptions: this.choices.extraOptions,
      ending: this.ending,
      found: this.manifests?.count ?? this.dryRun?.found ?? 0,
      progress: this.conversion?.meter.read(),
      deferred: this.deferred.length,
      interrupted: this.resumption.offered?.paths,
    };
    return listStatus(known, this.table, this.selection, this.undoable.length > 0);
  }

  /** The saved choices have changed. Finished rows stay as they are. */
  setChoices({ options, destination }: SavedChoices): void {
    if (isDeepStrictEqual({ options, destination }, this.choices.saved)) return;
    const hasChosen = this.choices.hasChosen || options.to !== this.choices.saved.options.to;
    this.choices = { ...this.choices, hasChosen, saved: { options, destination } };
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

  /** Bags and manifests are verified, and anything else is listed. */
  add(paths: string[]): void {
    const proofs = proofsAmong(paths);
    if (proofs.length === 0) return this.list(paths);
    this.dropped?.cancel();
    this.dropped = new Proofs(proofs, () => this.changed.emit(undefined));
    void this.dropped.verify();
    this.changed.emit(undefined);
  }

  closeProofs(listsBags: boolean): void {
    const bags = this.dropped?.all.flatMap(({ path, isBag }) => (isBag ? path : [])) ?? [];
    this.dropped?.cancel();
    this.dropped = undefined;
    if (listsBags) this.list(bags.map((bag) => join(bag, PAYLOAD)));
    else this.changed.emit(undefined);
  }

  private list(paths: string[]): void {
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

  /** Runs a job that changes listed files where they lie. Undo takes its batch back. */
  async changeFiles(rows: readonly Row[], run: () => Promise<JobSummary>): Promise<JobSummary> {
    if (this.isBusy) throw busyError('Try again');
    const { job } = this.nextJob();
    this.enter('changing');
    try {
      const summary = await run();
      if (summary.batch) this.undoable.push({ batch: summary.batch, job });
      return summary;
    } finally {
      this.phase = 'idle';
      this.replan(rows);
    }
  }

  /** The added folders that these rows lie in. Empty if a file was added by itself, since a manifest is of a folder. */
  foldersToRecord(which: StartRequest['rows']): string[] {
    const roots = rootsOf(this.table.chosen(which));
    return roots.every(isFolder) ? roots : [];
  }

  /** Waits for the plan under way. False if another job has begun meanwhile. */
  async whenPlanned(): Promise<boolean> {
    const { lastJob } = this;
    await this.dryRun?.done.catch(() => {});
    return lastJob === this.lastJob;
  }

  /** With `manifestsIn`, a manifest of each added folder is saved there first, and verified afterwards. */
  async start(
    { rows: which, revision = this.lastJob, ...overrides }: StartRequest,
    manifestsIn?: string,
  ): Promise<void> {
    if (!(await this.whenPlanned()) || this.isBusy || revision !== this.lastJob) return;
    const rows = this.table.chosen(which);
    const choices = this.jobChoices;
    const isWholePlan = which === 'planned';
    const options = { ...choices.options, ...overrides };
    // Consent to a loss or a removal covers the files that the user was shown, and none that has come since.
    const needsConsent =
      kindOf(choices).removesOnly || (options.allowLoss && choices.destination.mode === 'replace');
    const scope = isWholePlan && !needsConsent ? this.selection.plannedScope() : this.selection.scopeOf(rows);
    if (scope.paths.length === 0) return;
    if (manifestsIn && !(await this.record(this.foldersToRecord(which), manifestsIn, options))) return;
    const except = [...scope.except, ...(this.manifests?.all.map(({ path }) => path) ?? [])];
    const plan = isWholePlan ? this.dryRun?.takePlan() : undefined;
    this.convert({ ...scope, except, ...choices, options }, rows, isWholePlan, plan);
  }

  /** False if that failed or was cancelled, and so nothing may be replaced. */
  private async record(folders: string[], place: string, options: Batch['options']): Promise<boolean> {
    const manifests = (this.manifests = new Proofs([], () => this.changed.emit(undefined)));
    this.enter('recording');
    const isSaved = await manifests.record(folders, place, options).then(
      () => !manifests.isCancelled,
      (error: unknown) => void (manifests.isCancelled || this.report(error)),
    );
    if (isSaved) return true;
    this.manifests = undefined;
    this.plan();
    return false;
  }

  /** A folder may have been renamed, or have become one file, such as a zip. */
  private async verifyReplaced(manifests: Proofs): Promise<void> {
    for (const proof of manifests.all) {
      const row = proof.folder === undefined ? undefined : this.table.withSource(proof.folder);
      const output = row?.stage === 'settled' ? row.result.outputs[0] : undefined;
      if (output && !statIfReachable(proof.folder ?? '')) proof.folder = output;
    }
    this.enter('verifying');
    await manifests.verify();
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
    this.manifests?.cancel();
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
    this.planFailure = undefined;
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

    const dryRun = (this.dryRun = new DryRun({ ...scope, ...this.jobChoices }, context));
    this.enter('planning');
    dryRun.done.then(
      (isWhole) => isWhole && finish(),
      (error: unknown) => {
        if (dryRun !== this.dryRun) return;
        this.stopPlanning();
        this.planFailure = toFailure(error);
        this.table.remove(({ stage }) => stage === 'planned');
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
    const finish = async (summary?: JobSummary): Promise<void> => {
      this.conversion = undefined;
      if (summary?.batch) this.undoable.push({ batch: summary.batch, job: context.job });
      // What a job had not reached when it was cancelled during its scan stays in the plan.
      if (isWholePlan && summary && summary.total > 0 && conversion.sawAll) this.selection.close();
      const settled = this.table.unsorted.filter(({ job }) => job === context.job);
      if (conversion.isSuspended) {
        this.resumption.keepRest(batch, settled);
        this.manifests = undefined;
        return this.enter('idle');
      }
      this.resumption.keep(null);
      if (summary && this.manifests?.isCancelled === false) await this.verifyReplaced(this.manifests);
      this.ending = summary && { ...endingOf(batch, summary, settled), proofs: this.manifests?.all };
      this.manifests = undefined;
      this.plan();
      if (summary) this.batchEnded.emit({ ...summary, action: batch.action });
    };
    void conversion.done.then(finish, (error: unknown) => {
      this.report(error);
      return finish();
    });
  }
}
