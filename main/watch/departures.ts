import { dirname } from 'node:path';
import { isWithin } from '../engine/paths';
import { statIfPresent } from '../platform/files';
import { type Finished, type Ledger, mainInputOf, marksOf } from './rule-ledger';
import type { Mark } from './stamps';
import { TIMING } from './timing';

/** A cleaned header is remembered for this long, so that the activity still lists it after a restart. */
const CLEANED_KEPT_MS = 30 * 24 * 3_600_000;

function isGone(path: string): boolean {
  try {
    return !statIfPresent(path);
  } catch {
    return false;
  }
}

function isInPlace({ inputs }: Finished): boolean {
  return inputs.some(({ identity }) => identity !== undefined);
}

function wasCleanedLately(record: Finished): boolean {
  const { outputs, writtenAt = 0 } = record;
  return isInPlace(record) && outputs.length === 0 && Date.now() - writtenAt < CLEANED_KEPT_MS;
}

/** What a conversion in place leaves in the folder is its output. A header often outlives its data file. */
function signsOf(record: Finished): Mark[] {
  if (isInPlace(record)) return marksOf(record);
  const main = mainInputOf(record);
  return main ? [main] : [];
}

/**
 * Follows the items that leave the watched folder. Some programs save by deleting a file and writing it
 * again, so an item counts as departed only after a moment. Much later it is forgotten.
 */
export class Departures {
  private readonly missingSince = new Map<string, number>();

  constructor(
    private readonly folder: string,
    private readonly ledger: Ledger,
    private readonly departAfter = TIMING.depart,
  ) {}

  /** After an event for this path. */
  check(path: string): void {
    for (const record of this.ledger.madeFrom(path)) this.review(record);
  }

  /** After a scan that met these paths, of all the tree or only of some of its folders. */
  checkAllBut(seen: ReadonlySet<string>, folders?: ReadonlySet<string>): void {
    for (const record of [...this.ledger.all()]) {
      const signs = signsOf(record);
      if (signs.some(({ path }) => seen.has(path))) this.noteReturn(record);
      else if (!folders || signs.some(({ path }) => folders.has(dirname(path)))) this.review(record);
    }
  }

  /** Writes down what has departed, so that it is still known after a restart. */
  recordDeparted(): void {
    for (const source of this.missingSince.keys()) {
      const record = this.ledger.get(source);
      if (record) this.recordIfDeparted(record);
    }
  }

  forgetMissingBefore(time: number): void {
    for (const [source, since] of this.missingSince) {
      if (since > time) continue;
      const record = this.ledger.get(source);
      if (record && this.areGone([...signsOf(record), ...record.inputs])) this.ledger.forget(source);
      this.missingSince.delete(source);
    }
  }

  private review(record: Finished): void {
    if (wasCleanedLately(record)) return;
    if (!this.areGone(signsOf(record))) this.noteReturn(record);
    else if (!this.missingSince.has(record.source)) this.missingSince.set(record.source, performance.now());
  }

  private noteReturn(record: Finished): void {
    this.recordIfDeparted(record);
    this.missingSince.delete(record.source);
  }

  private recordIfDeparted(record: Finished): void {
    const since = this.missingSince.get(record.source);
    if (since === undefined || record.departed || isInPlace(record)) return;
    if (performance.now() - since >= this.departAfter) this.ledger.record({ ...record, departed: true });
  }

  private areGone(marks: readonly Mark[]): boolean {
    return marks.every(({ path }) => !isWithin(path, this.folder) || isGone(path));
  }
}
