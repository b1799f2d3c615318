import type { Destination } from '../../shared/model/job';
import type { ConvertOptions } from '../../shared/model/options';
import { startJob } from '../engine/start';
import { EXIT, printError, printLine, untilStopped } from './output';
import { createReporter } from './report';

export async function runConvert(
  paths: string[],
  destination: Destination,
  options: ConvertOptions,
  { json, dryRun, checksums }: { json: boolean; dryRun: boolean; checksums: boolean },
): Promise<number> {
  const reporter = createReporter({ json });
  if (options.to === 'double' && options.header !== '2' && ['dot', 'macosx'].includes(options.sidecar)) {
    printError('macOS reads only version 2 headers; --sidecar percent is the usual home of older ones.');
  }
  const job = startJob(
    { paths, destination, options, origin: 'command', dryRun, checksums },
    reporter.onEvent,
  );
  const summary = await untilStopped(job);
  reporter.finish(summary);
  if (!json && summary.bag) printLine((await import('./bag')).bagLines(summary.bag).join('\n'));
  if (!json && summary.batch && destination.mode === 'replace') {
    printLine(
      'The originals are kept: "twofork undo" brings them back, and "twofork history" shows their size.',
    );
  }
  return summary.counts.failed > 0 || summary.cancelled ? EXIT.failed : EXIT.done;
}
