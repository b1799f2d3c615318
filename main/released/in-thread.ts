export { historyInThread, startJobInThread } from '../engine/in-thread';
