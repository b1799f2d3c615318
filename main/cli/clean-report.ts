// Prints a clean's events, for people or as JSON lines.
import { extname } from 'node:path';
import type { JobEvent, JobRequest, JobSummary } from '../../shared/model/job';
import { counted, printable } from '../../shared/model/text';
import {
  addToCleanTally,
  type CleanResult,
  type CleanTally,
  emptyCleanTally,
  groupsInWords,
  pathsRemoved,
  removalSentence,
  staysInWords,
} from '../../shared/survey/cleaning';
import { failureLine, jsonLine, printError, printJson, printLine, shellWords, shownPath } from './output';
import { ProgressBar } from './progress-bar';
import { printJobNews, type Reporter } from './report';

/** Past this many, a header that goes unremarked or stays for its worth is only counted. */
const SHORT_LIST = 20;

const UNUSUAL_CAUSES: CleanResult['stays'][] = ['damaged', 'linked', 'sealed', 'trash'];

const REMARKS: Partial<Record<CleanResult['status'], string>> = {
  planned: 'would remove',
  converted: 'removed',
  skipped: 'stays',
};

function resultLines(result: CleanResult): string[] {
  const { status, notices } = result;
  return [
    ...pathsRemoved(result).map((path) => `${REMARKS[status]}  ${shownPath(path)}`),
    ...notices.map(({ message }) => `  ${printable(message)}`),
  ];
}

/** `example` is a file whose header stays for its worth. It is empty when all of those lie in zips. */
function adviceLines(tally: CleanTally, paths: string, example: string): string[] {
  const { stayed } = tally;
  const lines = staysInWords(tally);
  if (example !== '') {
    lines.push(
      'To be rid of those headers and lose nothing, convert their files instead:',
      `  twofork convert ${paths} --to native --replace    into attributes, where the disk has them`,
      `  twofork convert ${paths} --to single --replace    on any disk, but it wraps and renames each file`,
      `    "${example}" would become "${example}.as", which its program cannot open until it is converted back.`,
    );
  }
  if (stayed.useful > 0) {
    const groups = groupsInWords(tally).map(([group, words]) => `  ${`--group ${group}`.padEnd(18)}${words}`);
    const choice = groups.length > 0 ? ' Or choose: a header goes when you name all that it holds.' : '';
    lines.push(`--allow-loss removes the useful ones too.${choice}`, ...groups);
  }
  if (stayed['in-archive'] > 0) lines.push('--in-zips cleans inside those zips.');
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

function resultJson(result: CleanResult): string {
  const { source, inputs, members, what, kind, from, status, stays, bytes, appraisal, notices, error } =
    result;
  const facts = {
    source,
    inputs,
    members,
    what,
    kind,
    from,
    status: status === 'converted' ? 'removed' : status,
  };
  return jsonLine({ type: 'item', ...facts, stays, bytes, ...appraisal, notices, error });
}

function summaryJson({ counts, ...summary }: JobSummary, { removed, stayed, groups }: CleanTally): object {
  const { planned, converted, skipped, failed, cancelled } = counts;
  return {
    type: 'summary',
    ...summary,
    counts: { planned, removed: converted, skipped, failed, cancelled },
    removed,
    stayed,
    groups,
  };
}

export function createCleanReporter(
  request: Pick<JobRequest, 'paths' | 'dryRun'>,
  { json }: { json: boolean },
): Reporter {
  const bar = new ProgressBar();
  let tally = emptyCleanTally();
  /** The advice is about these alone. */
  let staying = emptyCleanTally();
  let total = 0;
  /** A file that the advice would wrap. A document with an extension shows best what that costs. */
  let example = '';

  /** What would go is always listed, and so are a loss and whatever stays for an unusual cause. */
  const isListed = ({ status, stays, notices }: CleanResult): boolean =>
    status !== 'cancelled' &&
    (total <= SHORT_LIST ||
      status === 'planned' ||
      (stays ? UNUSUAL_CAUSES.includes(stays) : notices.length > 0));

  function print(results: CleanResult[]): void {
    bar.clear();
    total = Math.max(total, results.length);
    const lines: string[] = [];
    for (const result of results) {
      const { source, error, stays, what, kind, name } = result;
      addToCleanTally(tally, result);
      if (stays) addToCleanTally(staying, result);
      if ((stays === 'essential' || stays === 'useful') && what === 'header' && !extname(example))
        example = kind === 'file' ? name : example || 'Report';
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
    else
      printLine(
        summaryLines(summary, { ...tally, groups: staying.groups }, request, printable(example)).join('\n'),
      );
    [tally, staying, total, example] = [emptyCleanTally(), emptyCleanTally(), 0, ''];
  }

  return { onEvent, finish };
}
