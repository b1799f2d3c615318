export * from './batches/claims';
