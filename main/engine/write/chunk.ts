// A chunk is the unit that a thread takes: its items are staged, then committed together.

import { commit } from '../commit/commit';
import { keptBytesOf } from '../commit/steps';
import { failureWhile, toFailure } from '../failure';
import { type ChunkResult, failed, type Task } from '../plan/task';
import type { Session } from '../session';
import { ranksOf, rankWidth } from './abreast';
import { prepareLink } from './link';
import { prepareItem } from './prepare';
import { discard, type Leavings, type Prepared } from './prepared';

export type Preparer = (leavings: Leavings) => Prepared | Promise<Prepared>;

/** The preparers of one rank run abreast. `folders` are those in which temporary files will be made. */
async function runRanks(
  ranks: Preparer[][],
  folders: string[],
  sequence: number,
  session: Session,
): Promise<ChunkResult> {
  const result: ChunkResult = { outcomes: [], committed: 0, keptBytes: 0, unresolved: false };
  const work: (Prepared & { leavings: Leavings })[] = [];
  let announced = false;
  const attempt = async (prepare: Preparer): Promise<(typeof work)[number]> => {
    const leavings: Leavings = { temporaries: [], open: [], notices: undefined };
    let action = 'record it in the history';
    try {
      session.control.checkpoint();
      if (!announced) session.journal?.append({ type: 'staging', folders });
      announced = true;
      action = 'write the output';
      const { outcome, transaction, afterwards } = await prepare(leavings);
      return { outcome, transaction, afterwards, leavings };
    } catch (error) {
      if (!discard(leavings)) result.unresolved = true;
      return { outcome: failed(failureWhile(action, error), leavings.notices), leavings };
    }
  };
  for (const rank of ranks) {
    await session.control.breathe();
    session.arena.reset();
    work.push(...(await Promise.all(rank.map(attempt))));
  }

  const { failures, unresolved } = commit(
    work.flatMap(({ transaction }) => transaction ?? []),
    sequence,
    session,
  );
  work.forEach(({ outcome, transaction, afterwards, leavings }) => {
    leavings.open.forEach((source) => source.close());
    const failure = transaction && failures.get(transaction);
    if (transaction && unresolved.has(transaction)) result.unresolved = true;
    else if (failure && !discard(leavings)) result.unresolved = true;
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

export function runPreparers(
  preparers: Preparer[],
  folders: string[],
  sequence: number,
  session: Session,
): Promise<ChunkResult> {
  return runRanks(
    preparers.map((preparer) => [preparer]),
    folders,
    sequence,
    session,
  );
}

export function runChunk(tasks: Task[], sequence: number, session: Session): Promise<ChunkResult> {
  const preparerFor =
    (task: Task): Preparer =>
    (leavings) =>
      (task.kind === 'link' ? prepareLink : prepareItem)(task, session, leavings);
  const ranks = ranksOf(tasks, tasks.length > 1 ? rankWidth() : 1).map((rank) => rank.map(preparerFor));
  return runRanks(ranks, [...new Set(tasks.map(({ folder }) => folder.path))], sequence, session);
}
