// Prints a clean's events, for people or as JSON lines.
import { extname } from 'node:path';
import type { JobEvent, JobRequest, JobSummary } from '../../shared/model/job';
import { counted, printable } from '../../shared/model/text';
import {
  addToCleanTally,
  type CleanResult,
  type CleanTally,
  emptyCleanTally,
  removalSentence,
  STAY_CAUSES,
  STAY_REASONS,
} from '../../shared/survey/cleaning';
import { failureLine, jsonLine, printError, printJson, printLine, shellWords, shownPath } from './output';
import { ProgressBar } from './progress-bar';
import { printJobNews, type Reporter } from './report';

/** Past this many, a header that goes unremarked or stays for its worth is only counted. */
const SHORT_LIST = 20;

const REMARKS: Partial<Record<CleanResult['status'], string>> = {
  planned: 'would remove',
  converted: 'removed',
  skipped: 'stays',
};

function resultLines({ inputs, status, notices }: CleanResult): string[] {
  return [
    ...inputs.map((path) => `${REMARKS[status]}  ${shownPath(path)}`),
    ...notices.map(({ message }) => `  ${printable(message)}`),
  ];
}

function adviceLines({ stayed }: CleanTally, paths: string, example: string): string[] {
  const lines = STAY_CAUSES.filter((cause) => stayed[cause] > 0).map(
    (cause) => `${counted(stayed[cause], 'stays', 'stay')}: ${STAY_REASONS[cause]}.`,
  );
  if (stayed.essential + stayed.useful > 0) {
    lines.push(
      'To be rid of those headers and lose nothing, convert their files instead:',
      `  twofork convert ${paths} --to native --replace    into attributes, where the disk has them`,
      `  twofork convert ${paths} --to single --replace    on any disk, but it wraps and renames each file`,
      `    "${example}" would become "${example}.as", which its program cannot open until it is converted back.`,
    );
  }
  if (stayed.useful > 0) lines.push('--allow-loss removes the useful ones too.');
  if (stayed.damaged > 0) {
    lines.push(
      'To save what is readable of the damaged ones:',
      `  twofork convert ${paths} --to double --salvage --out Salvaged`,
    );
  }
  return lines;
}

function summaryLines(
  summary: JobSummary,
  tally: CleanTally,
  { paths, dryRun = false }: Pick<JobRequest, 'paths' | 'dryRun'>,
  example: string,
): string[] {
  return [
    (summary.cancelled ? 'Cancelled. ' : '') + removalSentence(tally, dryRun),
    ...(summary.counts.converted > 0
      ? ['They are kept with the history: "twofork undo" brings them back.']
      : []),
    ...(tally.failed > 0 ? [`${counted(tally.failed, 'failed', 'failed')}, and stayed.`] : []),
    ...adviceLines(tally, shellWords(paths), example),
  ];
}

function resultJson({
  source,
  inputs,
  what,
  kind,
  from,
  status,
  stays,
  bytes,
  appraisal,
  notices,
  error,
}: CleanResult): string {
  const facts = { source, inputs, what, kind, from, status: status === 'converted' ? 'removed' : status };
  return jsonLine({ type: 'item', ...facts, stays, bytes, ...appraisal, notices, error });
}

function summaryJson({ counts, ...summary }: JobSummary, { removed, stayed }: CleanTally): object {
  const { planned, converted, skipped, failed, cancelled } = counts;
  return {
    type: 'summary',
    ...summary,
    counts: { planned, removed: converted, skipped, failed, cancelled },
    removed,
    stayed,
  };
}

export function createCleanReporter(
  request: Pick<JobRequest, 'paths' | 'dryRun'>,
  { json }: { json: boolean },
): Reporter {
  const bar = new ProgressBar();
  let tally = emptyCleanTally();
  let total = 0;
  /** A file that the advice would wrap. A document with an extension shows best what that costs. */
  let example = '';

  /** What would go is always listed, and so are a loss and whatever stays for an unusual cause. */
  const isListed = ({ status, stays, notices }: CleanResult): boolean =>
    status !== 'cancelled' &&
    (total <= SHORT_LIST ||
      status === 'planned' ||
      (stays ? stays === 'damaged' || stays === 'linked' : notices.length > 0));

  function print(results: CleanResult[]): void {
    bar.clear();
    total = Math.max(total, results.length);
    const lines: string[] = [];
    for (const result of results) {
      const { source, error, stays, kind, name } = result;
      addToCleanTally(tally, result);
      if ((stays === 'essential' || stays === 'useful') && kind === 'file' && !extname(example))
        example = name;
      if (json) lines.push(resultJson(result));
      else if (error) printError(failureLine(source, error));
      else if (isListed(result)) lines.push(...resultLines(result));
    }
    if (lines.length > 0) printLine(lines.join('\n'));
  }

  function onEvent(event: JobEvent): void {
    if (event.type === 'scanning') bar.show(`Looking: ${counted(event.found, 'file')}`);
    else if (event.type === 'planned') total = event.items;
    else if (event.type === 'items') print(event.results as CleanResult[]);
    else printJobNews(event);
  }

  function finish(summary: JobSummary): void {
    bar.clear();
    if (json) printJson(summaryJson(summary, tally));
    else printLine(summaryLines(summary, tally, request, printable(example || 'Report.pdf')).join('\n'));
    [tally, total, example] = [emptyCleanTally(), 0, ''];
  }

  return { onEvent, finish };
}
