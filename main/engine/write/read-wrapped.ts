export { withWrappedFile } from '../plan/read-back';
