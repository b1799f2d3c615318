import { counted, printable } from '../../shared/model/text';
import { comparePaths } from '../engine/compare-paths';
import type { Reading } from '../engine/open-source';
import { EXIT, printJson, printLine, shownPath } from './output';

export async function runCompare(
  first: string,
  second: string,
  { json, ...reading }: Reading & { json: boolean },
): Promise<number> {
  const { compared, mismatches } = await comparePaths(first, second, reading);
  const same = mismatches.length === 0;
  for (const mismatch of mismatches) {
    const paths = [mismatch.first, mismatch.second].flatMap((path) =>
      path === undefined ? [] : [shownPath(path)],
    );
    if (json) printJson({ type: 'difference', ...mismatch });
    else printLine(`${paths.join(' and ')}: ${printable(mismatch.reasons.join('; '))}`);
  }
  if (json) printJson({ type: 'summary', same, compared, differences: mismatches.length });
  else
    printLine(
      same
        ? `The same: ${counted(compared, 'item')} compared.`
        : `Different: ${counted(mismatches.length, 'item')}.`,
    );
  return same ? EXIT.done : EXIT.failed;
}
