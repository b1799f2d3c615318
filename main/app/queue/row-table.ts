import { hasLoss, type ListFilter } from '../../../shared/ipc/list-filters';
import type {
  ListFigures,
  ListStatus,
  Losses,
  QueueStatus,
  StartRequest,
} from '../../../shared/ipc/queue-channels';
import { isUnfinished } from '../../../shared/ipc/queue-rows';
import type { ItemResult } from '../../../shared/model/job';
import { isLoss } from '../../../shared/model/job-tally';
import { enclosing } from '../../engine/paths';
import { Findings } from './findings';
import { FolderTree } from './folder-tree';
import { RootFinder } from './root-finder';
import { byPath, parentOf, type Row, rowTest, TableRow } from './row';
import { RowCounts } from './row-counts';
import { TreeView } from './tree-view';

export type { Row };

const MAX_SIBLINGS = 2000;
const MAX_LOSS_EXAMPLES = 5;

/** The queue's rows. What was added later comes later, and what was added together is sorted by path. */
export class RowTable {
  findings = new Findings();
  private rows: TableRow[] = [];
  private readonly bySource = new Map<string, TableRow>();
  private readonly rootFinder = new RootFinder();
  private readonly counts = new RowCounts();
  private readonly tree = new FolderTree(
    (source) => this.bySource.get(source),
    () => ++this.lastNumber,
  );
  /** The job that first found each added path. */
  private readonly addedIn = new Map<string, number>();
  private isSorted = true;
  /** A row has left its place, so the tree is to be built anew before it is shown. */
  private isTreeStale = false;
  private lastNumber = 0;
  /** Folders keep their matches for as long as the test is the same function. */
  private shown = { filter: 'all', search: '', test: rowTest('all', '') };

  get all(): readonly Row[] {
    if (!this.isSorted) this.rows.sort(byPath);
    this.isSorted = true;
    return this.rows;
  }

  /** The same rows as `all`, without the cost of sorting them. */
  get unsorted(): readonly Row[] {
    return this.rows;
  }

  /** A folder that has no row of its own stands for the rows in it. */
  chosen(which: StartRequest['rows']): Row[] {
    if (which === 'planned') return this.rows.filter(({ stage }) => stage === 'planned');
    if (which === 'unfinished') return this.rows.filter(isUnfinished);
    const wanted = new Set(which);
    const paths = new Set(this.impliedAmong(which).map(({ result }) => result.source));
    return this.rows.filter(
      ({ id, result }) => wanted.has(id) || (paths.size > 0 && enclosing(parentOf(result), paths)),
    );
  }

  /** The made-up rows of those among these folders that the job has reported nothing for. */
  impliedAmong(ids: readonly number[]): Row[] {
    const wanted = new Set(ids);
    return [...this.tree.allFolders()].flatMap(({ row, isImplied }) =>
      isImplied && wanted.has(row.id) ? row : [],
    );
  }

  withSource(source: string): Row | undefined {
    return this.bySource.get(source);
  }

  plan(result: ItemResult, job: number, roots: ReadonlySet<string>): void {
    if (this.bySource.get(result.source)?.stage !== 'settled') this.put(result, 'planned', job, roots);
  }

  settle(result: ItemResult, job: number, roots: ReadonlySet<string>, isInPlace = false): void {
    const known = this.bySource.get(result.source);
    // A second job passes through the folders that the first one made.
    if (known?.stage === 'settled' && !isUnfinished(known)) return;
    // A cancelled item was never opened, so the plan knows more of it.
    const isCancelled = known && result.status === 'cancelled';
    const told = isCancelled ? { ...known.result, status: result.status, error: undefined } : result;
    this.put(told, 'settled', job, roots).wasInPlace = isInPlace;
  }

  setStage(row: Row, stage: Row['stage']): void {
    const own = this.bySource.get(row.result.source);
    if (own) this.change(own, own.result, stage);
  }

