import { extname, resolve } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { REPORT_FORMATS } from '../../shared/model/report-formats';
import type { ReportContent } from '../report/content';
import type { JobOutput } from '../report/place';
import type { Reporting, ReportTarget } from './saved-report';

export type { Reporting, ReportTarget };

/** The options that say where a command's account goes. */
export interface OutputFlags {
  json?: boolean;
  report?: ReportTarget;
}

function parseTarget(path: string): ReportTarget {
  const extension = extname(path).slice(1).toLowerCase().replace(/^htm$/, 'html');
  const format = REPORT_FORMATS.find((each) => each === extension);
  if (!format) throw new InvalidArgumentError('Its name has to end in .html, .csv or .json.');
  return { path: resolve(path), format };
}

export const reportOption = (): Option =>
  new Option('--report <file>', 'also write a report, as .html, .csv or .json').argParser(parseTarget);

/** Runs a command and returns its exit status. A report that could not be saved is refused first, as wrong usage. */
export async function withReport<Content extends ReportContent<never>>(
  target: ReportTarget | undefined,
  output: JobOutput,
  loadContent: () => Promise<Content>,
  run: (report?: Reporting<Parameters<Content['row']>[0], Content>) => Promise<number>,
): Promise<number> {
  if (!target) return run();
  return (await import('./saved-report')).runReported(target, output, await loadContent(), run);
}
