import type { JobRequest } from '../../shared/model/job';
import { createCleanReporter } from './clean-report';
import { runJobCommand } from './job-command';
import type { OutputFlags } from './report-option';

export function runCleanCommand(request: JobRequest, { json = false, report }: OutputFlags): Promise<number> {
  return runJobCommand(request, createCleanReporter(request, { json }), { json, report });
}
