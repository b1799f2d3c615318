import { dirname } from 'node:path';
import { ancestry } from '../paths';
import { outsideSidecarFolders } from '../../stores/sidecar-paths';

export { outsideSidecarFolders as outsideHeaderFolders } from '../../stores/sidecar-paths';

/** Every folder or container that one of these paths lies in. */
function foldersAbove(paths: Iterable<string>): Set<string> {
  const above = new Set<string>();
  for (const path of paths) {
    for (const ancestor of ancestry(dirname(path))) {
      if (above.has(ancestor)) break;
      above.add(ancestor);
    }
  }
  return above;
}

/** Whether the patterns of `exclude` match an item with this source. */
export type SourceTest = (source: string, isFolder: boolean) => boolean;

/** A request's `only` and `except`, and its option `exclude`. */
export class Selection {
  private readonly only?: Set<string>;
  private readonly except: Set<string>;
  /** The paths of `only`, and the places of the files that the sidecars among them serve. */
  private readonly wanted: Set<string>;
  private readonly aboveWanted: Set<string>;
  private readonly aboveExcepted: Set<string>;
  private withoutOnly?: Selection;

  constructor(
    only?: readonly string[],
    except: readonly string[] = [],
    private readonly matches?: SourceTest,
  ) {
    this.only = only && new Set(only);
    this.except = new Set(except);
    this.wanted = new Set(only?.flatMap((path) => [path, outsideSidecarFolders(path)]));
    this.aboveWanted = foldersAbove(this.wanted);
    this.aboveExcepted = foldersAbove(except);
  }

  get isPartial(): boolean {
    return this.only !== undefined;
  }

  get isWhole(): boolean {
    return !this.only && this.except.size === 0 && !this.matches;
  }

  names(source: string): boolean {
    return this.only?.has(source) ?? true;
  }

  /** It is named, or something inside it is. */
  reaches(source: string): boolean {
    return !this.only || this.wanted.has(source) || this.aboveWanted.has(source);
  }

  /** Naming a container names all that it holds, unless some of its members are named too. */
  inside(container: string): Selection {
    if (!this.only || this.aboveWanted.has(container)) return this;
    return (this.withoutOnly ??= new Selection(undefined, [...this.except], this.matches));
  }

  /** Some of what lies inside this path may be left out. */
  narrows(path: string): boolean {
    return (
      this.aboveWanted.has(path) || this.aboveExcepted.has(path) || this.withoutOnly?.narrows(path) === true
    );
  }

  /** Whether an `exclude` pattern matches. If so, the folders above it are noted as only partly included. */
  leaveOutIfMatched(source: string, isFolder: boolean): boolean {
    if (!this.matches?.(source, isFolder)) return false;
    for (const folder of foldersAbove([source])) this.aboveExcepted.add(folder);
    return true;
  }

  excludes(source: string): boolean {
    return this.except.size > 0 && this.except.has(source);
  }
}
