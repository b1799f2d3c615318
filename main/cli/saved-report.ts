// What --report does around any command. It is loaded only when that option is given.
import { dirname } from 'node:path';
import { CommanderError } from 'commander';
import type { Failure } from '../../shared/model/errors';
import type { ReportFormat } from '../../shared/model/report-formats';
import { toFailure } from '../engine/failure';
import { makeFolders } from '../platform/files';
import type { ReportContent } from '../report/content';
import { checkedPlace, type JobOutput } from '../report/place';
import { ReportFile } from '../report/report-file';
import { EXIT, printFailure } from './output';

export interface ReportTarget {
  path: string;
  format: ReportFormat;
}

/** A report while its command runs. */
export interface Reporting<Item, Content> {
  content: Content;
  add(item: Item): void;
  /** For a command that prints its own failure, and does not throw it. */
  stop(failure: Failure): void;
}

function placeOrRefusal(path: string, output: JobOutput): string {
  try {
    return checkedPlace(path, output);
  } catch (error) {
    printFailure(error);
    throw new CommanderError(EXIT.usage, 'twofork.report', '');
  }
}

/** A job that stops is reported too, so that an earlier report cannot pass for this one's. */
export async function runReported<Item, Content extends ReportContent<Item>>(
  { path, format }: ReportTarget,
  output: JobOutput,
  content: Content,
  run: (report: Reporting<Item, Content>) => Promise<number>,
): Promise<number> {
  placeOrRefusal(path, output);
  const file = new ReportFile(format, content);
  let failure: Failure | undefined;
  try {
    const status = await run({
      content,
      add: (item) => file.add(item),
      stop: (cause) => (failure = cause),
    }).catch((error: unknown) => {
      printFailure(error);
      failure = toFailure(error);
      return EXIT.failed;
    });
    // The job may have written a file of that name, or have had no cause to make its folder.
    const place = checkedPlace(path, output);
    makeFolders(dirname(place));
    await file.save(place, failure);
    return status;
  } finally {
    file.close();
  }
}
