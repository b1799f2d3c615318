// What a report says, whatever its format. Text here is as the files have it: each format escapes it.

export type Cell = string | number | undefined;

/** One line of the page's list of files. */
export interface Row {
  path: string;
  /** One for each of the content's `headings`. */
  cells: string[];
  notes: string[];
  /** The headings under which it needs attention. */
  concerns: string[];
}

export interface Chart {
  title: string;
  /** `tone` names a colour of the page's style. */
  bars: { label: string; count: number; hint?: string; tone?: string }[];
}

/** What is known once the last item is in. */
export interface Overview {
  title: string;
  /** Such as where the files came from, each under its label. One without a value is left out. */
  facts: Record<string, string | undefined>;
  /** Sentences. */
  found: string[];
  done: string[];
  /** What needs attention and belongs to no one row. */
  warnings: string[];
  charts: Chart[];
  /** The fields of a JSON report that come before its items. */
  json: object;
}

/** Each command that can be reported on has one. It keeps counts, and no items. */
export interface ReportContent<Item> {
  /** The name of the command. */
  action: string;
  /** Of the CSV. */
  columns: Record<string, (item: Item) => Cell>;
  /** Of the page's list, after the file's path. */
  headings: string[];
  /** Every heading that a row's `concerns` can have, the gravest first. */
  concerns: string[];
  count?(item: Item): void;
  row(item: Item): Row;
  json(item: Item): object;
  overview(): Overview;
}
