export { type JobContext } from './plan/session';
export { Session } from '../released/engine/session';
