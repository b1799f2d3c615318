import { ancestry } from '../../engine/paths';

/** The outermost of `paths` that is `path` itself or a folder above it. */
export function enclosing(path: string, paths: ReadonlySet<string>): string | undefined {
  let found: string | undefined;
  for (const ancestor of ancestry(path)) if (paths.has(ancestor)) found = ancestor;
  return found;
}

/** Leaves out each path that another one already holds. */
export function outermost(paths: Iterable<string>): Set<string> {
  const all = new Set(paths);
  return new Set([...all].filter((path) => enclosing(path, all) === path));
}
