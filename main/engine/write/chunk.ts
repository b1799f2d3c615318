// A chunk is the unit that a thread takes: its items are staged, then committed together.

import { commit } from '../commit/commit';
import { keptBytesOf } from '../commit/journal/entry';
import { failureWhile, toFailure } from '../failure';
import { HardLinks } from '../plan/growth';
import { CANCELLED, type ChunkResult, failed, type Task } from '../plan/task';
import type { Session } from '../session';
import { prepareLink } from './link';
import { prepareItem } from './prepare';
import { discard, type Cleanup, type Prepared } from './prepared';

export type Preparer = (cleanup: Cleanup) => Prepared | Promise<Prepared>;

/** `folders` are those in which temporary files will be made. */
export async function runPreparers(
  preparers: Preparer[],
  folders: string[],
  sequence: number,
  session: Session,
): Promise<ChunkResult> {
  const result: ChunkResult = { outcomes: [], committed: 0, keptBytes: 0, unresolved: false };
  const work: (Prepared & { cleanup: Cleanup })[] = [];
  let announced = false;
  for (const prepare of preparers) {
    if (session.control.needsBreath) await session.control.breathe();
    const cleanup: Cleanup = { temporaries: [], open: [], notices: undefined };
    let action = 'record it in the history';
    try {
      session.cancelIfDiskGone();
      session.control.checkpoint();
      if (!announced) session.journal?.append({ type: 'staging', folders });
      announced = true;
      action = 'write the output';
      const { outcome, transaction, afterwards } = await prepare(cleanup);
      work.push({ outcome, transaction, afterwards, cleanup });
    } catch (error) {
      if (!discard(cleanup)) result.unresolved = true;
      work.push({ outcome: failed(failureWhile(action, error), cleanup.notices), cleanup });
    }
  }
  if (session.cancelIfDiskGone()) {
    // Recovery removes the temporary files on that disk. One that was made as it went is under its mount point.
    for (const { cleanup } of work) {
      cleanup.open.forEach((source) => source.close());
      discard(cleanup);
    }
    return { ...result, outcomes: work.map(() => CANCELLED), unresolved: announced };
  }

  const { failures, unresolved } = commit(
    work.flatMap(({ transaction }) => transaction ?? []),
    sequence,
    session,
  );
  work.forEach(({ outcome, transaction, afterwards, cleanup }) => {
    cleanup.open.forEach((source) => source.close());
    const failure = transaction && failures.get(transaction);
    if (transaction && unresolved.has(transaction)) result.unresolved = true;
    else if (failure && !discard(cleanup)) result.unresolved = true;
    result.outcomes.push(failure ? failed(failure) : outcome);
    if (!transaction || failure) return;
    if (!transaction.entry.minor) result.committed++;
    result.keptBytes += keptBytesOf(transaction.entry);
    try {
      afterwards?.();
    } catch (error) {
      const message = `Its creation date and lock could not be set. ${toFailure(error).message}`;
      (outcome.notices ??= []).push({ code: 'note', message });
    }
  });
  return result;
}

export function runChunk(tasks: Task[], sequence: number, session: Session): Promise<ChunkResult> {
  const hardLinks = new HardLinks();
  const preparers = tasks.map(
    (task): Preparer =>
      (cleanup) =>
        task.kind === 'link'
          ? prepareLink(task, session, cleanup)
          : prepareItem(task, session, cleanup, hardLinks),
  );
  return runPreparers(preparers, [...new Set(tasks.map(({ folder }) => folder.path))], sequence, session);
}
