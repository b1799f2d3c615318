import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { ItemResult } from '../../../shared/model/job';
import { type JobKind, kindOf } from '../../../shared/model/job-kinds';
import { printable } from '../../../shared/model/text';
import { asError, failureWhile } from '../../engine/failure';

export type ReportFormat = 'csv' | 'json';

const REPORT_VERSION = 1;
/** Without it, Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = '\ufeff';

const COLUMNS: Record<string, (item: ItemResult, kind: JobKind) => string | number | undefined> = {
  name: (item) => item.name,
  // A conversion's statuses are those of --json. They would misdescribe any other kind of job.
  status: ({ status }, kind) => (kind.takesTarget ? status : kind.countWords[status]),
  kind: (item) => item.kind,
  from: (item) => item.from,
  to: (item, kind) => (kind.takesTarget ? item.to : undefined),
  source: (item) => item.source,
  output: (item) => item.outputs[0],
  other_outputs: (item) => item.outputs.slice(1).join(' | '),
  type: (item) => item.fileType,
  creator: (item) => item.creator,
  data_bytes: (item) => item.dataBytes,
  resource_bytes: (item) => item.resourceBytes,
  data_sha256: (item) => item.checksums?.data,
  resource_sha256: (item) => item.checksums?.resource,
  notes: (item) => item.notices.map(({ message }) => message).join(' '),
  error: (item) => item.error?.message,
  inputs: (item) => item.inputs.join(' | '),
};

/** A spreadsheet runs a cell that starts like a formula, quoted or not, unless an apostrophe comes first. */
function csvCell(value: string | number | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = printable(value).replace(/^(?=\s*[=+\-@＝＋－＠])/, "'");
  return `"${text.replaceAll('"', '""')}"`;
}

function* csvLines(items: ItemResult[], kind: JobKind): Generator<string> {
  yield `${BYTE_ORDER_MARK}${Object.keys(COLUMNS).join(',')}\r\n`;
  const columns = Object.values(COLUMNS);
  for (const item of items) yield `${columns.map((column) => csvCell(column(item, kind))).join(',')}\r\n`;
}

function* jsonLines(items: ItemResult[], { id }: JobKind): Generator<string> {
  yield `{"version":${REPORT_VERSION},"action":${JSON.stringify(id)},"createdAt":"${new Date().toISOString()}","items":[`;
  for (const [index, item] of items.entries()) yield `${index > 0 ? ',' : ''}\n${JSON.stringify(item)}`;
  yield '\n]}\n';
}

/** Streams, so a long report does not hold up the app. An earlier file stays if this one cannot be finished. */
export async function writeReport(
  path: string,
  format: ReportFormat,
  items: ItemResult[],
  kind = kindOf({}),
): Promise<void> {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    await pipeline((format === 'csv' ? csvLines : jsonLines)(items, kind), createWriteStream(temporary));
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw asError(failureWhile(`save the report as ${printable(path)}`, error));
  }
}
