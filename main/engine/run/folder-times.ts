// In place, a folder keeps the times that it had.
import { basename, dirname } from 'node:path';
import { MACOSX_FOLDER, NETATALK_FOLDER } from '../../../shared/naming/sidecars';
import { statIfPresent } from '../../platform/files';
import { readTimes, type Times, writeTimes } from '../../platform/times';
import type { Journal } from '../history/journal';
import { ancestry, childPath } from '../paths';
import type { Plan } from '../plan/plan';

function foldersAtWork({ files, folders, archives }: Plan): Set<string> {
  const paths = new Set<string>();
  const addMirror = (mirror: string): void => {
    for (const ancestor of ancestry(mirror)) {
      if (paths.has(ancestor)) return;
      paths.add(ancestor);
      if (basename(ancestor) === MACOSX_FOLDER) return;
    }
  };
  const working = [...files, ...folders.filter(({ outcome }) => !outcome), ...archives].filter(
    ({ task }) => task.final,
  );
  for (const { path, mirror } of new Set(working.map(({ task }) => task.folder))) {
    paths.add(path).add(childPath(path, NETATALK_FOLDER));
    addMirror(mirror);
  }
  for (const { kind, location, container } of working.map(({ item }) => item)) {
    if (container) continue;
    if (kind === 'folder' && location.path !== undefined)
      paths.add(location.path).add(childPath(location.path, NETATALK_FOLDER));
    for (const { path, style } of location.headers) if (style === 'macosx') addMirror(dirname(path));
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
        if (!except.includes(path) && statIfPresent(path)) this.times.set(path, readTimes(path));
      } catch {
        // It cannot be reached, and its items will say so.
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
