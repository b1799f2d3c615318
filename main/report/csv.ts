import { printable } from '../../shared/model/text';
import type { Cell, ReportContent } from './content';
import type { ReportText } from './format';

/** Without it, Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = '\ufeff';

/** Every content's columns begin with these two. */
export const CSV_START = `${BYTE_ORDER_MARK}name,status,`;

/** A spreadsheet runs a cell that starts like a formula, quoted or not, unless an apostrophe comes first. */
function csvCell(value: Cell): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = printable(value).replace(/^(?=\s*[=+\-@＝＋－＠])/, "'");
  return `"${text.replaceAll('"', '""')}"`;
}

export function csvText<Item>({ columns }: ReportContent<Item>): ReportText<Item> {
  const cells = Object.values(columns);
  const line = (values: string[]): string => `${values.join(',')}\r\n`;
  // A table without rows would pass for a job that found nothing wrong.
  const stopped = (cause: string): string =>
    line(Object.keys(columns).map((name) => csvCell({ status: 'stopped', error: cause }[name])));
  return {
    head: ({ failure }) =>
      BYTE_ORDER_MARK + line(Object.keys(columns)) + (failure ? stopped(failure.message) : ''),
    item: (item) => line(cells.map((cell) => csvCell(cell(item)))),
    tail: () => '',
  };
}
