// Commits a group of staged items, with one flush for all of them.
import type { Failure } from '../../../shared/model/errors';
import { platform } from '../../platform/current';
import { failureWhile } from '../failure';
import { loadSavedFrom } from '../history/journal';
import type { Session } from '../session';
import { isFolderStamp, isLinkStamp } from './stamp';
import { pathAfter, revert } from './steps';
import type { Transaction } from './transaction';

export interface Committed {
  failures: Map<Transaction, Failure>;
  /** Some could be neither finished nor taken back. Their temporary files are evidence for recovery. */
  unresolved: Set<Transaction>;
}

function flush(transactions: Transaction[], end: 'from' | 'to'): void {
  if (transactions.length === 0) return;
  const files = transactions.flatMap(({ entry: { steps } }) =>
    steps.flatMap((step, index) => {
      if (step.op === 'publish') return isLinkStamp(step.stamp) ? [] : [step[end]];
      const hasNewAttributes = step.op === 'attributes' && end === 'to' && !isFolderStamp(step.stamp);
      return hasNewAttributes ? [pathAfter(steps, index, step.path)] : [];
    }),
  );
  platform().flush([...new Set(transactions.map(({ folder }) => folder.path))], files);
}

/** `sequence` orders the group among all of its batch, for undo. */
export function commit(transactions: Transaction[], sequence: number, session: Session): Committed {
  const { journal, context } = session;
  const failures = new Map<Transaction, Failure>();
  const unresolved = new Set<Transaction>();
  if (transactions.length === 0) return { failures, unresolved };
  const going = (): Transaction[] => transactions.filter((transaction) => !failures.has(transaction));

  const attempt = (action: string, group: Transaction[], work: () => void): void => {
    try {
      work();
    } catch (error) {
      for (const transaction of group) failures.set(transaction, failureWhile(action, error));
    }
  };
  const perform = (action: string, phase: 'building' | 'retiring'): void => {
    going().forEach((transaction) =>
      attempt(action, [transaction], () => transaction[phase].forEach((run) => run())),
    );
  };

  const isDurable = transactions.some(({ durable }) => durable);
  attempt('record it in the history', transactions, () => {
    journal?.append({ type: 'commit', sequence, entries: transactions.map(({ entry }) => entry) });
    if (isDurable) journal?.sync();
  });
  const clearing = going().filter(({ clearsFirst }) => clearsFirst);
  attempt('flush the output', clearing, () => flush(clearing, 'from'));
  const started = new Set(going());

  perform('put the output in place', 'building');
  const durable = isDurable ? going().filter((transaction) => transaction.durable) : [];
  attempt('flush the output', durable, () => flush(durable, 'to'));
  if (isDurable) perform('move the original aside', 'retiring');

  for (const transaction of [...failures.keys()].filter((failed) => started.has(failed))) {
    try {
      revert(transaction.entry, loadSavedFrom(context.batch?.folder ?? ''));
    } catch {
      unresolved.add(transaction);
    }
  }
  const indexes = (holds: (transaction: Transaction) => boolean): number[] =>
    transactions.flatMap((transaction, index) => (holds(transaction) ? [index] : []));
  try {
    const open = indexes((transaction) => unresolved.has(transaction));
    journal?.append({
      type: 'done',
      sequence,
      failed: indexes((each) => failures.has(each) && !unresolved.has(each)),
      open,
    });
  } catch {
    // Recovery can tell from the disk which of them were finished.
    for (const transaction of started) unresolved.add(transaction);
  }
  return { failures, unresolved };
}
