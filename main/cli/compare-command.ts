import { compareTrees } from '../engine/compare-paths';
import type { ReadSettings } from '../engine/scan/scan';
import { printComparison } from './compare-report';

export function runCompare(
  first: string,
  second: string,
  { json, ...settings }: ReadSettings & { json: boolean },
): Promise<number> {
  return printComparison((listener) => compareTrees([first, second], settings, listener), { json });
}
