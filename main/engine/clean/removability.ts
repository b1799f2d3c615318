// What a clean must check beyond worth: that the system lets it remove a path, and that nothing relies on the path.
import fs from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import type { Failure } from '../../../shared/model/errors';
import type { JobRequest } from '../../../shared/model/job';
import type { ConvertOptions } from '../../../shared/model/options';
import { platform } from '../../platform/current';
import { type Listing, lstat, statIfReachable, systemPath, withOpenFile } from '../../platform/files';
import { requireWritable } from '../commit/file-state';
import { failureWhile } from '../failure';
import { ancestry, childPath } from '../paths';
import { structureAt } from '../plan/breakage';
import { LinkIndex } from '../plan/link-index';
import type { Node } from '../scan/tree-node';
import { type Decision, staying, withAdvice } from './decide';

const STICKY = 0o1000;
/** The search for links lists the tree before the walk does. Up to this many names, about 20 MB, it hands them on. */
const NAMES_HANDED_ON = 250_000;

/** Git knows a repository of any name by these, even when the two folders are empty. */
const isGitFolder = (folder: string): boolean =>
  ['HEAD', 'objects', 'refs'].every((name) => statIfReachable(childPath(folder, name)));

export class Removability {
  private readonly links: LinkIndex;
  private readonly linksToFiles: LinkIndex;
  private folder?: { path: string; refusal?: Failure; isOwnersOnly: boolean };

  constructor({ paths, only }: Pick<JobRequest, 'paths' | 'only'>) {
    this.links = new LinkIndex(paths, true);
    this.links.roomForNames = NAMES_HANDED_ON;
    // A watched folder's rounds name a few files each, and must not search the whole tree for them.
    this.linksToFiles = only ? new LinkIndex(only, true) : this.links;
  }

  /** Once for each folder that the search for links has listed. */
  takeListing(folder: string): Listing | undefined {
    const listing = this.links.listed.get(folder);
    this.links.listed.delete(folder);
    return listing;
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

/** What would be left of a folder inside a sidecar folder, with the folders that would go if its parent does. */
interface Rest {
  state: 'holds' | 'was-empty' | 'emptied';
  folders: string[];
}

function hasAttributes(folder: string): boolean {
  try {
    return withOpenFile(folder, (opened) => platform().readAttributes(opened).size > 0);
  } catch {
    return true;
  }
}

/** Works out from listings alone which folders a clean leaves empty, so that a dry run can name them. */
export class EmptiedFolders {
  private readonly files = new Set<string>();
  private readonly folders = new Set<string>();

  private readonly thinnedEarlier: Set<string>;

  /** `removedEarlier` are the files that an interrupted run of the same clean took. */
  constructor(
    private readonly removability: Removability,
    removedEarlier: readonly string[] = [],
  ) {
    this.thinnedEarlier = new Set(removedEarlier.map((path) => dirname(path)));
  }

  /** Each before the folder that holds it. */
  get paths(): string[] {
    return [...this.folders];
  }

  addFiles(files: readonly { path: string }[]): void {
    for (const { path } of files) this.files.add(path);
  }

  /** Whether every one of these entries of `folder` goes. */
  takesAll(folder: string, entries: readonly { name: string }[]): boolean {
    return entries.every(({ name }) =>
      [this.files, this.folders].some((set) => set.has(childPath(folder, name))),
    );
  }

  /** False for one that stays, because it has metadata of its own or something needs it. */
  addOrdinaryFolder(path: string): boolean {
    if (hasAttributes(path) || !this.removability.mayRemoveFolder(path, false)) return false;
    this.folders.add(path);
    return true;
  }

  /** Call it once all of its headers have been decided. One that was empty already is left alone. */
  addSidecarFolder(folder: Node): void {
    this.takeIfEmptied(this.restOf(folder));
  }

  private takeIfEmptied({ state, folders }: Rest): void {
    if (state === 'emptied') for (const path of folders) this.folders.add(path);
  }

  private restOf({ source, children }: Node): Rest {
    // Nothing was taken from a folder that nobody listed.
    if (!children) return { state: 'holds', folders: [] };
    const rests = children.map((child): Rest => {
      if (child.kind === 'folder') return this.restOf(child);
      return { state: this.files.has(child.source) ? 'emptied' : 'holds', folders: [] };
    });
    if (rests.some(({ state }) => state === 'holds') || !this.removability.mayRemoveFolder(source, true)) {
      for (const rest of rests) this.takeIfEmptied(rest);
      return { state: 'holds', folders: [] };
    }
    const isEmptied = this.thinnedEarlier.has(source) || rests.some(({ state }) => state === 'emptied');
    return {
      state: isEmptied ? 'emptied' : 'was-empty',
      folders: [...rests.flatMap(({ folders }) => folders), source],
    };
  }
}
