// Prints a job's events, for people or as JSON lines.
import { dirname, relative } from 'node:path';
import type { ItemResult, ItemStatus, JobEvent, JobSummary } from '../../shared/model/job';
import { JobProgress } from '../../shared/model/job-progress';
import { counted, formatSize, printable } from '../../shared/model/text';
import { failureLine, jsonLine, printError, printJson, printLine, shownPath } from './output';
import { ProgressBar } from './progress-bar';

export interface Reporter {
  onEvent(event: JobEvent): void;
  finish(summary: JobSummary): void;
}

const COUNT_WORDS: Record<ItemStatus, string> = {
  planned: 'to write',
  converted: 'converted and verified',
  copied: 'copied',
  unchanged: 'already done',
  skipped: 'skipped',
  failed: 'failed',
  cancelled: 'cancelled',
};

/** Up to this many items, each gets a line; past it, only those with something to say. */
const SHORT_LIST = 20;

function noticeLines({ notices }: ItemResult): string[] {
  return notices.map(({ message }) => `  ${printable(message)}`);
}

function itemLines(result: ItemResult): string[] {
  const [main, ...others] = result.outputs;
  const companions = others.map((path) => ` + ${printable(relative(dirname(main ?? ''), path))}`).join('');
  const outcome = main === undefined ? '' : ` → ${shownPath(main)}${companions}`;
  const remark = ['unchanged', 'skipped'].includes(result.status) ? ` (${COUNT_WORDS[result.status]})` : '';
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

function summaryLine({ counts, total, bytes, seconds, cancelled }: JobSummary): string {
  const parts = Object.entries(counts).flatMap(([status, count]) =>
    count > 0 ? [counted(count, COUNT_WORDS[status as ItemStatus], COUNT_WORDS[status as ItemStatus])] : [],
  );
  if (total === 0) return cancelled ? 'Cancelled before anything was written.' : 'Nothing to convert.';
  const cost =
    counts.planned > 0 ? 'dry run, nothing written' : `${formatSize(bytes)} in ${seconds.toFixed(1)} s`;
  return `${counted(total, 'item')}: ${parts.join(', ')} (${cost}).`;
}

/** What any job may say before it starts. */
export function printJobNews(event: JobEvent): void {
  if (event.type === 'waiting') printError('Waiting for another Twofork job in the same folders…');
  if (event.type === 'recovered')
    printError(`Recovered ${counted(event.batches, 'interrupted batch', 'interrupted batches')}.`);
}

export function createReporter({ json }: { json: boolean }): Reporter {
  const bar = new ProgressBar();
  const progress = new JobProgress();

  function showProgress(): void {
    const { step, done, total, fraction } = progress;
    if (step !== 'converting' || total === 0) return;
    bar.show(`${counted(done, 'of', 'of')} ${counted(total, 'item')}`, fraction);
  }

  function printItems(results: ItemResult[]): void {
    const lines: string[] = [];
    for (const result of results) {
      const { source, error, status, notices } = result;
      if (json) lines.push(jsonLine({ type: 'item', ...result }));
      else if (error) {
        bar.clear();
        printError([failureLine(source, error), ...noticeLines(result)].join('\n'));
      } else if (
        status !== 'cancelled' &&
        (progress.total <= SHORT_LIST || status === 'planned' || notices.length > 0)
      ) {
        lines.push(...itemLines(result));
      }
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
      else printLine([summaryLine(summary), ...remarks(summary)].join('\n'));
    },
  };
}
