import type { FileState } from '../../engine/commit/file-state';
import { Transaction as LiveTransaction } from '../../engine/commit/item-transaction';

/** @deprecated Use the one in commit/item-transaction.ts. */
export class Transaction extends LiveTransaction {
  clearsFirst = false;

  watch(sources: readonly FileState[]): void {
    this.checkSources(sources);
  }
}

/** Gives a transaction that the engine made the members that it had in the release. */
export function asReleased(transaction: LiveTransaction): Transaction {
  return Object.assign(Object.setPrototypeOf(transaction, Transaction.prototype), { clearsFirst: false });
}
