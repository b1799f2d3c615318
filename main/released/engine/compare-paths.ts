import { compareTrees } from '../../engine/compare/compare-trees';
import type { ComparisonSummary, Mismatch } from '../../engine/compare/comparer';
import { Control } from '../../engine/control';
import type { ReadSettings } from '../../engine/scan/scan';

export interface Comparison extends ComparisonSummary {
  mismatches: Mismatch[];
}

/** @deprecated `compareTrees` keeps no mismatch in memory. */
export async function comparePaths(
  first: string,
  second: string,
  settings: ReadSettings,
  control = new Control(),
): Promise<Comparison> {
  const mismatches: Mismatch[] = [];
  const onMismatch = (mismatch: Mismatch): void => void mismatches.push(mismatch);
  return { ...(await compareTrees([first, second], settings, { onMismatch }, control)), mismatches };
}
