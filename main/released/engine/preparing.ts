// The first release's items returned what they had prepared. Today's fill in a `Staged`.
import type { Notice } from '../../../shared/model/job';
import { asReleased, Transaction } from './transaction';
import { readLinkAt } from '../../engine/plan/links';
import type { Session } from '../../engine/plan/session';
import type { ChunkResult, Outcome, Task } from '../../engine/plan/task';
import { runTask } from '../../engine/work/run-task';
import { type Staged, stageAndCommit, type Stager } from '../../engine/write/staged';
import type { Stored } from '../../stores/read';

/** @deprecated Use `Staged`. */
export interface Prepared {
  outcome: Outcome;
  transaction?: Transaction;
  afterwards?: () => void;
}

/** @deprecated Use `Staged`. */
export interface Leavings {
  temporaries: string[];
  open: Pick<Stored, 'close'>[];
  notices?: Notice[];
}

/** @deprecated Use `Stager`. */
export type Preparer = (leavings: Leavings) => Prepared | Promise<Prepared>;

/** @deprecated Use `stageAndCommit`. */
export function runPreparers(
  preparers: Preparer[],
  folders: string[],
  sequence: number,
  session: Session,
): Promise<ChunkResult> {
  const stagers = preparers.map((prepare): Stager => async (staged) => {
    const open: Leavings['open'] = [];
    staged.source = { close: () => open.forEach((each) => each.close()) };
    const { outcome, transaction, afterwards } = await prepare(Object.assign(staged, { open }));
    staged.transaction = transaction;
    if (afterwards) staged.afterwards = [() => (afterwards(), [])];
    return outcome;
  });
  return stageAndCommit(stagers, folders, sequence, session);
}

/** @deprecated Use `runTask`. */
export async function prepareItem(task: Task, session: Session, leavings: Leavings): Promise<Prepared> {
  const staged: Staged = { temporaries: leavings.temporaries };
  const outcome = await runTask(task, session, staged).finally(() => (leavings.notices = staged.notices));
  const { transaction, source, afterwards = [] } = staged;
  if (source) leavings.open.push(source);
  return {
    outcome,
    transaction: transaction && asReleased(transaction),
    afterwards: () => afterwards.forEach((run) => run()),
  };
}

/** @deprecated Use `readLinkAt`. */
export function linkTarget(path: string): string {
  return readLinkAt({ path }).target;
}
