// What compare and verify print.
import { bagCheckInWords, verdictInWords } from '../../shared/model/comparison-text';
import { counted, printable } from '../../shared/model/text';
import type { ComparisonListener, ComparisonSummary, Mismatch } from '../engine/compare/comparer';
import type { UnreadCount } from '../engine/compare/tree';
import { EXIT, printJson, printLine, shownPath } from './output';
import { ProgressBar } from './progress-bar';

function bothSidesLine({ first, second, reasons }: Mismatch): string {
  const paths = [first, second].flatMap((path) => (path === undefined ? [] : [shownPath(path)]));
  return `${paths.join(' and ')}: ${printable(reasons.join('; '))}`;
}

export function printUnread(unread: UnreadCount[] = []): void {
  for (const { source, count, message } of unread) {
    const others = count > 1 ? ` and ${counted(count - 1, 'other')}` : '';
    printLine(`${shownPath(source)}${others}: ${printable(message)}`);
  }
}

/** Returns the exit status. */
export async function printComparison(
  compare: (listener: ComparisonListener) => Promise<ComparisonSummary>,
  { json, lineOf = bothSidesLine }: { json: boolean; lineOf?: (mismatch: Mismatch) => string },
): Promise<number> {
  const bar = new ProgressBar();
  let differences = 0;
  let unsure = 0;
  const summary = await compare({
    onMismatch(mismatch) {
      differences++;
      if (mismatch.unsure) unsure++;
      bar.clear();
      if (json) printJson({ type: 'difference', ...mismatch });
      else printLine(lineOf(mismatch));
    },
    onProgress: (compared) => bar.show(`Comparing: ${counted(compared, 'item')}`),
  }).finally(() => bar.clear());
  const { compared, unread, excluded, bag } = summary;
  const same = differences === 0;
  if (json)
    printJson({ type: 'summary', same, compared, differences, unsure, excluded, bag, notices: unread });
  else {
    printUnread(unread);
    if (bag) printLine(bagCheckInWords(bag));
    printLine(verdictInWords({ compared, differences, unsure, excluded, hasUnread: unread !== undefined }));
  }
  return same ? EXIT.done : EXIT.failed;
}
