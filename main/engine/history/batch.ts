export * from './batches/batch';
