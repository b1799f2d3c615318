export { takeTurn } from './undoing/recover';
