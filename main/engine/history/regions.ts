export { regionsOf } from './batches/claims';
