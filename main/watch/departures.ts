import { type Ledger, marksOf } from './ledger';
import { isWithin } from '../engine/paths';
import { statIfPresent } from '../platform/files';

function isGone(path: string): boolean {
  try {
    return !statIfPresent(path);
  } catch {
    return false;
  }
}

/**
 * Forgets the items that have left the watched folder. It waits first, because some programs save by
 * deleting a file and writing it again, and that is a change to the same source.
 */
export class Departures {
  private readonly missingSince = new Map<string, number>();

  constructor(
    private readonly folder: string,
    private readonly ledger: Ledger,
  ) {}

  /** After an event for this path. */
  check(path: string): void {
    if (this.ledger.get(path)) this.review(path);
  }

  /** After a scan that met these paths. */
  checkAllBut(seen: ReadonlySet<string>): void {
    for (const record of this.ledger.all()) {
      const isHere = marksOf(record).some(({ path }) => seen.has(path));
      if (isHere) this.missingSince.delete(record.source);
      else this.review(record.source);
    }
  }

  forgetMissingBefore(time: number): void {
    for (const [source, since] of this.missingSince) {
      if (since > time) continue;
      if (this.hasLeft(source)) this.ledger.forget(source);
      this.missingSince.delete(source);
    }
  }

  private review(source: string): void {
    if (!this.hasLeft(source)) this.missingSince.delete(source);
    else if (!this.missingSince.has(source)) this.missingSince.set(source, performance.now());
  }

  private hasLeft(source: string): boolean {
    const record = this.ledger.get(source);
    if (!record) return false;
    // What a conversion in place leaves in the folder is its output.
    const isInPlace = record.inputs.some(({ identity }) => identity !== undefined);
    return (isInPlace ? marksOf(record) : record.inputs).every(
      ({ path }) => !isWithin(path, this.folder) || isGone(path),
    );
  }
}
