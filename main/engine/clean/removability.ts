// What a clean must check beyond worth: that the system lets it remove a path, and that nothing relies on the path.
import fs from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import type { Failure } from '../../../shared/model/errors';
import type { JobRequest } from '../../../shared/model/job';
import type { ConvertOptions } from '../../../shared/model/options';
import { lstat, statIfReachable, systemPath } from '../../platform/files';
import { requireWritable } from '../commit/file-state';
import { failureWhile } from '../failure';
import { ancestry, childPath } from '../paths';
import { structureAt } from '../plan/breakage';
import { LinkIndex } from '../plan/link-index';
import { type Decision, staying, withAdvice } from './decide';

const STICKY = 0o1000;

/** Git knows a repository of any name by these, even when the two folders are empty. */
const isGitFolder = (folder: string): boolean =>
  ['HEAD', 'objects', 'refs'].every((name) => statIfReachable(childPath(folder, name)));

export class Removability {
  private readonly links: LinkIndex;
  private readonly linksToFiles: LinkIndex;
  private folder?: { path: string; refusal?: Failure; isOwnersOnly: boolean };

  constructor({ paths, only }: Pick<JobRequest, 'paths' | 'only'>) {
    this.links = new LinkIndex(paths, true);
    // A watched folder's rounds name a few files each, and must not search the whole tree for them.
    this.linksToFiles = only ? new LinkIndex(only, true) : this.links;
  }

  /** A symbolic link that would break without this file. */
  linkTo(file: string): string | undefined {
    return this.linksToFiles.through(file)[0];
  }

  /** Why the system would refuse to remove it. Asking first makes a dry run agree with the real one. */
  refusalOf(path: string, { uid }: Pick<fs.Stats, 'uid'>): Failure | undefined {
    if (this.folder?.path !== dirname(path)) this.folder = this.examine(dirname(path));
    const { refusal, isOwnersOnly } = this.folder;
    if (refusal || !isOwnersOnly || uid === process.geteuid?.()) return refusal;
    return failureWhile('remove it', Object.assign(new Error(), { code: 'EPERM' }));
  }

  private examine(path: string): NonNullable<Removability['folder']> {
    try {
      requireWritable(path);
      const { mode, uid } = fs.statSync(systemPath(path));
      return { path, isOwnersOnly: (mode & STICKY) !== 0 && ![0, uid].includes(process.geteuid?.() ?? 0) };
    } catch (error) {
      return { path, refusal: failureWhile('remove it', error), isOwnersOnly: false };
    }
  }

  /** For a folder that the clean empties. Bundles and repositories need their own folders, even empty. */
  mayRemoveFolder(path: string, holdsSidecars: boolean): boolean {
    const stats = statIfReachable(path);
    if (!stats || this.refusalOf(path, stats) || this.links.through(path).length > 0) return false;
    const isMountPoint = statIfReachable(dirname(path))?.dev !== stats.dev;
    return !isMountPoint && (holdsSidecars || !(structureAt(path) || [...ancestry(path)].some(isGitFolder)));
  }
}

/** What would go fails if the system would refuse, and stays if a symbolic link needs it, unless that is accepted. */
export function checkRemoval(
  decision: Decision,
  removability: Removability,
  { allowLoss }: ConvertOptions,
): Decision {
  const { results, files } = decision;
  const folders = (decision.folders ?? []).map((path) => ({ path, stats: lstat(path) }));
  for (const { path, stats } of [...files, ...folders]) {
    const refusal = removability.refusalOf(path, stats);
    if (refusal) {
      const failed = { status: 'failed', error: withAdvice(refusal) } as const;
      return { results: results.map((result) => ({ ...result, ...failed, notices: [] })), files: [] };
    }
    const link = decision.replacement ? undefined : removability.linkTo(path);
    if (link === undefined) continue;
    const needs = `the symbolic link "${relative(dirname(path), link)}", which needs "${basename(path)}"`;
    if (!allowLoss) {
      const message = `Removing it would break ${needs}. Accept that with --allow-loss.`;
      return { results: results.flatMap((result) => staying(result, 'linked', message).results), files: [] };
    }
    results[0]?.notices.push({ code: 'loss', message: `Breaks ${needs}.` });
  }
  return decision;
}
