export { type Preparer, runPreparers } from '../../released/engine/preparing';
export { runChunk } from '../work/run-task';
