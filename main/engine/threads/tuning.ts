export { tuneCompilerForWorkers } from '../../released/tuning';
