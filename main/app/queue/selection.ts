import { dirname } from 'node:path';
import { isUnfinished } from '../../../shared/ipc/queue-rows';
import { statIfPresent } from '../../platform/files';
import { enclosing, outermost } from './path-set';
import type { Row, RowTable } from './row-table';
import type { Batch } from './running-batch';

export type Scope = Pick<Batch, 'paths' | 'only' | 'except'>;

/** Which files the user has asked for: the paths that await converting, less the rows taken out of them. */
export class Selection {
  private roots = new Set<string>();
  private readonly removed = new Set<string>();

  constructor(private readonly table: RowTable) {}

  get isEmpty(): boolean {
    return this.roots.size === 0;
  }

  /** Whatever lies under these paths is planned afresh, even if it was removed or converted before. */
  add(paths: string[]): void {
    const added = new Set(paths);
    for (const source of this.removed) if (enclosing(source, added)) this.removed.delete(source);
    this.unsettle(this.table.all.filter((row) => enclosing(row.result.source, added) || added.has(row.root)));
    this.roots = outermost([...this.roots, ...paths]);
    // A path inside a removed folder can be reached only from itself.
    for (const path of paths) if (enclosing(path, this.removed)) this.roots.add(path);
  }

  /** Puts rows back into the plan, if what they were found under is still there. */
  reopen(rows: readonly Row[]): void {
    const roots = [...new Set(rows.map(({ root }) => root))].filter((root) => statIfPresent(root));
    this.unsettle(rows);
    this.roots = outermost([...this.roots, ...roots]);
  }

  /** A folder goes with its contents. */
  remove(rows: readonly Row[]): void {
    const sources = new Set(rows.map(({ result }) => result.source));
    for (const source of sources) this.removed.add(source);
    this.table.remove(({ result }) => enclosing(result.source, sources) !== undefined);
    this.dropFinishedRoots([...new Set(rows.map(({ root }) => root))]);
  }

  clear(): void {
    this.table.remove(() => true);
    this.roots.clear();
    this.removed.clear();
  }

  /** Forgets those of `roots` that have no planned row left. */
  dropFinishedRoots(roots: string[]): void {
    const open = new Set(this.table.all.filter(({ stage }) => stage !== 'settled').map(({ root }) => root));
    for (const root of roots) if (!open.has(root)) this.roots.delete(root);
  }

  /** Takes on the scope of a batch from an earlier run of the app. */
  adopt({ paths, only, except }: Scope): void {
    if (!only) this.roots = new Set([...this.roots, ...paths]);
    for (const source of except) this.removed.add(source);
  }

  plannedScope(): Scope {
    // A settled folder stays in, since leaving it out would leave out its contents.
    const settled = this.table.all.filter(
      ({ stage, result }) =>
        stage === 'settled' && result.kind !== 'folder' && enclosing(result.source, this.roots),
    );
    return {
      paths: [...this.roots],
      except: [...this.removed, ...settled.map(({ result }) => result.source)],
    };
  }

  scopeOf(rows: readonly Row[]): Scope {
    const paths = [...new Set(rows.map(({ root }) => root))];
    const sources = new Set(rows.map(({ result }) => result.source));
    // A folder or archive that could not be opened has one row, and trying again must bring its contents.
    const parents = new Set(this.table.all.map(({ result }) => dirname(result.source)));
    const unopened = rows.some(
      (row) => isUnfinished(row) && row.result.kind === 'folder' && !parents.has(row.result.source),
    );
    if (!unopened) return { paths, only: [...sources], except: [...this.removed] };
    const others = this.table.all.filter(
      ({ result }) => result.kind !== 'folder' && !sources.has(result.source),
    );
    return { paths, except: [...this.removed, ...others.map(({ result }) => result.source)] };
  }

  private unsettle(rows: readonly Row[]): void {
    for (const row of rows) row.stage = 'planned';
  }
}
