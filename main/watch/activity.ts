import { isDoneBefore } from '../../shared/ipc/queue-rows';
import type { ItemResult } from '../../shared/model/job';
import type { Activity, Outcome } from '../../shared/watch/status';
import { statIfReachable } from '../platform/files';
import type { Finished, Ledger } from './rule-ledger';
import type { Undos } from './undos';
import { isWritten } from './watch-job';

export { isWritten };

const KEPT = 50;

function outcomeOf(item: ItemResult): Outcome | undefined {
  if (isWritten(item)) return 'written';
  if (item.status === 'skipped') return 'skipped';
  return isDoneBefore(item) ? 'present' : undefined;
}

/** What the ledger keeps so that an item's line outlasts a restart. */
export function lineOf(item: ItemResult): Pick<Finished, 'outcome' | 'notices'> {
  const notices = item.notices.map(({ message }) => message);
  return { outcome: outcomeOf(item), notices: notices.length > 0 ? notices : undefined };
}

/** The lines that a rule shows as its activity, newest first. */
export class ActivityLog {
  entries: Activity[] = [];

  /** Rebuilds the lines from the ledger after a restart. */
  restore(ledger: Ledger): void {
    this.addRecords([...ledger.all()]);
  }

  note(text: string): void {
    this.add([{ kind: 'note', at: Date.now(), text }]);
  }

  addResults(results: readonly ItemResult[]): void {
    this.addRecords(
      results.map((item) => ({
        source: item.source,
        outputs: item.outputs.map((path) => ({ path })),
        at: Date.now(),
        ...lineOf(item),
      })),
    );
  }

  addRecords(
    records: readonly (Omit<Finished, 'inputs' | 'outputs'> & { outputs: { path: string }[] })[],
  ): void {
    const lines = records.flatMap((record): Activity[] => {
      // Ledgers before version 3 noted only when something was written.
      const {
        source,
        writtenAt,
        at = writtenAt,
        outcome = writtenAt ? 'written' : undefined,
        notices = [],
      } = record;
      if (at === undefined || !outcome) return [];
      return [
        { kind: 'written', at, source, outcome, notices, outputs: record.outputs.map(({ path }) => path) },
      ];
    });
    this.add(lines.slice(-KEPT));
  }

  /** Updates the outcome of each line whose output has since been undone, moved, deleted or put back. */
  review(undos: Undos): void {
    this.entries = this.entries.map((line) => {
      if (line.kind === 'note' || line.outcome === 'skipped' || line.outcome === 'undone') return line;
      if (undos.wasUndoneAfter(line.source, line.at)) return { ...line, outcome: 'undone' };
      const isThere = line.outputs.slice(0, 1).every(statIfReachable);
      return { ...line, outcome: !isThere ? 'gone' : line.outcome === 'gone' ? 'present' : line.outcome };
    });
  }

  private add(oldestFirst: Activity[]): void {
    // The line of an undone item takes the place of the line that says it was converted.
    const undone = new Set(
      oldestFirst.flatMap((each) => (each.kind !== 'note' && each.outcome === 'undone' ? each.source : [])),
    );
    const earlier = this.entries.filter((each) => each.kind === 'note' || !undone.has(each.source));
    this.entries = [...oldestFirst.reverse(), ...earlier].slice(0, KEPT);
  }
}
