import type { JobRequest } from '../../../shared/model/job';
import { enclosing } from '../paths';
import { Selection, type SourceTest } from '../scan/selection';

/** What a clean may touch: what lies in its paths, narrowed by `only`, `except` and the patterns of `exclude`. */
export class Scope {
  private readonly roots: Set<string>;
  readonly selection: Selection;

  /** `avoided` are folders to stay out of. */
  constructor(
    { paths, only, except }: Pick<JobRequest, 'paths' | 'only' | 'except'>,
    private readonly avoided: ReadonlySet<string>,
    isExcluded?: SourceTest,
  ) {
    this.roots = new Set(paths);
    this.selection = new Selection(only, except, isExcluded);
  }

  isRoot(path: string): boolean {
    return this.roots.has(path);
  }

  /** `parts` are the paths of one file: naming any of them names it. */
  takes(...parts: string[]): boolean {
    return (
      parts.some((path) => this.selection.names(path)) &&
      parts.some((path) => enclosing(path, this.roots) !== undefined) &&
      !parts.some((path) => this.selection.excludes(path)) &&
      !this.selection.leaveOutIfMatched(parts[0] ?? '', false)
    );
  }

  /** Which entries of a folder are worth pairing. Undefined for all. `isWithin`: the folder lies in the paths. */
  filterFor(isWithin: boolean): ((entry: { source: string }) => boolean) | undefined {
    if (!isWithin) return ({ source }) => enclosing(source, this.roots) !== undefined;
    return this.selection.isPartial ? ({ source }) => this.selection.names(source) : undefined;
  }

  enters(folder: string): boolean {
    return (
      this.selection.reaches(folder) &&
      !this.selection.excludes(folder) &&
      !this.selection.leaveOutIfMatched(folder, true) &&
      !this.avoided.has(folder)
    );
  }
}
