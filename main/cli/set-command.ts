import type { ItemResult, JobEvent, JobRequest, JobSummary } from '../../shared/model/job';
import { kindOf } from '../../shared/model/job-kinds';
import { codesInWords } from '../../shared/model/prodos-types';
import { changesInWords, countsInWords } from '../../shared/model/tally-words';
import { printable } from '../../shared/model/text';
import { runJobCommand } from './job-command';
import { failureLine, printError, printJson, printLine, shownPath } from './output';
import { printJobNews } from './report';
import type { OutputFlags } from './report-option';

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

function summaryLine(summary: JobSummary, request: JobRequest): string {
  const { total, cancelled, batch } = summary;
  return [
    cancelled && 'Cancelled.',
    total > 0 ? `${countsInWords(summary, kindOf(request))}.` : 'There is nothing to set.',
    ...changesInWords(summary),
    request.dryRun ? 'Dry run, nothing written.' : batch && '"twofork undo" takes it back.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function runSetCommand(request: JobRequest, { json, report }: OutputFlags): Promise<number> {
  function onEvent(event: JobEvent): void {
    printJobNews(event);
    for (const result of event.type === 'items' ? event.results : []) {
      if (json) printJson({ type: 'item', ...result });
      else printResult(result, request);
    }
  }
  function finish(summary: JobSummary): void {
    if (json) printJson({ type: 'summary', ...summary });
    else printLine(summaryLine(summary, request));
  }
  return runJobCommand(request, { onEvent, finish }, { json, report });
}
