export { removeEmptyKeeps, tidyAfterUndo } from './undoing/tidy';
