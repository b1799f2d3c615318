import { ancestry } from '../../engine/paths';

/** The nearest of `paths` that is `path` itself or a folder above it. */
export function enclosing(path: string, paths: ReadonlySet<string>): string | undefined {
  for (const ancestor of ancestry(path)) if (paths.has(ancestor)) return ancestor;
  return undefined;
}
