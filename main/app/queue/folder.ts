import { isMacFile } from '../../../shared/model/job-tally';
import type { FolderTotals } from '../../../shared/ipc/queue-channels';
import { byPath, type Row } from './row';

export type RowTest = (row: Row) => boolean;

/** A folder or an opened container in the list. What is worked out from its rows is kept until one changes. */
export class Folder {
  isOpen = true;
  private readonly rows: Row[] = [];
  private readonly folders: Folder[] = [];
  private areFoldersSorted = true;
  private known: { totals?: FolderTotals; test?: RowTest; matches?: Row[]; isSorted?: boolean } = {};

  constructor(
    public row: Row,
    /** The job reported nothing for the folder itself, so its row is made up. */
    public isImplied: boolean,
  ) {}

  addRow(row: Row): void {
    this.rows.push(row);
    this.noteChange();
  }

  addFolder(folder: Folder): void {
    this.folders.push(folder);
    this.areFoldersSorted = false;
  }

  dropRow(row: Row): void {
    const index = this.rows.lastIndexOf(row);
    if (index >= 0) this.rows.splice(index, 1);
    this.noteChange();
  }

  noteChange(): void {
    this.known = {};
  }

  get subfolders(): readonly Folder[] {
    if (!this.areFoldersSorted) this.folders.sort((a, b) => byPath(a.row, b.row));
    this.areFoldersSorted = true;
    return this.folders;
  }

  /** Its own files that pass, in no order. */
  matches(test: RowTest): Row[] {
    if (this.known.test !== test) this.known = { totals: this.known.totals, test };
    return (this.known.matches ??= this.rows.filter(test));
  }

  sortedMatches(test: RowTest): readonly Row[] {
    const matches = this.matches(test);
    if (this.known.isSorted) return matches;
    this.known.isSorted = true;
    if (matches.length < this.rows.length / 2) return matches.sort(byPath);
    // Sorted where they lie, so that the sort after the next change finds little to do.
    return (this.known.matches = this.rows.sort(byPath).filter(test));
  }

  /** Of everything below it. */
  totals(): FolderTotals {
    const totals = { ...(this.known.totals ??= totalsOf(this.rows)) };
    for (const folder of this.folders) {
      const below = folder.totals();
      totals.files += below.files;
      totals.macFiles += below.macFiles;
      totals.problems += below.problems + Number(folder.row.result.status === 'failed');
      totals.bytes += below.bytes;
    }
    return totals;
  }
}

function totalsOf(rows: readonly Row[]): FolderTotals {
  const totals = { files: rows.length, macFiles: 0, problems: 0, bytes: 0 };
  for (const { result } of rows) {
    if (result.status === 'failed') totals.problems++;
    if (isMacFile(result)) totals.macFiles++;
    totals.bytes += result.dataBytes + result.resourceBytes;
  }
  return totals;
}
