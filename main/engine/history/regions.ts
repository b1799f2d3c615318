export { regionsOf } from './batches/regions';
