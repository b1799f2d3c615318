// Items are staged one by one, and then committed together, so that they share each flush.
import type { Notice } from '../../../shared/model/job';
import { removeIfPresent } from '../../platform/files';
import type { Stored } from '../../stores/read';
import { commit } from '../commit/commit';
import { keptBytesOf } from '../commit/journal/entry';
import type { Transaction } from '../commit/transaction';
import { failureWhile, toFailure } from '../failure';
import type { Session } from '../plan/session';
import { CANCELLED, type ChunkResult, failed, type Outcome } from '../plan/task';

/** What an item leaves for the commit, or to be cleared up. It is filled in as the work goes on. */
export interface Staged {
  temporaries: string[];
  /** They are reported even if it fails. */
  notices?: Notice[];
  /** Missing when nothing is to change. */
  transaction?: Transaction;
  /** A source whose forks the commit still has to read. */
  source?: Pick<Stored, 'close'>;
  /** They run once the transaction is committed. */
  afterwards?: (() => Notice[])[];
}

/** Changes nothing but temporary files. Returns how the item ends once it is committed. */
export type Stager = (staged: Staged) => Outcome | Promise<Outcome>;

/** Returns false when some could not be removed. They stay listed. */
export function discard({ temporaries }: Pick<Staged, 'temporaries'>): boolean {
  try {
    temporaries.forEach(removeIfPresent);
    temporaries.length = 0;
    return true;
  } catch {
    return false;
  }
}

function finish(outcome: Outcome, { afterwards = [] }: Staged): void {
  for (const run of afterwards) {
    try {
      outcome.notices = [...(outcome.notices ?? []), ...run()];
    } catch (error) {
      const message = `Its creation date and lock could not be set. ${toFailure(error).message}`;
      outcome.notices = [...(outcome.notices ?? []), { code: 'note', message }];
    }
  }
}

/** `folders` are those in which temporary files will be made. `sequence` orders the chunk in its batch, for undo. */
export async function stageAndCommit(
  stagers: Stager[],
  folders: string[],
  sequence: number,
  session: Session,
): Promise<ChunkResult> {
  const outcomes: Outcome[] = [];
  const result: ChunkResult = { outcomes, committed: 0, keptBytes: 0, unresolved: false };
  const all: Staged[] = [];
  let announced = false;
  for (const stage of stagers) {
    if (session.control.needsBreath) await session.control.breathe();
    const staged: Staged = { temporaries: [], notices: undefined, transaction: undefined };
    all.push(staged);
    try {
      session.cancelIfDiskGone();
      session.control.checkpoint();
      if (!announced) session.journal?.append({ type: 'staging', folders });
      announced = true;
      outcomes.push(await stage(staged));
    } catch (error) {
      staged.transaction = undefined;
      outcomes.push(
        failed(
          failureWhile(announced ? 'write the output' : 'record it in the history', error),
          staged.notices,
        ),
      );
    }
    if (!staged.transaction && !discard(staged)) result.unresolved = true;
  }
  if (session.cancelIfDiskGone()) {
    // Recovery removes the temporary files on that disk. One that was made as it went is under its mount point.
    for (const staged of all) {
      staged.source?.close();
      discard(staged);
    }
    return { ...result, outcomes: all.map(() => CANCELLED), unresolved: announced };
  }

  const transactions = all.flatMap(({ transaction }) => transaction ?? []);
  const { failures, unresolved } = commit(transactions, sequence, session);
  all.forEach((staged, at) => {
    const { transaction, source } = staged;
    source?.close();
    if (!transaction) return;
    const failure = failures.get(transaction);
    if (unresolved.has(transaction) || (failure && !discard(staged))) result.unresolved = true;
    if (failure) return void (outcomes[at] = failed(failure));
    if (!transaction.entry.minor) result.committed++;
    result.keptBytes += keptBytesOf(transaction.entry);
    finish(outcomes[at] as Outcome, staged);
  });
  return result;
}
