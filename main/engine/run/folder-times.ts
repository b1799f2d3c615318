// In place, a folder keeps the times that it had.
import { basename, dirname } from 'node:path';
import { MACOSX_FOLDER } from '../../../shared/naming/sidecars';
import { readTimes, type Times, writeTimes } from '../../platform/times';
import type { Journal } from '../history/journal';
import { ancestry } from '../paths';
import type { Plan } from '../plan/plan';
import { flatten } from '../scan/item';

function foldersAtWork({ files, folders, archives }: Plan): Set<string> {
  const paths = new Set<string>();
  for (const { task, item } of [...files, ...folders.filter(({ outcome }) => !outcome), ...archives]) {
    if (task.final || task.salvaged) paths.add(task.folder.path);
    if (!task.replaces) continue;
    const inside =
      item.children && archives.some((archive) => archive.item === item) ? flatten([item]) : [item];
    for (const { kind, location } of inside) {
      if (kind === 'folder' && location.path !== undefined) paths.add(location.path);
      for (const { path, style } of location.headers) {
        if (style === 'netatalk2') paths.add(dirname(path));
        for (const ancestor of style === 'macosx' ? ancestry(dirname(path)) : []) {
          paths.add(ancestor);
          if (basename(ancestor) === MACOSX_FOLDER) break;
        }
      }
    }
  }
  for (const { task, path } of folders) if (task.replaces) paths.add(path);
  return paths;
}

export class FolderTimes {
  private readonly times = new Map<string, Times>();

  /** `except` are folders that others are filling meanwhile, as watched ones are. */
  note(plan: Plan, except: readonly string[], journal: Journal | undefined): void {
    for (const path of foldersAtWork(plan)) {
      try {
        if (!except.includes(path)) this.times.set(path, readTimes(path));
      } catch {
        // It is yet to be made.
      }
    }
    if (this.times.size > 0) journal?.append({ type: 'times', folders: [...this.times] });
  }

  /** `currentPath` says where a folder is after the renames that took place. */
  restore(currentPath = (path: string): string => path): void {
    for (const [before, times] of this.times) {
      try {
        const path = currentPath(before);
        // Setting times that have not changed would still move the folder's change time, which watchers see.
        if (readTimes(path).modified !== times.modified) writeTimes(path, times);
      } catch {
        // It has joined the kept originals, or belongs to someone else.
      }
    }
  }
}
