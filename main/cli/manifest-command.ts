import { printable } from '../../shared/model/text';
import { Control } from '../engine/control';
import { toFailure } from '../engine/failure';
import { writeManifest } from '../engine/manifest/write-manifest';
import type { ReadSettings } from '../engine/scan/scan';
import type { ManifestReport, Recorded } from '../report/of-manifest';
import { recordedInWords } from '../report/words';
import { printUnread } from './compare-report';
import { EXIT, failureLine, printError, printJson, printLine, shownPath, untilStopped } from './output';
import { ProgressBar } from './progress-bar';
import { type OutputFlags, type Reporting, withReport } from './report-option';

async function record(
  folder: string,
  out: string,
  { json, ...settings }: ReadSettings & { json?: boolean },
  report?: Reporting<Recorded, ManifestReport>,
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
      onItem: report && ((item, problem) => report.add({ ...item, problem })),
      onRead: bar.ofReading('Recording'),
    },
    control,
  ).finally(() => bar.clear());
  try {
    const recorded = await untilStopped({ done, cancel: () => control.cancel() });
    const { unread, ...summary } = recorded;
    if (report) report.content.summary = recorded;
    if (json) printJson({ type: 'summary', out, ...summary, notices: unread });
    else {
      printUnread(unread);
      printLine(recordedInWords(summary, shownPath(out)).join('\n'));
    }
    return summary.failed > 0 ? EXIT.failed : EXIT.done;
  } catch (fault) {
    const error = toFailure(fault);
    report?.stop(error);
    if (json) printJson({ type: 'summary', source: folder, error });
    else printError(failureLine(folder, error));
    return EXIT.failed;
  }
}

export function runManifest(
  folder: string,
  out: string,
  { report: target, ...options }: ReadSettings & OutputFlags,
): Promise<number> {
  const content = async () => new (await import('../report/of-manifest')).ManifestReport(folder, out);
  return withReport(target, { out }, content, (report) => record(folder, out, options, report));
}
