import { printable } from '../../shared/model/text';
import type { Mismatch } from '../engine/compare/comparer';
import { toFailure } from '../engine/failure';
import { verifyPaths } from '../engine/manifest/verify-bag';
import type { ReadSettings } from '../engine/scan/scan';
import { printComparison } from './compare-report';
import { EXIT, failureLine, printError, printJson, shownPath } from './output';

/** The reasons are worded as for `compare`, whose first side the manifest stands for. */
function lineOf({ first, second, reasons, unsure }: Mismatch): string {
  const change = second === undefined ? 'Missing' : first === undefined ? 'Extra' : 'Changed';
  const said = reasons
    .join('; ')
    .replace(/\bin the first\b/g, 'in the manifest')
    .replace(/\bin the second\b/g, 'in the folder')
    .replace(/\bthe first cannot be read\b/, 'the original could not be read')
    .replace(/\bthe second cannot\b/, 'it cannot');
  return `${unsure ? 'Cannot tell' : change}: ${shownPath(second ?? first ?? '')}: ${printable(said)}`;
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
