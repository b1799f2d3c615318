// The folders around the items: made first, and given their modes and times last.
import fs from 'node:fs';
import type { Failure } from '../../../shared/model/errors';
import { platform } from '../../platform/current';
import { statIfPresent, systemPath, timeArgument, withOpenFile } from '../../platform/files';
import { readTimes, type Times, writeTimes } from '../../platform/times';
import { failureWhile } from '../failure';
import type { Journal } from '../history/journal';
import { ancestry } from '../paths';
import type { Plan, PlannedFolder } from '../plan/plan';
import { wherePermitted } from '../write/temporary';
import type { Job } from './job';

/** Makes the destination and the plan's new folders. Returns the failure for each that could not be made. */
export function makeFolders(
  plan: Plan,
  { request, record }: Job,
  journal: Journal | undefined,
): Map<string, Failure> {
  const failures = new Map<string, Failure>();
  const { destination } = request;
  const hasWork = plan.files.length + plan.folders.length + plan.archives.length > 0;
  const top = destination.mode === 'folder' && hasWork ? destination.path : undefined;
  const missing =
    top === undefined ? [] : [...ancestry(top)].filter((path) => !fs.existsSync(systemPath(path)));
  const fresh = plan.folders.filter(({ creates }) => creates);
  const paths = [...missing, ...fresh.map(({ path }) => path)];
  if (paths.length === 0) return failures;

  const sequence = record?.nextSequence() ?? 0;
  const steps = paths.map((path) => ({ op: 'mkdir' as const, path }));
  journal?.append({ type: 'commit', sequence, entries: [{ source: paths[0] ?? '', steps, minor: true }] });
  const make = (path: string, parent: string | undefined, options: fs.MakeDirectoryOptions): void => {
    const inherited = parent === undefined ? undefined : failures.get(parent);
    try {
      if (inherited) failures.set(path, inherited);
      else fs.mkdirSync(systemPath(path), options);
    } catch (error) {
      failures.set(path, failureWhile('make the folder for the output', error));
    }
  };
  if (top !== undefined && missing.length > 0) make(top, undefined, { recursive: true });
  for (const { path, task, item } of fresh)
    make(path, task.folder.path, { mode: (item.mode ?? 0o777) | 0o700 });
  journal?.append({ type: 'done', sequence, failed: [], open: [] });
  return failures;
}

/** In place, a folder keeps the times that it had. */
export function noteFolderTimes(plan: Plan, journal: Journal | undefined): Map<string, Times> {
  const times = new Map<string, Times>();
  for (const { task, path } of plan.folders) {
    if (task.replaces && statIfPresent(path)) times.set(path, readTimes(path));
  }
  if (times.size > 0) journal?.append({ type: 'times', folders: [...times] });
  return times;
}

function finishNewFolder({ item, path }: PlannedFolder): void {
  const { location, mode, container } = item;
  const original = container ? undefined : location.path;
  const stats = original === undefined ? undefined : statIfPresent(original);
  if (original !== undefined && stats) {
    withOpenFile(original, (from) => withOpenFile(path, (to) => platform().copyHostAttributes?.(from, to)));
    wherePermitted(() => fs.chownSync(systemPath(path), stats.uid, stats.gid));
  }
  if (mode !== undefined) wherePermitted(() => fs.chmodSync(systemPath(path), mode & 0o7777));
  const modifiedMs = location.modifiedMs ?? Date.now();
  wherePermitted(() =>
    fs.utimesSync(systemPath(path), timeArgument(stats?.atimeMs ?? modifiedMs), timeArgument(modifiedMs)),
  );
}

/** `currentPath` says where a folder is after the renames that took place. */
export function finishFolders(
  plan: Plan,
  kept: Map<string, Times>,
  currentPath: (path: string) => string,
): void {
  for (const folder of [...plan.folders].reverse()) {
    const times = kept.get(folder.path);
    try {
      const path = currentPath(folder.path);
      // Setting times that have not changed would still move the folder's change time, which watchers see.
      if (times && readTimes(path).modified !== times.modified) writeTimes(path, times);
      else if (folder.creates) finishNewFolder({ ...folder, path });
    } catch {
      // It could not be made, or belongs to someone else. Its contents have their own results.
    }
  }
}
