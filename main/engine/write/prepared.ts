import type { Notice } from '../../../shared/model/job';
import { type Stored } from '../../stores/read';
import { Transaction } from '../commit/transaction';
import type { Outcome } from '../plan/task';

export interface Prepared {
  outcome: Outcome;
  transaction?: Transaction;
  /** Runs once the transaction is committed. */
  afterwards?: () => void;
}

/** What an item's preparation leaves for its caller to clear up. */
export interface Leavings {
  temporaries: string[];
  /** A source whose forks the commit still has to read. */
  open: Stored[];
  notices?: Notice[];
}
