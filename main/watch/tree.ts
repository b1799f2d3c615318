import type { Stats } from 'node:fs';
import { dirname, sep } from 'node:path';
import { LIMITS } from '../../shared/model/limits';
import { childPath } from '../engine/paths';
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

  constructor(
    private readonly root: string,
    private readonly filter: PathFilter,
    private readonly listener: TreeListener,
  ) {}

  /** Looks at every file. */
  scan(): void {
    this.list(this.root, 'deep');
  }

  /** Looks at the files of one folder, and at all of any folder that is new. */
  list(folder: string, reach: 'deep' | 'shallow' = 'shallow'): void {
    const stats = statIfReachable(folder);
    if (stats?.isDirectory()) this.enter(folder, stats, reach);
    else this.leave(folder);
  }

  /** Looks at one path that an event named. */
  check(path: string): void {
    if (this.folders.has(dirname(path))) this.visit(path, 'shallow');
  }

  /** Finds the folders that gained or lost a name, at the cost of one stat a folder. */
  changedFolders(): string[] {
    if (!this.folders.has(this.root)) return [this.root];
    return [...this.folders].flatMap(([folder, { inode, times }]) => {
      const stats = statIfReachable(folder);
      return stats && inodeOf(stats) === inode && timesOf(stats) === times ? [] : [folder];
    });
  }

  private visit(path: string, reach: 'deep' | 'shallow'): void {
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

  private enter(folder: string, stats: Stats, reach: 'deep' | 'shallow'): void {
    const inode = inodeOf(stats);
    if (this.folders.get(folder)?.inode !== inode) {
      this.leave(folder);
      this.listener.entered?.(folder);
    }
    const isFresh = Math.abs(Date.now() - Math.max(stats.mtimeMs, stats.ctimeMs)) < COARSEST_CLOCK_MS;
    this.folders.set(folder, { inode, times: isFresh ? undefined : timesOf(stats) });
    for (const name of namesIn(folder)) this.visit(childPath(folder, name), reach);
  }

  private leave(folder: string): void {
    if (this.folders.delete(folder)) this.listener.left?.(folder);
  }
}
