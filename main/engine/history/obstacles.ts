export { type Obstacle, onlyCopy } from './undoing/obstacles';
export { findObstacle } from '../../released/undo';
