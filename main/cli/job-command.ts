import type { JobRequest } from '../../shared/model/job';
import { kindOf } from '../../shared/model/job-kinds';
import { startBoundedJob } from '../engine/start-bounded';
import { EXIT, untilStopped } from './output';
import type { Reporter } from './report';
import { type OutputFlags, withReport } from './report-option';

/** Runs a job of any kind, and returns the exit status. */
export function runJobCommand(
  request: JobRequest,
  reporter: Reporter,
  { json, report: target }: OutputFlags,
): Promise<number> {
  const { destination, options, dryRun = false } = request;
  const out = destination.mode === 'folder' ? destination.path : undefined;
  // As in the window, the report of a conversion has the checksums of each file's forks.
  const checksums = request.checksums || (target && kindOf(request).takesTarget && !dryRun);
  return withReport(
    target,
    { out, isFolder: true, isBag: options.bag },
    async () => new (await import('../report/of-job')).JobReport({ ...request, dryRun }),
    async (report) => {
      const job = await startBoundedJob({ ...request, checksums, skipsSurvey: !json && !report }, (event) => {
        reporter.onEvent(event);
        if (report && event.type === 'items') event.results.forEach(report.add);
      });
      const summary = await untilStopped(job);
      if (report) report.content.summary = summary;
      reporter.finish(summary);
      return summary.counts.failed > 0 || summary.cancelled ? EXIT.failed : EXIT.done;
    },
  );
}
