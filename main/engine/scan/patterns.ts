// The patterns of --exclude and --include, which are those of a .gitignore file.
import ignore from 'ignore';

/** `path` is relative to the folder that was named, with slashes. */
export type PathMatcher = (path: string, isFolder: boolean) => boolean;

/** The library remembers every path that it is asked about. */
const PATHS_REMEMBERED = 10_000;

export function matcherOf(patterns: readonly string[]): PathMatcher {
  const rules = patterns.map((pattern) => pattern.normalize().replace(/^\.\//, '/'));
  // Without the option, a file named "..." is taken for a path that leads outside.
  const fresh = () => ignore({ allowRelativePaths: true }).add(rules);
  let matcher = fresh();
  let asked = 0;
  return (path, isFolder) => {
    if (++asked % PATHS_REMEMBERED === 0) matcher = fresh();
    return path !== '' && matcher.ignores(path.normalize() + (isFolder ? '/' : ''));
  };
}
