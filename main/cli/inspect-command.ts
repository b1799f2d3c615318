import { DESCRIPTION_VERSION } from '../../shared/details/description';
import { counted, printable } from '../../shared/model/text';
import { inspectPaths } from '../engine/details/inspect-paths';
import { textReport } from '../engine/details/text-report';
import type { ReadSettings } from '../engine/scan/scan';
import { EXIT, printError, printJson, printLine, shellWords } from './output';

/** Each item takes a dozen lines or more, so past this many nobody reads them. */
const MANY_ITEMS = 25;

/** Returns 1 when any file is damaged or unreadable, having shown all that could be read. */
export async function runInspect(
  paths: string[],
  { json, ...settings }: ReadSettings & { json: boolean },
): Promise<number> {
  let status: number = EXIT.done;
  let shown = 0;
  await inspectPaths(paths, settings, (file) => {
    if ('error' in file || file.damage.length > 0) status = EXIT.failed;
    if (json) printJson({ schema: DESCRIPTION_VERSION, ...file });
    else if ('error' in file)
      printError(printable(`${file.source}: ${file.error.message} ${file.error.advice}`));
    else printLine((shown++ === 0 ? '' : '\n') + textReport(file).join('\n'));
  });
  if (shown > MANY_ITEMS) {
    printLine(
      `\nThat was ${counted(shown, 'item')}. For one screen of it: twofork survey ${shellWords(paths)}`,
    );
  }
  return status;
}
