// What compare and verify print.
import { bagCheckInWords, verdictInWords } from '../../shared/model/comparison-text';
import { printable } from '../../shared/model/text';
import type { ComparisonListener, ComparisonSummary, Mismatch } from '../engine/compare/comparer';
import type { UnreadCount } from '../engine/compare/tree';
import type { ComparisonReport } from '../report/of-comparison';
import { unreadInWords } from '../report/words';
import { EXIT, printJson, printLine, shownPath } from './output';
import { ProgressBar } from './progress-bar';
import type { Reporting } from './report-option';

function bothSidesLine({ first, second, reasons }: Mismatch): string {
  const paths = [first, second].flatMap((path) => (path === undefined ? [] : [shownPath(path)]));
  return `${paths.join(' and ')}: ${printable(reasons.join('; '))}`;
}

export function printUnread(unread: UnreadCount[] | undefined): void {
  for (const line of unreadInWords(unread, shownPath)) printLine(printable(line));
}

interface Printing {
  json: boolean;
  report?: Reporting<Mismatch, ComparisonReport>;
  lineOf?: (mismatch: Mismatch) => string;
}

/** Returns the exit status. */
export async function printComparison(
  compare: (listener: ComparisonListener) => Promise<ComparisonSummary>,
  { json, report, lineOf = bothSidesLine }: Printing,
): Promise<number> {
  const bar = new ProgressBar();
  let differences = 0;
  let unsure = 0;
  const summary = await compare({
    onMismatch(mismatch) {
      differences++;
      if (mismatch.unsure) unsure++;
      report?.add(mismatch);
      bar.clear();
      if (json) printJson({ type: 'difference', ...mismatch });
      else printLine(lineOf(mismatch));
    },
    onSame: report && ((pair) => report.add({ ...pair, reasons: [] })),
    onRead: bar.ofReading('Comparing'),
  }).finally(() => bar.clear());
  const { compared, unread, excluded, bag } = summary;
  const same = differences === 0;
  const ending = { same, compared, differences, unsure, excluded, bag, notices: unread };
  if (report) report.content.ending = ending;
  if (json) printJson({ type: 'summary', ...ending });
  else {
    printUnread(unread);
    if (bag) printLine(bagCheckInWords(bag));
    printLine(verdictInWords({ compared, differences, unsure, excluded, hasUnread: unread !== undefined }));
  }
  return same ? EXIT.done : EXIT.failed;
}
