import { basename, sep } from 'node:path';
import { kindOf } from '../../shared/model/job-kinds';
import { outputFolder, type WatchSpec } from '../../shared/watch/rule';
import { isOwnFile } from '../engine/own-files';
import { matcherOf, type PathMatcher } from '../engine/scan/patterns';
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

/** Decides which paths below a watched folder a rule looks at. */
export class PathFilter {
  private readonly include: PathMatcher | undefined;
  private readonly exclude: PathMatcher;
  private readonly ownFolders: string[];

  constructor(private readonly spec: WatchSpec) {
    this.include = spec.include.length > 0 ? matcherOf(spec.include) : undefined;
    this.exclude = matcherOf([...spec.exclude, ...(spec.options.exclude ?? [])]);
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
      this.exclude(this.relative(path), isFolder)
    );
  }

  /** Whether the item with this data file or folder is to be converted. */
  wants(path: string, isFolder: boolean): boolean {
    if (path === this.spec.folder) return !this.include;
    return !this.skips(path, isFolder) && (this.include?.(this.relative(path), isFolder) ?? true);
  }

  /** For a path that is not skipped: whether it may be a part of a wanted item. */
  follows(path: string, isFolder: boolean): boolean {
    if (this.cleans) return !isFolder && mayBeSidecar(path);
    return !this.include || mayBeSidecar(path) || this.wants(path, isFolder);
  }

  private relative(path: string): string {
    const { folder } = this.spec;
    const below = path.slice(folder.length + (folder.endsWith(sep) ? 0 : 1));
    return below.replaceAll(sep, '/');
  }
}
