export { withSpool } from '../released/engine/spool';
export { createSpool, removeAbandonedSpools, removeTree } from './spool/folders';
