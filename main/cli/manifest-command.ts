import { counted, formatSize, printable } from '../../shared/model/text';
import { Control } from '../engine/control';
import { toFailure } from '../engine/failure';
import { writeManifest } from '../engine/manifest/write-manifest';
import type { ReadSettings } from '../engine/scan/scan';
import { printUnread } from './compare-report';
import { EXIT, failureLine, printError, printJson, printLine, shownPath, untilStopped } from './output';
import { ProgressBar } from './progress-bar';

export async function runManifest(
  folder: string,
  out: string,
  { json, ...settings }: ReadSettings & { json: boolean },
): Promise<number> {
  const bar = new ProgressBar();
  const control = new Control();
  const done = writeManifest(
    folder,
    out,
    settings,
    {
      onFailure(source, message) {
        bar.clear();
        if (json) printJson({ type: 'problem', source, message });
        else printError(`twofork: ${shownPath(source)}: ${printable(message)}`);
      },
      onProgress: ({ files }) => bar.show(`Recording: ${counted(files, 'file')}`),
    },
    control,
  ).finally(() => bar.clear());
  try {
    const { unread, ...summary } = await untilStopped({ done, cancel: () => control.cancel() });
    const { files, folders, bytes, failed } = summary;
    if (json) printJson({ type: 'summary', out, ...summary, notices: unread });
    else {
      printUnread(unread);
      printLine(
        `Recorded ${counted(files, 'file')} and ${counted(folders, 'folder')} (${formatSize(bytes)}) in ${shownPath(out)}.`,
      );
      if (failed > 0) printLine(`${counted(failed, 'item')} could not be read in full, and will not verify.`);
    }
    return failed > 0 ? EXIT.failed : EXIT.done;
  } catch (fault) {
    const error = toFailure(fault);
    if (json) printJson({ type: 'summary', source: folder, error });
    else printError(failureLine(folder, error));
    return EXIT.failed;
  }
}
