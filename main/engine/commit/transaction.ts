export { Transaction } from '../../released/engine/transaction';
