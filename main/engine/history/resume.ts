export { markResumable, findResumable, forgetResumable } from './batches/resume';
