import { basename, dirname, join } from 'node:path';
import { dataNamesForHeader } from '../../../shared/naming/sidecars';
import { ancestry, childPath, enclosing } from '../../engine/paths';
import { namesIn, statIfReachable } from '../../platform/files';
import { parentOf } from './row';
import type { Row, RowTable } from './row-table';
import type { Batch } from './running-batch';

type Scope = Pick<Batch, 'paths' | 'only' | 'except'>;

const sourceOf = (row: Row): string => row.result.source;
export const rootsOf = (rows: readonly Row[]): string[] => [...new Set(rows.map(({ root }) => root))];

/** For `except`. A folder stays in, since leaving it out would leave out its contents. */
export function filesAmong(rows: readonly Row[]): string[] {
  return rows.filter(({ result }) => result.kind !== 'folder').map(sourceOf);
}

function outermost(paths: string[]): string[] {
  const all = new Set(paths);
  return [...all].filter((path) => dirname(path) === path || !enclosing(dirname(path), all));
}

/** Which files the user has asked for: the paths that await converting, less the rows taken out of them. */
export class Selection {
  private roots = new Set<string>();
  /** Every path that was added, finished ones too. */
  private listed: string[] = [];
  private readonly removed = new Set<string>();

  constructor(private readonly table: RowTable) {}

  get isEmpty(): boolean {
    return this.roots.size === 0;
  }

  get first(): string | undefined {
    return this.listed.find((path) => !this.removed.has(path));
  }

  get added(): string[] {
    return this.listed.filter((path) => !this.removed.has(path));
  }

  /** Whatever lies under these paths is planned afresh, even if it was removed or converted before. */
  add(paths: string[]): void {
    const added = new Set(paths);
    // The header of a pair stands for the pair, which goes by its data file.
    const named = paths.flatMap((path) =>
      dataNamesForHeader(basename(path)).map(({ dataName }) => join(dirname(path), dataName)),
    );
    for (const path of [...paths, ...named.filter(statIfReachable)]) this.readmit(path);
    for (const source of this.removed) if (enclosing(source, added)) this.removed.delete(source);
    this.listed = outermost([...this.listed, ...paths]);
    this.open(paths, this.rowsUnder(added));
  }

  /** Puts rows back into the plan, if what they were found under is still there. */
  reopen(rows: readonly Row[]): void {
    this.open(rootsOf(rows).filter(statIfReachable), rows);
  }

  /** Plans all that was added again, the paths that gave no row too. */
  reopenAll(): void {
    const rows = this.table.unsorted;
    this.open([...this.added, ...rootsOf(rows)].filter(statIfReachable), rows);
  }

  /** A folder goes with its contents. */
  remove(rows: readonly Row[]): void {
    const sources = new Set(rows.map(sourceOf));
    this.exclude(sources);
    this.table.remove(
      ({ result }) => sources.has(result.source) || enclosing(parentOf(result), sources) !== undefined,
    );
  }

  exclude(sources: Iterable<string>): void {
    for (const source of sources) this.removed.add(source);
  }

  /** Nothing awaits converting any more. */
  close(): void {
    this.roots.clear();
  }

  clear(): void {
    this.close();
    this.listed = [];
    this.removed.clear();
    this.table.remove(() => true);
  }

  plannedScope(): Scope {
    const settled = this.isEmpty ? [] : this.rowsUnder(this.roots).filter(({ stage }) => stage === 'settled');
    return { paths: [...this.roots], except: [...this.removed, ...filesAmong(settled)] };
  }

  scopeOf(rows: readonly Row[]): Scope {
    const paths = rootsOf(rows);
    const chosen = new Set(rows);
    // A folder that could not be read has no rows for its contents, and `only` would not bring them.
    const parents = new Set(this.table.unsorted.map((row) => parentOf(row.result)));
    const hasUnread = rows.some(
      ({ result }) => result.kind === 'folder' && result.error && !parents.has(result.source),
    );
    if (!hasUnread) return { paths, only: rows.map(sourceOf), except: [...this.removed] };
    return {
      paths,
      except: [...this.removed, ...filesAmong(this.table.unsorted.filter((row) => !chosen.has(row)))],
    };
  }

  /** A removed folder that holds the path comes back with it, but with nothing else of its contents. */
  private readmit(path: string): void {
    if (!enclosing(path, this.removed)) return;
    for (const ancestor of [...ancestry(path)].reverse()) {
      if (this.removed.delete(ancestor) && ancestor !== path && statIfReachable(ancestor)?.isDirectory()) {
        this.exclude(namesIn(ancestor).map((name) => childPath(ancestor, name)));
      }
    }
  }

  private rowsUnder(paths: ReadonlySet<string>): Row[] {
    return this.table.unsorted.filter((row) => paths.has(row.root) || enclosing(sourceOf(row), paths));
  }

  private open(paths: string[], rows: readonly Row[]): void {
    for (const row of rows) this.table.setStage(row, 'planned');
    this.roots = new Set(outermost([...this.roots, ...paths]));
  }
}
