import type { ItemResult } from '../../shared/model/job';
import { JobReport } from '../report/of-job';
import { saveReport } from '../report/report-file';

export type ReportFormat = 'csv' | 'json';

/** @deprecated Use `saveReport`. */
export function writeReport(path: string, format: ReportFormat, items: ItemResult[]): Promise<void> {
  return saveReport(path, format, new JobReport({ paths: [] }), items);
}
