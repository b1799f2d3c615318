export { Ledger } from '../released/ledger';
export { ledgerPath } from './ledger-path';
export { type Finished, marksOf } from './rule-ledger';
