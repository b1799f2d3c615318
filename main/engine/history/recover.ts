export { recoverInterrupted } from './undoing/recover';
