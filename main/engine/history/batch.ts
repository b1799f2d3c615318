export {
  HISTORY_VERSION,
  type BatchRecord,
  historyFolder,
  batchFolder,
  newBatchId,
  batchIds,
  readBatch,
  writeBatch,
  storedRequest,
  tally,
} from './batches/batch';
