// Items are staged one by one, and then committed together, so that they share each flush.
import type { Notice } from '../../../shared/model/job';
import { removeIfPresent } from '../../platform/files';
import type { Stored } from '../../stores/read';
import { commit } from '../commit/commit';
import { Committer } from '../commit/committer';
import { keptBytesOf } from '../commit/journal/entry';
import type { Transaction } from '../commit/item-transaction';
import { failureWhile, toFailure } from '../failure';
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

/** A new temporary path. It joins an item's `temporaries`, which are removed if the item fails. */
export function temporaryFor(temporaries: string[], folder: string, committer: Committer): string {
  const path = committer.temporaryPath(folder);
  temporaries.push(path);
  return path;
}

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
  session: Committer,
): Promise<ChunkResult> {
  const outcomes: Outcome[] = [];
  const all: Staged[] = [];
  let announced = false;
  let leftSome = false;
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
      staged.transaction = staged.afterwards = undefined;
      const failure = failureWhile(announced ? 'write the output' : 'record it in the history', error);
      outcomes.push(failed(failure, staged.notices));
    }
    if (!staged.transaction && !discard(staged)) leftSome = true;
  }
  if (session.cancelIfDiskGone()) {
    // Recovery removes the temporary files on that disk. One that was made as it went is under its mount point.
    for (const staged of all) {
      staged.source?.close();
      discard(staged);
    }
    return { outcomes: all.map(() => CANCELLED), committed: 0, keptBytes: 0, unresolved: announced };
  }
  const { failures, unresolved } = commit(
    all.flatMap(({ transaction }) => transaction ?? []),
    sequence,
    session,
  );
  const result = { outcomes, committed: 0, keptBytes: 0, unresolved: leftSome || unresolved.size > 0 };
  for (const [at, staged] of all.entries()) {
    const { transaction, source } = staged;
    source?.close();
    if (!transaction) continue;
    const failure = failures.get(transaction);
    if (failure) {
      outcomes[at] = failed(failure);
      if (!unresolved.has(transaction) && !discard(staged)) result.unresolved = true;
    } else {
      finish(outcomes[at] as Outcome, staged);
      if (!transaction.entry.minor) result.committed++;
      result.keptBytes += keptBytesOf(transaction.entry);
    }
  }
  return result;
}