  /** Also takes stock afresh, since rows may have been planned again. */
  remove(unwanted: (row: Row) => boolean): void {
    this.findings = new Findings();
    this.rows = this.rows.filter((row) => {
      if (!unwanted(row)) {
        this.findings.add(row);
        return true;
      }
      this.bySource.delete(row.result.source);
      this.counts.add(row, -1);
      this.isTreeStale = true;
      return false;
    });
    if (this.rows.length > 0) return;
    this.addedIn.clear();
    this.freshTree();
  }

  /** @deprecated Use `view`. */
  matching(filter: ListFilter, search: string): readonly Row[] {
    return this.all.filter(rowTest(filter, search));
  }

  view(filter: ListFilter, search: string): TreeView {
    if (filter !== this.shown.filter || search !== this.shown.search)
      this.shown = { filter, search, test: rowTest(filter, search) };
    return new TreeView(this.freshTree().top, this.shown.test);
  }

  /** Without an id, every folder. An added folder stays open when all are closed, or nothing would be left. */
  setOpen(isOpen: boolean, id?: number): void {
    const tree = this.freshTree();
    const hasOneRoot = tree.top.subfolders.length === 1;
    for (const folder of tree.allFolders()) {
      if (id === undefined) folder.isOpen = isOpen || (hasOneRoot && folder === tree.top.subfolders[0]);
      else if (folder.row.id === id) folder.isOpen = isOpen;
    }
  }

  /** @deprecated Use `siblings`. */
  siblingNames(of: Row): string[] {
    return this.siblings(of).map(({ result }) => result.name);
  }

  siblings(of: Row): Row[] {
    const folder = parentOf(of.result);
    const found: Row[] = [];
    for (const row of this.rows) {
      if (row !== of && parentOf(row.result) === folder) found.push(row);
      if (found.length === MAX_SIBLINGS) break;
    }
    return found;
  }

  losses(which: StartRequest['rows']): Losses {
    const losing = this.chosen(which).filter(({ result }) => hasLoss(result));
    const examples = losing.slice(0, MAX_LOSS_EXAMPLES).map(({ result: { name, notices, error } }) => {
      const messages = notices.filter(isLoss).map(({ message }) => message);
      return `${name}: ${messages.join(' ') || error?.message}`;
    });
    return { count: losing.length, examples };
  }

  count(): QueueStatus['counts'] {
    return { ...this.counts.groups };
  }

  tallies(): Pick<ListStatus, 'planned' | 'settled'> {
    return structuredClone({ planned: this.counts.planned, settled: this.counts.settled });
  }

  figures(): ListFigures {
    return { ...this.counts.figures };
  }

  private put(result: ItemResult, stage: Row['stage'], job: number, roots: ReadonlySet<string>): TableRow {
    const { source } = result;
    const root = this.rootFinder.rootOf(result, roots);
    const addedIn = this.addedIn.get(root) ?? job;
    this.addedIn.set(root, addedIn);

    const known = this.bySource.get(source);
    const row =
      known ?? new TableRow(this.tree.folderAt(source)?.row.id ?? ++this.lastNumber, result, root, addedIn);
    row.job = job;
    row.revision = ++this.lastNumber;
    if (row.root !== root) {
      row.moveUnder(root, addedIn);
      this.isTreeStale = true;
      this.isSorted = false;
    }
    if (known) {
      this.change(known, result, stage);
      return known;
    }
    row.stage = stage;
    this.rows.push(row);
    this.isSorted = false;
    this.counts.add(row, 1);
    this.findings.add(row);
    if (!this.isTreeStale) this.tree.add(row);
    this.bySource.set(source, row);
    return row;
  }

  private change(row: TableRow, result: ItemResult, stage: Row['stage']): void {
    this.counts.add(row, -1);
    row.result = result;
    row.stage = stage;
    row.fraction = row.searchText = undefined;
    this.counts.add(row, 1);
    if (!this.isTreeStale) this.tree.noteChange(row);
  }

  private freshTree(): FolderTree {
    if (this.isTreeStale) this.tree.rebuild(this.rows);
    this.isTreeStale = false;
    return this.tree;
  }
}
