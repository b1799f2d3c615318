export { Remote } from '../../released/engine/remote';
export type { WorkerMessage } from '../../released/thread-messages';
export type { WorkerSetup } from './worker';
