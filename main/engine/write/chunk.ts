// A chunk is the unit that a thread takes: its items are staged one by one, then committed together.
import { removeIfPresent } from '../../platform/files';
import { commit } from '../commit/commit';
import { keptBytesOf } from '../commit/steps';
import { failureWhile, toFailure } from '../failure';
import { type ChunkResult, failed, type Task } from '../plan/task';
import type { Session } from '../session';
import { prepareLink } from './link';
import { prepareItem } from './prepare';
import type { Leavings, Prepared } from './prepared';

export type Preparer = (leavings: Leavings) => Prepared | Promise<Prepared>;

function discard({ temporaries }: Leavings): boolean {
  try {
    temporaries.splice(0).forEach(removeIfPresent);
    return true;
  } catch {
    return false;
  }
}

/** `folders` are those in which temporary files will be made. */
export async function runPreparers(
  preparers: Preparer[],
  folders: string[],
  sequence: number,
  session: Session,
): Promise<ChunkResult> {
  const result: ChunkResult = { outcomes: [], committed: 0, keptBytes: 0, unresolved: false };
  const work: (Prepared & { leavings: Leavings })[] = [];
  let announced = false;
  for (const prepare of preparers) {
    const leavings: Leavings = { temporaries: [], open: [] };
    let action = 'record it in the history';
    try {
      session.control.checkpoint();
      if (!announced) session.journal?.append({ type: 'staging', folders });
      announced = true;
      action = 'write the output';
      const { outcome, transaction, afterwards } = await prepare(leavings);
      work.push({ outcome, transaction, afterwards, leavings });
    } catch (error) {
      // The room that they take may be what the next item needs.
      if (!discard(leavings)) result.unresolved = true;
      work.push({ outcome: failed(failureWhile(action, error), leavings.notices), leavings });
    }
  }

  const { failures, unresolved } = commit(
    work.flatMap(({ transaction }) => transaction ?? []),
    sequence,
    session,
  );
  for (const { outcome, transaction, afterwards, leavings } of work) {
    for (const source of leavings.open) source.close();
    const failure = transaction && failures.get(transaction);
    if (transaction && unresolved.has(transaction)) result.unresolved = true;
    else if (failure && !discard(leavings)) result.unresolved = true;
    result.outcomes.push(failure ? failed(failure) : outcome);
    if (!transaction || failure) continue;
    if (!transaction.entry.minor) result.committed++;
    result.keptBytes += keptBytesOf(transaction.entry);
    try {
      afterwards?.();
    } catch (error) {
      const message = `Its creation date and lock could not be set. ${toFailure(error).message}`;
      (outcome.notices ??= []).push({ code: 'note', message });
    }
  }
  return result;
}

export function runChunk(tasks: Task[], sequence: number, session: Session): Promise<ChunkResult> {
  const preparers = tasks.map(
    (task): Preparer =>
      (leavings) =>
        (task.kind === 'link' ? prepareLink : prepareItem)(task, session, leavings),
  );
  return runPreparers(preparers, [...new Set(tasks.map(({ folder }) => folder.path))], sequence, session);
}
