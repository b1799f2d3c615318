// In place, a folder keeps the times that it had.
import { dirname } from 'node:path';
import { statIfPresent } from '../../platform/files';
import { readTimes, restoreTimes, type Times } from '../../platform/times';
import { isInSidecarFolder, sidecarFolders } from '../../stores/sidecar-paths';
import type { Journal } from '../commit/journal/journal';
import { ancestry, childPath } from '../paths';
import type { Plan } from '../plan/planner';
import { partsOf } from '../scan/item';

function foldersAtWork({ files, folders, archives }: Plan): Set<string> {
  const paths = new Set<string>();
  const addInSidecarFolder = (folder: string): void => {
    for (const ancestor of ancestry(folder)) {
      if (paths.has(ancestor) || !isInSidecarFolder(ancestor)) return;
      paths.add(ancestor);
    }
  };
  const addWithSidecarFolders = (folder: string): void => {
    paths.add(folder);
    for (const { name, isTree } of sidecarFolders()) if (!isTree) paths.add(childPath(folder, name));
  };
  const working = [...files, ...folders.filter(({ outcome }) => !outcome), ...archives].filter(
    ({ task }) => task.final,
  );
  for (const { path, mirror } of new Set(working.map(({ task }) => task.folder))) {
    addWithSidecarFolders(path);
    addInSidecarFolder(mirror);
  }
  for (const { kind, location, container } of working.map(({ item }) => item)) {
    if (container) continue;
    if (kind === 'folder' && location.path !== undefined) addWithSidecarFolders(location.path);
    for (const path of partsOf(location)) addInSidecarFolder(dirname(path));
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
    for (const [path, times] of this.times) {
      try {
        restoreTimes(currentPath(path), times);
      } catch {
        // The items are committed, and a folder's time must not fail them.
      }
    }
  }
}
