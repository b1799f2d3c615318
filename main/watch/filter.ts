import { basename, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { kindOf } from '../../shared/model/job-kinds';
import { outputFolder, type WatchSpec } from '../../shared/watch/rule';
import { isOwnFile } from '../engine/own-files';
import { twoforkHome } from '../platform/home';
import { isWithin, realPath } from '../engine/paths';
import { mayBeSidecar } from '../stores/sidecar-paths';

export { mayBeHeader } from '../released/watch';

const PARTIAL_SUFFIX = /\.(part|partial|filepart|download|crdownload|opdownload|crswap|aria2|tmp|!ut|!qb)$/i;
const PARTIAL_PREFIX = /^\.(goutputstream-|fuse_hidden|nfs[0-9a-f]{8}|smbdelete)/;
/** rsync's `.name.Ab3xYz`. A capital is asked for, so that `.env.sample` is an ordinary file. */
const RSYNC_TEMPORARY = /^\..+\.(?=.{0,5}[A-Z])[A-Za-z0-9]{6}$/;

function isPartialName(name: string): boolean {
  return PARTIAL_SUFFIX.test(name) || PARTIAL_PREFIX.test(name) || RSYNC_TEMPORARY.test(name);
}

function matcher(patterns: readonly string[]): Ignore | undefined {
  if (patterns.length === 0) return undefined;
  // Without the option, a file named "..." is taken for a path that leads outside.
  return ignore({ allowRelativePaths: true }).add(patterns.map((pattern) => pattern.normalize()));
}

/** Decides which paths below a watched folder a rule looks at. */
export class PathFilter {
  private readonly include: Ignore | undefined;
  private readonly exclude: Ignore | undefined;
  private readonly ownFolders: string[];

  constructor(private readonly spec: WatchSpec) {
    this.include = matcher(spec.include);
    this.exclude = matcher(spec.exclude);
    this.ownFolders = [outputFolder(spec), realPath(twoforkHome())].filter(
      (folder) => folder !== spec.folder && isWithin(folder, spec.folder),
    );
  }

  get cleans(): boolean {
    return kindOf(this.spec).removesOnly;
  }

  /** A folder that is skipped is not entered. */
  skips(path: string, isFolder: boolean): boolean {
    const name = basename(path);
    return (
      isOwnFile(name) ||
      isPartialName(name) ||
      this.ownFolders.includes(path) ||
      this.exclude?.ignores(this.relative(path, isFolder)) === true
    );
  }

  /** Whether the item with this data file or folder is to be converted. */
  wants(path: string, isFolder: boolean): boolean {
    if (path === this.spec.folder) return !this.include;
    return !this.skips(path, isFolder) && (this.include?.ignores(this.relative(path, isFolder)) ?? true);
  }

  /** For a path that is not skipped: whether it may be a part of a wanted item. */
  follows(path: string, isFolder: boolean): boolean {
    if (this.cleans) return !isFolder && mayBeSidecar(path);
    return !this.include || mayBeSidecar(path) || this.wants(path, isFolder);
  }

  private relative(path: string, isFolder: boolean): string {
    const { folder } = this.spec;
    const below = path.slice(folder.length + (folder.endsWith(sep) ? 0 : 1));
    return below.replaceAll(sep, '/').normalize() + (isFolder ? '/' : '');
  }
}
