export { takeTurn } from './undoing/turn';
