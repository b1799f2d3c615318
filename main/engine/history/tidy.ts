export { removeEmptyKeeps, tidyAfterUndo } from './undoing/settle';
