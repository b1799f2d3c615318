// Which names the symbolic links of a job's trees rely on.
import { basename, dirname, isAbsolute, parse, relative, resolve } from 'node:path';
import { type Listing, listFolder, readLink, statIfReachable } from '../../platform/files';
import { isPlaceholder } from '../../platform/placeholders';
import { isOwnFile } from '../own-files';
import { childPath, realPath } from '../paths';

const SEPARATORS = process.platform === 'win32' ? /[\\/]/ : '/';

/**
 * The trees are searched at the first question, by their listings alone. A link may lie far from what it points
 * to, and the plan cannot wait for the scan to come by.
 */
export class LinkIndex {
  /** The links that pass through each path. All paths are real ones. */
  private readonly links = new Map<string, string[]>();
  private isSearched = false;
  /** Listings that the search need not ask for. */
  listed = new Map<string, Listing>();
  /** How many more names it may add to `listed`, for a walk that comes after the search. */
  roomForNames = 0;
  private folder?: { path: string; real: string };

  /** `inPlace`: the links beside the named paths count too, and so do absolute ones, which a copy leaves working. */
  constructor(
    private readonly paths: readonly string[],
    private readonly inPlace: boolean,
  ) {}

  /** The links that break if nothing is at this path. */
  through(path: string): string[] {
    if (!this.isSearched) this.search();
    if (this.links.size === 0) return [];
    const { real } = this.folder?.path === dirname(path) ? this.folder : this.enter(dirname(path));
    const asSpelled = (link: string): string => resolve(dirname(path), relative(real, link));
    return (this.links.get(childPath(real, basename(path))) ?? []).map(asSpelled);
  }

  private enter(path: string): { path: string; real: string } {
    return (this.folder = { path, real: realPath(path) });
  }

  private search(): void {
    this.isSearched = true;
    const named = new Set(this.paths);
    for (const path of named) {
      const stats = statIfReachable(path);
      if (stats?.isDirectory()) this.searchFolder(path, true);
      else if (stats?.isSymbolicLink() && !this.inPlace) this.add(path, readLink(path));
    }
    if (this.inPlace) for (const folder of new Set([...named].map(dirname))) this.searchFolder(folder, false);
  }

  private searchFolder(folder: string, withSubfolders: boolean): void {
    try {
      if (isPlaceholder(folder)) return;
      const listing = this.listed.get(folder) ?? listFolder(folder);
      if ((this.roomForNames -= listing.length) > 0) this.listed.set(folder, listing);
      for (const { name, kind } of listing) {
        if (kind === 'file' || isOwnFile(name)) continue;
        const path = childPath(folder, name);
        if (kind === 'link') this.add(path, readLink(path));
        else if (kind === 'folder' && withSubfolders) this.searchFolder(path, true);
      }
    } catch {
      // The scan reports a folder that cannot be listed.
    }
  }

  /** For links that no search finds, as those in a container. */
  add(path: string, target: string): void {
    if (isAbsolute(target) && !this.inPlace) return;
    const { root } = parse(target);
    const home = realPath(dirname(path));
    const link = childPath(home, basename(path));
    let reached = root || home;
    for (const name of target.slice(root.length).split(SEPARATORS)) {
      if (name === '' || name === '.') continue;
      const next = name === '..' ? dirname(reached) : childPath(reached, name);
      reached = realPath(next);
      for (const needed of name === '..' ? [] : [next, reached]) this.note(needed, link);
    }
  }

  private note(needed: string, link: string): void {
    const links = this.links.get(needed);
    if (!links) this.links.set(needed, [link]);
    else if (links.at(-1) !== link) links.push(link);
  }
}
