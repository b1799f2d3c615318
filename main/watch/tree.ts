import type { Stats } from 'node:fs';
import { dirname, sep } from 'node:path';
import { LIMITS } from '../../shared/model/limits';
import { childPath } from '../engine/paths';
import { Listings } from '../engine/scan/listings';
import { paceFor, waitsForMany } from '../engine/scan/pace';
import { kindOf, namesIn, statIfReachable } from '../platform/files';
import type { PathFilter } from './filter';

/** FAT keeps times to two seconds, so a folder changed more recently can change again and keep its time. */
const COARSEST_CLOCK_MS = 2500;

export interface TreeListener {
  /** A file, link or folder that the rule follows, whether or not it changed. */
  found(path: string, stats: Stats): void;
  entered?(folder: string): void;
  left?(folder: string): void;
}

/** Whether the folders inside a folder are listed even when they are known. */
type Reach = 'deep' | 'shallow';

interface KnownFolder {
  inode: string;
  /** Its times when it was last listed; missing when they cannot be trusted. */
  times?: string;
}

/** A folder that is deleted and made again often gets the same number. */
const inodeOf = (stats: Stats): string => `${stats.dev}:${stats.ino}:${stats.birthtimeMs}`;
const timesOf = (stats: Stats): string => `${stats.mtimeMs}:${stats.ctimeMs}`;

/** The folders below a watched one. Links are never followed. */
export class Tree {
  private readonly folders = new Map<string, KnownFolder>();
  /** The folders that have been entered and not yet listed, the next one last. */
  private readonly unlisted: [folder: string, reach: Reach][] = [];

  constructor(
    private readonly root: string,
    private readonly filter: PathFilter,
    private readonly listener: TreeListener,
  ) {}

  /** Looks at every file. `jobs` is the rule's choice of how many requests wait at once. */
  async scan(jobs?: number): Promise<void> {
    const listings = new Listings(waitsForMany(paceFor([this.root], jobs)));
    this.open(this.root, 'deep');
    for (let next; (next = this.unlisted.pop());) {
      const [folder] = next;
      const waiting = this.unlisted.length;
      for (const { name } of await listings.take(folder).catch(() => []))
        this.visit(childPath(folder, name), 'deep');
      listings.expect(
        this.unlisted
          .slice(waiting)
          .reverse()
          .map(([path]) => path),
      );
    }
  }

  /** Looks at the files of one folder, and at all of any folder that is new. */
  list(folder: string): void {
    this.open(folder, 'shallow');
    this.listEntered();
  }

  /** Looks at one path that an event named. */
  check(path: string): void {
    if (this.folders.has(dirname(path))) this.visit(path, 'shallow');
    this.listEntered();
  }

  /** Finds the folders that gained or lost a name, at the cost of one stat a folder. */
  changedFolders(): string[] {
    if (!this.folders.has(this.root)) return [this.root];
    return [...this.folders].flatMap(([folder, { inode, times }]) => {
      const stats = statIfReachable(folder);
      return stats && inodeOf(stats) === inode && timesOf(stats) === times ? [] : [folder];
    });
  }

  private open(folder: string, reach: Reach): void {
    const stats = statIfReachable(folder);
    if (stats?.isDirectory()) this.enter(folder, stats, reach);
    else this.leave(folder);
  }

  private listEntered(): void {
    for (let next; (next = this.unlisted.pop());) {
      const [folder, reach] = next;
      for (const name of namesIn(folder)) this.visit(childPath(folder, name), reach);
    }
  }

  private visit(path: string, reach: Reach): void {
    const stats = statIfReachable(path);
    const isFolder = stats?.isDirectory() ?? false;
    if (!isFolder) this.leave(path);
    if (!stats || kindOf(stats) === 'special' || this.filter.skips(path, isFolder)) return;
    if (this.filter.follows(path, isFolder)) this.listener.found(path, stats);
    if (isFolder && (reach === 'deep' || this.folders.get(path)?.inode !== inodeOf(stats))) {
      if (path.slice(this.root.length).split(sep).length <= LIMITS.folderDepth)
        this.enter(path, stats, 'deep');
    }
  }

  private enter(folder: string, stats: Stats, reach: Reach): void {
    const inode = inodeOf(stats);
    if (this.folders.get(folder)?.inode !== inode) {
      this.leave(folder);
      this.listener.entered?.(folder);
    }
    const isFresh = Math.abs(Date.now() - Math.max(stats.mtimeMs, stats.ctimeMs)) < COARSEST_CLOCK_MS;
    this.folders.set(folder, { inode, times: isFresh ? undefined : timesOf(stats) });
    this.unlisted.push([folder, reach]);
  }

  private leave(folder: string): void {
    if (this.folders.delete(folder)) this.listener.left?.(folder);
  }
}
