import { setTimeout as sleep } from 'node:timers/promises';
import type { ItemResult, JobSummary } from '../../shared/model/job';
import type { WatchSpec } from '../../shared/watch/rule';
import { plainStatus, type RuleStatus } from '../../shared/watch/status';
import { toFailure } from '../engine/failure';
import { ActivityLog } from './activity';
import { Arrivals } from './arrivals';
import { ChangeFinder } from './change-finder';
import { PathFilter } from './filter';
import { FolderCheck } from './folder-check';
import { ledgerPath } from './ledger-path';
import { Ledger } from './rule-ledger';
import { withRealPaths } from './rule-paths';
import { Round } from './round';
import { announce, RefusedError } from './running';
import { Pacer, type Timing, TIMING } from './timing';
import { Undos } from './undos';
import type { RuleContext } from './rule-context';

/** Events that come this close together are handled in one look. */
const DEBOUNCE_MS = 40;
/** Files that come this close together belong to one drop. */
const SAME_DROP_MS = 300;

const OUT_OF_WATCHES =
  process.platform === 'linux'
    ? 'The system has run out of watches, so this folder is polled instead. Raise fs.inotify.max_user_watches or max_user_instances to avoid that.'
    : 'The system has run out of watches, so this folder is polled instead.';

export type WatchEvent =
  | { type: 'status'; status: RuleStatus }
  /** Said once for each change: offline, back again, polling. */
  | { type: 'note'; text: string; isTrouble: boolean }
  | { type: 'items'; results: ItemResult[] }
  /** Follows the items of one job. */
  | { type: 'batch'; summary: JobSummary };

export interface Watcher {
  /** Cancels the batch at work, whose remaining files are taken up again on resuming. */
  setPaused(paused: boolean): void;
  /** Tries the failed files again. */
  retry(): void;
  /** Stops waiting for a missing disk, and goes on with whatever is at the rule's folders now. */
  giveUpDisks?(): void;
  /** Resolves once the item at work is rolled back. */
  stop(): Promise<void>;
}

/** Runs one rule. It blocks its thread while it scans and plans, so the app gives each one a thread. */
export class FolderWatcher implements Watcher {
  private readonly activity = new ActivityLog();
  private readonly review = new Pacer();
  private readonly finished: Promise<void>;
  private ledger: Ledger | undefined;
  /** Missing while the rule is offline or stopped. */
  private online: { context: RuleContext; finder: ChangeFinder } | undefined;
  private round: Round | undefined;
  private withdraw: (() => void) | undefined;
  private condition: Pick<RuleStatus, 'state' | 'reason' | 'awaitsDisk' | 'fallback' | 'progress'> = {
    state: 'starting',
  };
  private published = '';
  private readonly folders: FolderCheck;
  private isPaused = false;
  private isStopping = false;
  private isAwake = false;
  private wakeUp: (() => void) | undefined;

  constructor(
    private readonly spec: WatchSpec,
    private readonly onEvent: (event: WatchEvent) => void,
    private readonly timing: Timing = TIMING,
  ) {
    this.folders = new FolderCheck(spec);
    this.finished = this.run();
  }

  setPaused(paused: boolean): void {
    this.isPaused = paused;
    if (paused) this.round?.cancel();
    this.wake();
  }

  retry(): void {
    this.online?.context.arrivals.retryFailed();
    this.wake();
  }

  giveUpDisks(): void {
    this.folders.giveUpDisks();
    this.wake();
  }

  stop(): Promise<void> {
    this.isStopping = true;
    this.round?.cancel();
    this.wake();
    return this.finished;
  }

  private async run(): Promise<void> {
    // The caller may want to pause it before its first step.
    await Promise.resolve();
    while (!this.isStopping) {
      let pause: number;
      try {
        pause = await this.step();
      } catch (error) {
        const { message, advice } = toFailure(error);
        this.leave('stopped', error instanceof RefusedError ? error.message : `${message} ${advice}`);
        pause = this.timing.retry;
      }
      this.publish();
      await this.rest(pause);
    }
    this.closeFolders();
    this.withdraw?.();
  }

