// Commits a group of staged items, which share each flush.
import { dirname } from 'node:path';
import type { Failure } from '../../../shared/model/errors';
import { platform } from '../../platform/current';
import { failureWhile } from '../failure';
import { Committer } from './committer';
import { type ItemChanges, type JournalEntry, openEntry, stepsOf } from './journal/entry';
import { flushChanges } from './journal/folder-states';
import type { Journal } from './journal/journal';
import type { Transaction } from './item-transaction';

export interface Committed {
  failures: Map<Transaction, Failure>;
  /** Some could be neither finished nor taken back. Their temporary files are evidence for recovery. */
  unresolved: Set<Transaction>;
}

/** Writes a copy of each entry beside the kept originals. One that keeps nothing is needed too, since it may rename a folder. */
function describeInPlaces(transactions: Transaction[], sequence: number, journal: Journal): void {
  const byPlace = new Map<string, JournalEntry[]>();
  transactions.forEach((transaction, at) => {
    const { places, entry } = transaction;
    if (places.size === 0 && journal.inPlace) transaction.describeNearby();
    for (const place of places) {
      if (!byPlace.has(place)) byPlace.set(place, []);
      byPlace.get(place)?.push(openEntry(entry, sequence, at));
    }
  });
  for (const [place, entries] of byPlace) journal.describeIn(place, entries);
}

/** Content is flushed before any rename. Otherwise a power cut could leave an empty output, which recovery would not recognise. */
function flushStaged(transactions: Transaction[], journal: Journal | undefined): void {
  const temporaries = transactions.flatMap(({ entry }) => stepsOf(entry, 'publish').map(({ from }) => from));
  const folders = new Set(transactions.map(({ folder }) => folder.path));
  platform().flush([...folders], [...temporaries, ...(journal?.takeUnflushed() ?? [])]);
}

/** `sequence` orders the group among all of its batch, for undo. */
export function commit(transactions: Transaction[], sequence: number, { journal }: Committer): Committed {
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
  const perform = (action: string, work: (transaction: Transaction) => void): void => {
    for (const transaction of going()) attempt(action, [transaction], () => work(transaction));
  };
  const flush = (action: string, work: (group: Transaction[]) => void): void => {
    const group = going().filter(({ durable }) => durable);
    if (group.length > 0) attempt(action, group, () => work(group));
  };
  const flushSteps = (group: Transaction[]): void => flushChanges(group.map(({ entry }) => entry));

  attempt('record it in the history', transactions, () => {
    for (const transaction of transactions) transaction.noteStayingSources();
    journal?.append({ type: 'commit', sequence, entries: transactions.map(({ entry }) => entry) });
    if (journal) describeInPlaces(transactions, sequence, journal);
  });
  flush('flush the output', (group) => flushStaged(group, journal));
  const started = new Set(going());

  perform('put the output in place', (transaction) => {
    transaction.building.forEach((run) => run());
    transaction.checkPublished();
  });
  flush('flush the output', flushSteps);
  if (going().some(({ retiring }) => retiring.length > 0)) {
    perform('move the original aside', ({ retiring }) => retiring.forEach((run) => run()));
    flush('flush the move of the original', flushSteps);
    perform('move the original aside', (transaction) => transaction.checkDisk());
  }

  for (const transaction of [...failures.keys()].filter((failed) => started.has(failed))) {
    try {
      transaction.takeBack();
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

/** `top` is that of its output folder. */
export interface NewFolder {
  path: string;
  top: string;
}

/** Enters the folders that a job is about to make, each before its contents, so that undo removes them. */
export function recordNewFolders(
  folders: readonly NewFolder[],
  sequence: number,
  { journal, keeper }: Pick<Committer, 'journal' | 'keeper'>,
): void {
  const byTop = new Map<string, ItemChanges>();
  const paths = new Set(folders.map(({ path }) => path));
  for (const { path, top: own } of folders) {
    const top = paths.has(own) ? dirname(own) : own;
    if (!byTop.has(top)) byTop.set(top, { source: path, steps: [], minor: true });
    byTop.get(top)?.steps.push({ op: 'mkdir', path });
  }
  const [tops, entries] = [[...byTop.keys()], [...byTop.values()]];
  journal?.append({ type: 'commit', sequence, entries });
  if (!journal?.inPlace || !keeper) return;
  // Looking for a place makes a temporary file.
  journal.append({ type: 'staging', folders: entries.map(({ source }) => dirname(source)) });
  entries.forEach((entry, at) => {
    const place = keeper.placeNear(dirname(entry.source), tops[at] as string);
    journal.describeIn(place, [openEntry(entry, sequence, at)]);
  });
}
