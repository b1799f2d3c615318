import type { ItemResult } from '../../shared/model/job';

import { statIfReachable } from '../platform/files';
import { lineOf } from './activity';
import type { Arrival } from './arrivals';
import { currentRecord, earlierRecords, isLeftUndone } from './earlier-work';
import type { Part } from './holds';
import { type Finished, unfinished } from './rule-ledger';
import { mayPass, scheduleRetry } from './retries';
import { currentStamp, fileIdOf, identityOf, type Mark, stampOf } from './stamps';
import { isWritten, mainPartOf, partsOf } from './watch-job';
import type { RuleContext } from './rule-context';

/** Records one round's results in the ledger, with each file's stamp from before the round read it. */
export class Bookkeeper {
  /** Each part as it was before the job read it. A change from then on makes it arrive again. */
  private readonly before = new Map<string, Mark>();
  private readonly isInPlace: boolean;
  /** The files that have failed in this round, each with the failures that it had before. */
  private readonly failed = new Map<Arrival, Arrival['failedItems']>();

  /** The items that this round left alone, because undo had put them back. */
  readonly undone: Finished[] = [];

  constructor(private readonly context: RuleContext) {
    this.isInPlace = context.spec.destination.mode === 'replace';
  }

  /** Notes how a part is now. Empty when it is gone. */
  look(path: string): Part[] {
    const stats = statIfReachable(path);
    const arrival = this.context.arrivals.observe(path, stats);
    if (!stats) return [];

    const id = this.isInPlace ? { identity: identityOf(stats) } : { fileId: fileIdOf(stats) };
    this.before.set(path, { path, stamp: arrival?.stamp ?? stampOf(path, stats), ...id });
    return [{ path, stats, arrival }];
  }

  pathsLookedAt(): Iterable<string> {
    return this.before.keys();
  }

  /** Whether the rule has dealt with this item as it is now. A damaged one is listed as failed again. */
  isDealtWith(item: ItemResult): boolean {
    const { ledger, spec } = this.context;
    const record = currentRecord(ledger, item, (path) => this.before.get(path)?.stamp);
    if (!record?.damage) return record !== undefined;
    if (spec.options.salvage) return false;
    this.listFailure({ ...item, error: { code: 'damaged', ...record.damage } });
    return true;
  }

  /** What undo has put back counts as finished until it changes. */
  async withoutUndone(items: ItemResult[]): Promise<ItemResult[]> {
    const { ledger, undos } = this.context;
    if (items.length > 0) undos.refresh();
    return items.filter((item) => {
      if (!isLeftUndone(this.context, item)) return true;
      const earlier = ledger.get(item.source);
      const outputs = earlier?.outputs.filter(({ path }) => !this.before.has(path)) ?? [];
      const line = this.isInPlace ? { outcome: 'undone' as const } : earlier;
      const record = {
        ...line,
        source: item.source,
        inputs: this.marksBefore(partsOf(item)),
        outputs,
        at: Date.now(),
      };
      ledger.record(record);
      if (this.isInPlace) this.undone.push(record);
      return false;
    });
  }

  record(item: ItemResult, isFinished: (path: string) => boolean): void {
    const { ledger } = this.context;
    // A skipped item's outputs are files that were there already, so the rule must never replace them.
    const own =
      item.status === 'skipped'
        ? []
        : item.outputs.filter((path) => isWritten(item) || !this.before.has(path));
    const outputs = own.flatMap((path) => {
      const stamp = currentStamp(path);
      return stamp === undefined ? [] : [{ path, stamp }];
    });
    const inputs = this.inputsOf(item, (path) => isFinished(path) && !this.hasFailed(path));
    for (const {
      source,
      inputs: [own],
    } of earlierRecords(ledger, item)) {
      // A container's record of its own folder is no early copy of a member.
      const isContainer =
        source === mainPartOf(item) && (own?.seen ?? own?.stamp) === this.before.get(source)?.stamp;
      if (source !== item.source && !isContainer) ledger.forget(source);
    }
    ledger.record({
      source: item.source,
      inputs,
      outputs,
      writtenAt: isWritten(item) ? Date.now() : undefined,
      at: Date.now(),
      ...lineOf(item),
    });
  }

  /** Returns whether the failure should be reported. A file that has changed since is simply tried again. */
  noteFailure(item: ItemResult): boolean {
    const { source, error } = item;
    const { ledger } = this.context;
    if (error?.code === 'damaged' && mainPartOf(item) !== source) {
      const damage = { message: error.message, advice: error.advice };
      ledger.record({
        source,
        inputs: this.inputsOf(item, () => false),
        outputs: ledger.get(source)?.outputs ?? [],
        damage,
      });
    }
    return this.listFailure(item);
  }

  /** A container is one arrival, however many of its members fail. */
  private listFailure(item: ItemResult): boolean {
    const { arrivals, timing } = this.context;
    const { source, error } = item;
    const pending = partsOf(item).flatMap((path) => {
      const arrival = arrivals.observe(path);
      return arrival && arrival.stamp === this.before.get(path)?.stamp ? [arrival] : [];
    });
    const [first] = pending;
    if (!first || !error) return false;
    const isFirstInRound = !this.failed.has(first);
    if (isFirstInRound) {
      this.failed.set(first, first.failure && first.failedItems);
      first.failedItems = new Map();
    }
    if (isFirstInRound || (first.due === Infinity && mayPass(error)))
      scheduleRetry(pending, error, timing, arrivals.settleTime);
    first.failedItems?.set(source, error);
    return first.failure !== undefined && this.failed.get(first)?.get(source)?.message !== error.message;
  }

  private hasFailed(path: string): boolean {
    const arrival = this.context.arrivals.get(path);
    return arrival !== undefined && this.failed.has(arrival);
  }

  /** An unfinished file is looked at again after a restart, but only for its other items. */
  private inputsOf(item: ItemResult, isFinished: (path: string) => boolean): Mark[] {
    return this.marksBefore(partsOf(item)).map((mark) =>
      isFinished(mark.path) ? mark : { ...unfinished(mark), seen: mark.stamp },
    );
  }

  private marksBefore(paths: string[]): Mark[] {
    return paths.flatMap((path) => this.before.get(path) ?? []);
  }
}
