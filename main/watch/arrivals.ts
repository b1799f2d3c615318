import type { Stats } from 'node:fs';
import type { Failure } from '../../shared/model/errors';
import type { RuleStatus, WaitReason } from '../../shared/watch/status';
import type { Ledger } from './rule-ledger';
import { stampOf } from './stamps';
import { statIfReachable } from '../platform/files';

const SAMPLE_SIZE = 50;

export interface Arrival {
  stamp: string;
  /** When it was first seen with this stamp, by `performance.now()`. */
  since: number;
  /** When to consider it next. Infinity leaves it until it changes. */
  due: number;
  /** Missing for a file that has failed or is of no interest. */
  reason?: WaitReason;
  failure?: Failure;
  /** With `failure`: every item in the file that failed, by its source. A container can have many. */
  failedItems?: Map<string, Failure>;
  attempts: number;
}

/** The new and changed files that the rule has still to deal with, and when to look at each next. */
export class Arrivals {
  private readonly pending = new Map<string, Arrival>();
  /** When any file last changed. */
  lastChange = -Infinity;

  constructor(
    private readonly ledger: Ledger,
    public settleTime: number,
  ) {}

  get(path: string): Arrival | undefined {
    return this.pending.get(path);
  }

  /** Notes how a file is now. Undefined when it is gone or finished. */
  observe(path: string, stats: Stats | undefined = statIfReachable(path)): Arrival | undefined {
    const stamp = stats && stampOf(path, stats);
    if (stamp === undefined || this.ledger.covers(path, stamp)) {
      this.pending.delete(path);
      return undefined;
    }
    const known = this.pending.get(path);
    if (known?.stamp === stamp) return known;
    const since = performance.now();
    const arrival: Arrival = { stamp, since, due: since + this.settleTime, reason: 'settling', attempts: 0 };
    this.pending.set(path, arrival);
    this.lastChange = since;
    return arrival;
  }

  /** Drops the files that are gone or finished, among those that no timer will come back to. */
  reviewParked(): void {
    for (const [path, { due }] of this.pending) if (due === Infinity) this.observe(path);
  }

  /** The paths whose time has come and which have not changed in the meantime. */
  takeDue(now: number): string[] {
    return [...this.pending].flatMap(([path, arrival]) =>
      arrival.due <= now && this.observe(path) === arrival ? [path] : [],
    );
  }

  nextDue(after = -Infinity): number {
    let next = Infinity;
    for (const { due } of this.pending.values()) if (due > after) next = Math.min(next, due);
    return next;
  }

  hold(path: string, due: number, reason?: WaitReason): void {
    const arrival = this.pending.get(path);
    if (arrival) Object.assign(arrival, { due, reason, failure: undefined });
  }

  retryFailed(): void {
    this.ledger.reopen([...this.ledger.all()].filter(({ damage }) => damage));
    for (const arrival of this.pending.values()) {
      if (arrival.failure)
        Object.assign(arrival, { due: 0, reason: 'settling', failure: undefined, attempts: 0 });
    }
  }

  describe(): Pick<RuleStatus, 'waiting' | 'failed'> {
    const waiting: RuleStatus['waiting'] = { count: 0, first: [] };
    const failed: RuleStatus['failed'] = { count: 0, first: [] };
    for (const [path, { reason, failure, failedItems }] of this.pending) {
      for (const [source, cause] of failure ? (failedItems ?? [[path, failure] as const]) : [])
        if (failed.count++ < SAMPLE_SIZE) failed.first.push({ path: source, failure: cause });
      if (reason && waiting.count++ < SAMPLE_SIZE) waiting.first.push({ path, reason });
    }
    return { waiting, failed };
  }
}
