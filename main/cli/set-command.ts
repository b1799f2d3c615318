import type { ItemResult, JobRequest, JobSummary } from '../../shared/model/job';
import { kindOf } from '../../shared/model/job-kinds';
import { codesInWords } from '../../shared/model/prodos-types';
import { counted, printable } from '../../shared/model/text';
import { startJob } from '../engine/start';
import { EXIT, failureLine, printError, printJson, printLine, shownPath, untilStopped } from './output';
import { printJobNews } from './report';

export { checkEdit } from '../../shared/model/finder-edit';

function printResult(result: ItemResult, request: JobRequest): void {
  const { source, status, error, notices, kind, fileType } = result;
  if (error) return printError(failureLine(source, error));
  const isUnguessed = request.edit?.guess && kind === 'file' && !fileType && status === 'unchanged';
  if (status === 'unchanged' && !isUnguessed && !request.paths.includes(source)) return;
  const facts = [
    printable(codesInWords(result)),
    isUnguessed
      ? '(neither its content nor its name tells its type)'
      : `(${kindOf(request).countWords[status]})`,
  ];
  printLine([shownPath(source), ...facts].filter(Boolean).join('  '));
  for (const { message } of notices) printLine(`  ${printable(message)}`);
}

function summaryLine({ counts, total, cancelled, batch }: JobSummary, request: JobRequest): string {
  const parts = Object.entries(kindOf(request).countWords).flatMap(([status, words]) => {
    const count = counts[status as keyof typeof counts];
    return count > 0 ? counted(count, words, words) : [];
  });
  return [
    cancelled && 'Cancelled.',
    total > 0 ? `${counted(total, 'item')}: ${parts.join(', ')}.` : 'There is nothing to set.',
    request.dryRun ? 'Dry run, nothing written.' : batch && '"twofork undo" takes it back.',
  ]
    .filter(Boolean)
    .join(' ');
}

export async function runSetCommand(request: JobRequest, json: boolean): Promise<number> {
  const job = startJob(request, (event) => {
    printJobNews(event);
    for (const result of event.type === 'items' ? event.results : []) {
      if (json) printJson({ type: 'item', ...result });
      else printResult(result, request);
    }
  });
  const summary = await untilStopped(job);
  if (json) printJson({ type: 'summary', ...summary });
  else printLine(summaryLine(summary, request));
  return summary.counts.failed > 0 || summary.cancelled ? EXIT.failed : EXIT.done;
}
