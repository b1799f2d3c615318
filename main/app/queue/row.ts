import { dirname, sep } from 'node:path';
import {
  FORM_PREFIX,
  hasLoss,
  isFormFilter,
  isNotable,
  type ListFilter,
} from '../../../shared/ipc/list-filters';
import type { QueueRow } from '../../../shared/ipc/queue-channels';
import { groupOf } from '../../../shared/ipc/queue-rows';
import type { ItemResult } from '../../../shared/model/job';
import { printable } from '../../../shared/model/text';
import { formOf, isInClass } from '../../../shared/survey/tally';

export interface Row extends QueueRow {
  /** The job that gave the row its result. */
  job: number;
  sortKey: string;
  searchText?: string;
}

/** Most rows are never shown, so a row's place in the order is worked out only when it is asked for. */
export class TableRow implements Row {
  revision: number;
  stage: Row['stage'] = 'planned';
  job = 0;
  fraction: number | undefined;
  wasInPlace = false;
  searchText: string | undefined;
  private knownSortKey: string | undefined;

  constructor(
    readonly id: number,
    public result: ItemResult,
    public root: string,
    /** The job that first found `root`. */
    public addedIn: number,
  ) {
    this.revision = id;
  }

  /** Sorts a folder before its contents, ignores case, and puts 9 before 10. A collator is too slow here. */
  get sortKey(): string {
    return (this.knownSortKey ??= `${this.addedIn}${this.result.source}`
      .toLowerCase()
      .replaceAll(sep, '\0')
      .replace(/\d+/g, (digits) => digits.padStart(10, '0')));
  }

  moveUnder(root: string, addedIn: number): void {
    this.root = root;
    this.addedIn = addedIn;
    this.knownSortKey = undefined;
  }
}

/** A job that names no parents, as a clean does, works on real folders only. */
export function parentOf({ source, parent }: ItemResult): string {
  return parent ?? dirname(source);
}

export function byPath({ sortKey: a }: Row, { sortKey: b }: Row): number {
  return a < b ? -1 : Number(a > b);
}

function fold(text: string): string {
  return printable(text).normalize().toLowerCase();
}

/** The part of the path that the list shows, the row's own name, and its type and creator. */
function searchTextOf(row: Row): string {
  const { source, name, fileType = '', creator = '' } = row.result;
  return (row.searchText ??= fold(
    `${source.slice(dirname(row.root).length)} ${name} ${fileType} ${creator}`,
  ));
}

function testOf(filter: ListFilter): (row: Row) => boolean {
  if (isFormFilter(filter)) {
    const form = filter.slice(FORM_PREFIX.length);
    return ({ result }) => result.appraisal !== undefined && formOf(result) === form;
  }
  switch (filter) {
    case 'all':
      return () => true;
    case 'notable':
      return ({ result, root }) => isNotable(result) || (result.kind === 'folder' && result.source === root);
    case 'plain':
      return ({ result }) => result.kind !== 'folder' && !result.appraisal && !result.error;
    case 'noted':
      return ({ result }) => result.notices.length > 0;
    case 'loss':
      return ({ result }) => hasLoss(result);
    case 'salvaged':
      return ({ result }) => result.notices.some(({ code }) => code === 'salvaged');
    case 'unseen':
      return ({ result }) => result.notices.some(({ unseen }) => unseen);
    case 'waiting':
    case 'done':
    case 'attention':
    case 'skipped':
      return (row) => groupOf(row) === filter;
    default:
      return ({ result }) => isInClass(result, filter);
  }
}

/** Whether a row passes the filter and has every word of the search. */
export function rowTest(filter: ListFilter, search: string): (row: Row) => boolean {
  const passes = testOf(filter);
  const words = fold(search).split(' ').filter(Boolean);
  if (words.length === 0) return passes;
  return (row) => passes(row) && words.every((word) => searchTextOf(row).includes(word));
}
