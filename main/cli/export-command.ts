import { NO_COPY_ADVICE } from '../../shared/export/no-copy';
import { copiesInWords, noCopiesInWords } from '../../shared/model/copy-counts';
import type { JobRequest, JobSummary } from '../../shared/model/job';
import { kindOf } from '../../shared/model/job-kinds';
import { counted } from '../../shared/model/text';
import { startJob } from '../engine/start';
import { EXIT, printLine, untilStopped } from './output';
import { createReporter } from './report';

function accountLines({ copies, noCopy, withNotice }: JobSummary): string[] {
  const made = copiesInWords(copies);
  const incomplete = withNotice?.['part-failed'];
  return [
    ...(made ? [`Usable copies: ${made}.`] : []),
    ...(incomplete ? [`Parts of ${counted(incomplete, 'file')} gave no copy: see the notices above.`] : []),
    ...NO_COPY_ADVICE.flatMap(({ reasons, advice }) => {
      const files = noCopiesInWords(noCopy, reasons);
      return files ? [`No copy of ${files}. ${advice}`.trimEnd()] : [];
    }),
  ];
}

export async function runExport(request: JobRequest, json: boolean): Promise<number> {
  const reporter = createReporter({ json, kind: kindOf(request) });
  const summary = await untilStopped(startJob(request, reporter.onEvent));
  reporter.finish(summary);
  if (!json) accountLines(summary).forEach((line) => printLine(line));
  return summary.counts.failed > 0 || summary.cancelled ? EXIT.failed : EXIT.done;
}
