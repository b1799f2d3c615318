export { markResumable, findResumable, forgetResumable } from './batches/batch';
