export { type Leavings, type Prepared } from '../../released/engine/preparing';
export { discard } from './staged';
