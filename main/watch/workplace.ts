export type { Workplace } from '../released/ledger';
