export { undoEntries } from '../../released/undo';
