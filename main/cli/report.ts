// Prints a job's events, for people or as JSON lines.
import { basename, dirname, relative } from 'node:path';
import type { ItemResult, JobEvent, JobSummary } from '../../shared/model/job';
import { type JobKind, kindOf } from '../../shared/model/job-kinds';
import { JobProgress } from '../../shared/model/job-progress';
import { changesInWords, countsInWords, exportInWords } from '../../shared/model/tally-words';
import { counted, formatSize, printable } from '../../shared/model/text';
import { failureLine, jsonLine, printError, printJson, printLine, shownPath } from './output';
import { ProgressBar } from './progress-bar';

export interface Reporter {
  onEvent(event: JobEvent): void;
  finish(summary: JobSummary): void;
}

/** Up to this many items, each gets a line; past it, only those with something to say. */
const SHORT_LIST = 20;
const MOST_COMPANIONS = 4;

function noticeLines({ notices }: ItemResult): string[] {
  return notices.map(({ message }) => `  ${printable(message)}`);
}

/** In a long list, the files that have no usable copy are only counted, unless a fork may be lost. */
function hasNews({ notices, noCopy }: ItemResult): boolean {
  return notices.some(({ code }) => code !== 'no-copy' || noCopy?.endsWith('lost-fork'));
}

/** A file that stays as it is, or is copied as it is under its own name. */
function isUntouched({ source, outputs, status, appraisal, unappraised, copies }: ItemResult): boolean {
  const [output = source] = outputs;
  if (status === 'unchanged') return output === source;
  const isPlain = !appraisal && !unappraised;
  return isPlain && !copies && outputs.length === 1 && basename(output) === basename(source);
}

function itemLines(result: ItemResult, { countWords }: JobKind): string[] {
  const [main, ...others] = result.outputs;
  const shown =
    others.length > MOST_COMPANIONS
      ? [counted(others.length, 'more file')]
      : others.map((path) => printable(relative(dirname(main ?? ''), path)));
  const companions = shown.map((each) => ` + ${each}`).join('');
  const outcome = main === undefined ? '' : ` → ${shownPath(main)}${companions}`;
  const remark = ['unchanged', 'skipped'].includes(result.status) ? ` (${countWords[result.status]})` : '';
  return [`${shownPath(result.source)}${outcome}${remark}`, ...noticeLines(result)];
}

function remarks({ counts, unread = 0, unseen = 0, growthBytes = 0 }: JobSummary): string[] {
  const grows = counts.planned > 0 ? 'would take' : 'takes';
  return [
    unread > 0 &&
      `Not everything was read: see the ${counted(unread, 'notice')} above about unread Mac metadata.`,
    unseen > 0 &&
      `The server's clients will not see the resource fork or other metadata of ${counted(unseen, 'item')}: see the notices above.`,
    growthBytes > 0 &&
      `The result ${grows} ${formatSize(growthBytes)} more room, because holes or hard links cannot be kept.`,
  ].filter((remark) => remark !== false);
}

function summaryLine(summary: JobSummary, kind: JobKind, dryRun: boolean): string {
  const { total, bytes, seconds, cancelled } = summary;
  if (total === 0)
    return cancelled ? 'Cancelled before anything was written.' : `Nothing to ${kind.words.verb}.`;
  const cost = dryRun ? 'dry run, nothing written' : `${formatSize(bytes)} in ${seconds.toFixed(1)} s`;
  return `${countsInWords(summary, kind)} (${cost}).`;
}

/** What any job may say before it starts. */
export function printJobNews(event: JobEvent): void {
  if (event.type === 'waiting') printError('Waiting for another Twofork job in the same folders…');
  if (event.type === 'recovered')
    printError(`Recovered ${counted(event.batches, 'interrupted batch', 'interrupted batches')}.`);
}

export function createReporter({
  json,
  dryRun = false,
  kind = kindOf({}),
}: {
  json: boolean;
  dryRun?: boolean;
  kind?: JobKind;
}): Reporter {
  const bar = new ProgressBar();
  const progress = new JobProgress();

  function showProgress(): void {
    const { step, done, total, fraction } = progress;
    if (step !== 'converting' || total === 0) return;
    bar.show(`${counted(done, 'of', 'of')} ${counted(total, 'item')}`, fraction);
  }

  function isListed(result: ItemResult): boolean {
    const { status } = result;
    if (status === 'cancelled') return false;
    if (hasNews(result)) return true;
    const isShort = progress.total <= SHORT_LIST;
    if (dryRun && isUntouched(result)) return isShort && status === 'planned';
    return isShort || status === 'planned';
  }

  function printItems(results: ItemResult[]): void {
    const lines: string[] = [];
    for (const result of results) {
      const { source, error } = result;
      if (json) lines.push(jsonLine({ type: 'item', ...result }));
      else if (error) {
        bar.clear();
        printError([failureLine(source, error), ...noticeLines(result)].join('\n'));
      } else if (isListed(result)) lines.push(...itemLines(result, kind));
    }
    if (lines.length === 0) return;
    bar.clear();
    printLine(lines.join('\n'));
  }

  return {
    onEvent(event) {
      progress.record(event);
      printJobNews(event);
      if (event.type === 'scanning') return bar.show(`Scanning: ${counted(event.found, 'item')}`);
      if (event.type === 'items') printItems(event.results);
      showProgress();
    },
    finish(summary) {
      bar.clear();
      if (json) printJson({ type: 'summary', ...summary, unread: summary.unread || undefined });
      else
        printLine(
          [
            summaryLine(summary, kind, dryRun),
            ...changesInWords(summary),
            ...remarks(summary),
            ...exportInWords(summary),
          ].join('\n'),
        );
    },
  };
}
