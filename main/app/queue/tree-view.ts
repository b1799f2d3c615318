import type { QueueRow } from '../../../shared/ipc/queue-channels';
import type { Folder, RowTest } from './folder';
import type { Row } from './row';

/** A folder's line, and then its own files if it is open. Its subfolders have sections of their own. */
interface Section {
  folder: Folder;
  /** -1 for the top, which has no line. */
  depth: number;
  /** The index of its first file. */
  firstFile: number;
  files: number;
}

function lineOf({ id, revision, root, stage, fraction, result, wasInPlace }: Row, depth: number): QueueRow {
  return { id, revision, root, stage, fraction, result, wasInPlace, depth };
}

/**
 * The lines of the list: the rows that pass a test, under the folders that lead to them. Making one takes a
 * step for each folder, and only the files of a folder that is looked at get sorted.
 */
export class TreeView {
  private readonly sections: Section[] = [];
  private lines = 0;

  constructor(
    top: Folder,
    private readonly test: RowTest,
  ) {
    this.addSections(top, -1);
  }

  get total(): number {
    return this.lines;
  }

  slice(start: number, end: number): QueueRow[] {
    return this.sections.flatMap(({ folder, depth, firstFile, files }) => {
      if (firstFile > end || firstFile + files <= start) return [];
      const own = depth >= 0 && firstFile > start ? [this.folderLine(folder, depth)] : [];
      const rows = this.filesOf(folder, files).slice(Math.max(0, start - firstFile), end - firstFile);
      return [...own, ...rows.map((row) => lineOf(row, depth + 1))];
    });
  }

  /** Leaves out a folder that is only shown for what it holds, unless it is the one line asked for. */
  ids(start: number, end: number): number[] {
    const lines = this.slice(start, end);
    return lines.filter(({ folder }) => lines.length === 1 || !folder?.isContext).map(({ id }) => id);
  }

  /** -1 for a row that is not shown. */
  indexOf(id: number): number {
    const hasId = (row: Row): boolean => row.id === id;
    for (const { folder, depth, firstFile, files } of this.sections) {
      if (depth >= 0 && hasId(folder.row)) return firstFile - 1;
      if (files > 0 && folder.matches(this.test).some(hasId))
        return firstFile + folder.sortedMatches(this.test).findIndex(hasId);
    }
    return -1;
  }

  /** The line of the folder that holds the given line, or -1. */
  parentIndex(index: number): number {
    const depth = this.slice(index, index + 1)[0]?.depth ?? 0;
    const holders = this.sections.filter((each) => each.depth === depth - 1 && each.firstFile <= index);
    return (holders.at(-1)?.firstFile ?? 0) - 1;
  }

  private filesOf(folder: Folder, count: number): readonly Row[] {
    return count > 0 ? folder.sortedMatches(this.test) : [];
  }

  private passes({ row, isImplied }: Folder): boolean {
    return !isImplied && this.test(row);
  }

  private holdsMatch(folder: Folder): boolean {
    return (
      folder.matches(this.test).length > 0 ||
      folder.subfolders.some((each) => this.passes(each) || this.holdsMatch(each))
    );
  }

  private folderLine(folder: Folder, depth: number): QueueRow {
    const { isOpen, isImplied } = folder;
    const facts = { isImplied, isContext: !this.passes(folder), totals: folder.totals() };
    return {
      ...lineOf(folder.row, depth),
      folder: { ...facts, isOpen: this.holdsMatch(folder) ? isOpen : undefined },
    };
  }

  private addSections(folder: Folder, depth: number): void {
    if (depth >= 0) this.lines++;
    const files = folder.isOpen ? folder.matches(this.test).length : 0;
    this.sections.push({ folder, depth, firstFile: this.lines, files });
    this.lines += files;
    if (!folder.isOpen) return;
    for (const each of folder.subfolders)
      if (this.passes(each) || this.holdsMatch(each)) this.addSections(each, depth + 1);
  }
}
