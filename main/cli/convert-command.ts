import type { Destination, JobSummary } from '../../shared/model/job';
import type { ConvertOptions } from '../../shared/model/options';
import { readBatch } from '../engine/history/batches/batch';
import { bagLines } from './bag';
import { runJobCommand } from './job-command';
import { printError, printLine } from './output';
import { createReporter } from './report';
import type { OutputFlags } from './report-option';

export function runConvert(
  paths: string[],
  destination: Destination,
  options: ConvertOptions,
  { json = false, report, dryRun, checksums }: OutputFlags & { dryRun: boolean; checksums: boolean },
): Promise<number> {
  const reporter = createReporter({ json, dryRun });
  if (options.to === 'double' && options.header !== '2' && ['dot', 'macosx'].includes(options.sidecar)) {
    printError('macOS reads only version 2 headers; --sidecar percent is the usual home of older ones.');
  }
  function finish(summary: JobSummary): void {
    reporter.finish(summary);
    if (!json && summary.bag) printLine(bagLines(summary.bag).join('\n'));
    if (!json && summary.batch && destination.mode === 'replace') {
      // A disk image stays where it is, and new attributes displace nothing.
      printLine(
        readBatch(summary.batch)?.keptBytes
          ? 'The originals are kept: "twofork undo" brings them back, and "twofork history" shows their size.'
          : '"twofork undo" takes this back.',
      );
    }
  }
  const request = { paths, destination, options, origin: 'command' as const, dryRun, checksums };
  return runJobCommand(request, { ...reporter, finish }, { json, report });
}
