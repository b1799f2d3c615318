import type { JobEvent, JobHandle, JobRequest } from '../../shared/model/job';
import { Control, handleFor } from './control';
import { runJob } from './run-job';

/** Scans and plans in the calling thread, and converts in workers. See also `startJobInThread`. */
export function startJob(request: JobRequest, onEvent: (event: JobEvent) => void): JobHandle {
  const control = new Control();
  return handleFor(control, runJob(request, control, onEvent));
}
