import { changeOf } from '../../shared/model/comparison-text';
import { printable } from '../../shared/model/text';
import type { Mismatch } from '../engine/compare/comparer';
import { toFailure } from '../engine/failure';
import { verifyPaths } from '../engine/manifest/verify-bag';
import type { ReadSettings } from '../engine/scan/scan';
import { printComparison } from './compare-report';
import { EXIT, failureLine, printError, printJson, shownPath } from './output';

function lineOf(mismatch: Mismatch): string {
  const { change, path, reason } = changeOf(mismatch);
  return `${change}: ${shownPath(path)}: ${printable(reason)}`;
}

/** Without a folder, the first path is a bag. */
export async function runVerify(
  manifest: string,
  folder: string | undefined,
  { json, ...given }: Partial<ReadSettings> & { json: boolean },
): Promise<number> {
  try {
    return await printComparison((listener) => verifyPaths(manifest, folder, given, listener), {
      json,
      lineOf,
    });
  } catch (fault) {
    const error = toFailure(fault);
    if (json) printJson({ type: 'summary', same: false, source: manifest, error });
    else printError(failureLine(manifest, error));
    return EXIT.failed;
  }
}
