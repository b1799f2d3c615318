export { historyInThread, startJobInThread } from '../../released/in-thread';
export type { ThreadCall, ThreadMessage } from '../../released/thread-messages';
