import { compareTrees } from '../engine/compare/compare-trees';
import type { ReadSettings } from '../engine/scan/scan';
import { printComparison } from './compare-report';
import { type OutputFlags, withReport } from './report-option';

export function runCompare(
  first: string,
  second: string,
  { json = false, report: target, ...settings }: ReadSettings & OutputFlags,
): Promise<number> {
  const content = async () =>
    new (await import('../report/of-comparison')).ComparisonReport('compare', {
      First: first,
      Second: second,
    });
  return withReport(target, {}, content, (report) =>
    printComparison((listener) => compareTrees([first, second], settings, listener), { json, report }),
  );
}