  /** Returns how long nothing more needs doing. */
  private async step(): Promise<number> {
    const { timing } = this;
    this.withdraw ??= announce(this.spec);
    const ledger = (this.ledger ??= this.openLedger());
    const { offline, moves } = this.folders.run(ledger);
    for (const move of moves) this.note(move, false);
    if (moves.length > 0) this.closeFolders();
    if (offline) {
      this.leave('offline', offline.reason);
      if (offline.awaitsDisk) this.condition.awaitsDisk = true;
      return timing.poll;
    }
    const { context, finder } = (this.online ??= this.comeOnline(ledger));
    await finder.look();
    if (performance.now() >= this.review.due)
      this.review.run(timing.poll, () => this.activity.review(context.undos.refresh()));
    ledger.save();
    this.condition.state = this.isPaused ? 'paused' : 'watching';
    if (this.isPaused) return timing.poll;

    const { arrivals } = context;
    const now = performance.now();
    const next = arrivals.nextDue();
    if (next > now) return Math.min(next - now, timing.poll);
    if (arrivals.nextDue(now) - now < SAME_DROP_MS && now - next < timing.gather) return DEBOUNCE_MS;
    const due = arrivals.takeDue(now);
    if (due.length > 0) await this.convert(context, due);
    return 0;
  }

  private closeFolders(): void {
    this.online?.finder.close();
    this.online = undefined;
  }

  private openLedger(): Ledger {
    const ledger = new Ledger(ledgerPath(this.spec)).begin(this.spec.since);
    this.activity.restore(ledger);
    const kept = ledger.setAsideIfDamaged();
    if (kept)
      this.note(
        `The list of finished work was damaged, so some files are checked again. It is kept as ${kept}.`,
      );
    return ledger;
  }

  private comeOnline(ledger: Ledger): { context: RuleContext; finder: ChangeFinder } {
    if (this.condition.state === 'offline') this.note('Back online.', false);
    this.condition = { state: 'starting' };
    const spec = withRealPaths(this.spec);
    const { timing } = this;
    const context = {
      spec,
      timing,
      ledger,
      filter: new PathFilter(spec),
      arrivals: new Arrivals(ledger, timing.settle),
      undos: new Undos(spec.folder, ledger),
    };
    const finder = new ChangeFinder(context, {
      wake: () => this.wake(),
      ranOutOfWatches: () => {
        this.condition.fallback = OUT_OF_WATCHES;
        this.note(OUT_OF_WATCHES);
        this.wake();
      },
    });
    return { context, finder };
  }

  private leave(state: 'offline' | 'stopped', reason: string): void {
    this.closeFolders();
    if (state === 'offline' && this.condition.state !== state) this.note(`Offline: ${reason}`);
    this.condition = { state, reason };
  }

  private async convert(context: RuleContext, due: string[]): Promise<void> {
    this.round = new Round(context, {
      started: (total) => {
        Object.assign(this.condition, { state: 'converting', progress: { done: 0, total } });
        this.publish();
      },
      leftUndone: (records) => this.activity.addRecords(records),
      advanced: (count, results) => {
        if (this.condition.progress) this.condition.progress.done += count;
        this.activity.addResults(results);
        if (results.length > 0) this.onEvent({ type: 'items', results });
        this.publish();
      },
    });
    try {
      const summary = await this.round.run(due);
      if (summary) this.onEvent({ type: 'batch', summary });
      context.ledger.save();
    } finally {
      this.round = undefined;
      this.folders.reset();
      Object.assign(this.condition, { state: this.isPaused ? 'paused' : 'watching', progress: undefined });
    }
  }

  private note(text: string, isTrouble = true): void {
    this.activity.note(text);
    this.onEvent({ type: 'note', text, isTrouble });
  }

  private publish(): void {
    const status: RuleStatus = {
      ...plainStatus(this.condition.state),
      ...structuredClone(this.condition),
      ...this.online?.context.arrivals.describe(),
      activity: this.activity.entries,
    };
    const text = JSON.stringify(status);
    if (text === this.published) return;
    this.published = text;
    this.onEvent({ type: 'status', status });
  }

  private wake(): void {
    this.isAwake = true;
    this.wakeUp?.();
  }

  private async rest(milliseconds: number): Promise<void> {
    if (!this.isAwake) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, milliseconds);
        this.wakeUp = () => {
          clearTimeout(timer);
          resolve();
        };
      });
      this.wakeUp = undefined;
    }
    if (this.isAwake && !this.isStopping) await sleep(DEBOUNCE_MS);
    this.isAwake = false;
  }
}
