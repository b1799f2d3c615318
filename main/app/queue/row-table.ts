import { dirname, sep } from 'node:path';
import type {
  Losses,
  QueueRow,
  QueueStatus,
  RowFilter,
  StartRequest,
} from '../../../shared/ipc/queue-channels';
import { groupOf, isUnfinished } from '../../../shared/ipc/queue-rows';
import type { ItemResult } from '../../../shared/model/job';
import { printable } from '../../../shared/model/text';
import { enclosing } from '../../engine/paths';

const MAX_SIBLINGS = 2000;
const MAX_LOSS_EXAMPLES = 5;

export interface Row extends QueueRow {
  /** The job that gave the row its result. */
  job: number;
  sortKey: string;
  searchText?: string;
}

function fold(text: string): string {
  return printable(text).normalize().toLowerCase();
}

function passes(row: Row, filter: RowFilter): boolean {
  if (filter === 'all') return true;
  return filter === 'noted' ? row.result.notices.length > 0 : groupOf(row) === filter;
}

/** The part of the path that the row shows, its own name, and its type and creator. */
function searchTextOf(row: Row): string {
  const { source, name, fileType = '', creator = '' } = row.result;
  return (row.searchText ??= fold(
    `${source.slice(dirname(row.root).length)} ${name} ${fileType} ${creator}`,
  ));
}

/** Sorts a folder before its contents, ignores case, and puts 9 before 10. A collator is too slow here. */
function sortKeyOf(rank: number, source: string): string {
  return `${rank}${source}`
    .toLowerCase()
    .replaceAll(sep, '\0')
    .replace(/\d+/g, (digits) => digits.padStart(10, '0'));
}

/** The queue's rows. What was added later comes later, and what was added together is sorted by path. */
export class RowTable {
  private rows: Row[] = [];
  private readonly bySource = new Map<string, Row>();
  /** The job that first found each added path. */
  private readonly ranks = new Map<string, number>();
  private isSorted = true;
  private lastNumber = 0;

  get all(): readonly Row[] {
    if (!this.isSorted)
      this.rows.sort((a, b) => (a.sortKey < b.sortKey ? -1 : Number(a.sortKey > b.sortKey)));
    this.isSorted = true;
    return this.rows;
  }

  chosen(which: StartRequest['rows']): Row[] {
    if (which === 'planned') return this.rows.filter(({ stage }) => stage === 'planned');
    if (which === 'unfinished') return this.rows.filter(isUnfinished);
    const wanted = new Set(which);
    return this.rows.filter(({ id }) => wanted.has(id));
  }

  withSource(source: string): Row | undefined {
    return this.bySource.get(source);
  }

  private put(result: ItemResult, stage: Row['stage'], job: number, roots: ReadonlySet<string>): void {
    const { source, inputs } = result;
    const revision = ++this.lastNumber;
    const known = this.bySource.get(source);
    // When only its header was added, the item itself lies under none of the added paths.
    const root =
      enclosing(source, roots) ?? inputs.map((path) => enclosing(path, roots)).find(Boolean) ?? source;
    const rank = this.ranks.get(root) ?? job;
    this.ranks.set(root, rank);
    const sortKey = known?.root === root ? known.sortKey : sortKeyOf(rank, source);
    if (sortKey !== known?.sortKey) this.isSorted = false;

    const fields = {
      revision,
      root,
      stage,
      job,
      result,
      sortKey,
      fraction: undefined,
      searchText: undefined,
    };
    if (known) {
      Object.assign(known, fields);
    } else {
      const row = { id: revision, ...fields };
      this.rows.push(row);
      this.bySource.set(source, row);
    }
  }

  plan(result: ItemResult, job: number, roots: ReadonlySet<string>): void {
    if (this.bySource.get(result.source)?.stage !== 'settled') this.put(result, 'planned', job, roots);
  }

  settle(result: ItemResult, job: number, roots: ReadonlySet<string>): void {
    const known = this.bySource.get(result.source);
    // A second job passes through the folders that the first one made.
    if (known?.stage === 'settled' && !isUnfinished(known)) return;
    // A cancelled item was never opened, so the plan knows more of it.
    const isCancelled = known && result.status === 'cancelled';
    const told = isCancelled ? { ...known.result, status: result.status, error: undefined } : result;
    this.put(told, 'settled', job, roots);
  }

  remove(unwanted: (row: Row) => boolean): void {
    this.rows = this.rows.filter((row) => !(unwanted(row) && this.bySource.delete(row.result.source)));
    if (this.rows.length === 0) this.ranks.clear();
  }

  matching(filter: RowFilter, search: string): readonly Row[] {
    const words = fold(search).split(' ').filter(Boolean);
    if (filter === 'all' && words.length === 0) return this.all;
    return this.all.filter((row) => passes(row, filter) && words.every((w) => searchTextOf(row).includes(w)));
  }

  siblingNames(of: Row): string[] {
    const folder = dirname(of.result.source);
    const names: string[] = [];
    for (const row of this.rows) {
      const { source, name } = row.result;
      if (row !== of && source.startsWith(folder) && dirname(source) === folder) names.push(name);
      if (names.length === MAX_SIBLINGS) break;
    }
    return names;
  }

  losses(which: StartRequest['rows']): Losses {
    const losses = this.chosen(which).flatMap(({ result: { name, notices, error } }) => {
      const messages = notices.filter(({ code }) => code === 'loss').map(({ message }) => message);
      if (messages.length === 0 && error?.code === 'loss-refused') messages.push(error.message);
      return messages.length > 0 ? [`${name}: ${messages.join(' ')}`] : [];
    });
    return { count: losses.length, examples: losses.slice(0, MAX_LOSS_EXAMPLES) };
  }

  count(): QueueStatus['counts'] {
    const counts = { all: this.rows.length, waiting: 0, done: 0, noted: 0, attention: 0, skipped: 0 };
    for (const row of this.rows) {
      counts[groupOf(row)]++;
      if (row.result.notices.length > 0) counts.noted++;
    }
    return counts;
  }
}
