import { changeOf } from '../../shared/model/comparison-text';
import { printable } from '../../shared/model/text';
import type { Mismatch } from '../engine/compare/comparer';
import { toFailure } from '../engine/failure';
import { verifyPaths } from '../engine/manifest/verify-bag';
import type { ReadSettings } from '../engine/scan/scan';
import { printComparison } from './compare-report';
import { EXIT, failureLine, printError, printJson, shownPath } from './output';
import { type OutputFlags, withReport } from './report-option';

function lineOf(mismatch: Mismatch): string {
  const { change, path, reason } = changeOf(mismatch);
  return `${change}: ${shownPath(path)}: ${printable(reason)}`;
}

/** Without a folder, the first path is a bag. */
export function runVerify(
  manifest: string,
  folder: string | undefined,
  { json = false, report: target, ...given }: Partial<ReadSettings> & OutputFlags,
): Promise<number> {
  const sides: Record<string, string> =
    folder === undefined ? { Bag: manifest } : { Manifest: manifest, Folder: folder };
  const content = async () => new (await import('../report/of-comparison')).ComparisonReport('verify', sides);
  return withReport(target, {}, content, async (report) => {
    try {
      return await printComparison((listener) => verifyPaths(manifest, folder, given, listener), {
        json,
        report,
        lineOf,
      });
    } catch (fault) {
      const error = toFailure(fault);
      report?.stop(error);
      if (json) printJson({ type: 'summary', same: false, source: manifest, error });
      else printError(failureLine(manifest, error));
      return EXIT.failed;
    }
  });
}
