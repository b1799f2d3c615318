// The folders around the items: made first, and given their modes and times last.
import fs from 'node:fs';
import { dirname } from 'node:path';
import type { Failure } from '../../../shared/model/errors';
import { platform } from '../../platform/current';
import { errorCode, statIfPresent, systemPath, timeArgument, withOpenFile } from '../../platform/files';
import type { Handle } from '../../platform/platform';
import type { Keeper } from '../commit/keeper';
import { failureWhile } from '../failure';
import type { Journal } from '../commit/journal/journal';
import { recordNewFolders } from '../commit/commit';
import { ancestry, childPath } from '../paths';
import type { Plan, PlannedFolder } from '../plan/planner';
import { wherePermitted, writeAttributes } from '../write/temporary';
import type { Job } from './job';

/** Makes the destination and the plan's new folders. Returns the failure for each that could not be made, or in a dry run would not. */
export function makeFolders(
  plan: Plan,
  { request, record, context }: Job,
  journal: Journal | undefined,
  keeper?: Keeper,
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
  const folders = [
    ...missing.map((path) => ({ path, top: path })),
    ...fresh.map(({ path, task }) => ({ path, top: task.folder.top })),
  ];
  recordNewFolders(folders, sequence, { journal, keeper });
  const toMake = new Set(paths);
  const make = (path: string, mode: number): void => {
    const inherited = failures.get(dirname(path));
    try {
      if (inherited) failures.set(path, inherited);
      else if (!context.dryRun) fs.mkdirSync(systemPath(path), mode);
      else if (!toMake.has(dirname(path)))
        fs.accessSync(systemPath(childPath(dirname(path), '')), fs.constants.W_OK);
    } catch (error) {
      // Another job may have made a shared parent meanwhile.
      if (errorCode(error) === 'EEXIST' && missing.includes(path) && statIfPresent(path)?.isDirectory())
        return;
      failures.set(path, failureWhile('make the folder for the output', error));
    }
  };
  for (const path of [...missing].reverse()) make(path, 0o777);
  for (const { path, item } of fresh) make(path, (item.mode ?? 0o777) | 0o700);
  journal?.append({ type: 'done', sequence, failed: [], open: [] });
  return failures;
}

/** What the host and sync tools have put on a plain folder. A Mac folder's came with its other metadata. */
function copyMarks(from: Handle, to: Handle, isPlain: boolean): void {
  platform().copyHostAttributes?.(from, to);
  if (isPlain) writeAttributes(to, platform().readAttributes(from));
}

function finishNewFolder({ item, path, outcome }: PlannedFolder): void {
  const { location, mode, container } = item;
  const original = container ? undefined : location.path;
  const stats = original === undefined ? undefined : statIfPresent(original);
  if (original !== undefined && stats) {
    withOpenFile(original, (from) =>
      withOpenFile(path, (to) =>
        copyMarks(from, to, outcome?.status === 'copied' && item.facts?.from === 'plain'),
      ),
    );
    wherePermitted(() => fs.chownSync(systemPath(path), stats.uid, stats.gid));
  }
  if (mode !== undefined) wherePermitted(() => fs.chmodSync(systemPath(path), mode & 0o7777));
  const modifiedMs = location.modifiedMs ?? Date.now();
  wherePermitted(() =>
    fs.utimesSync(systemPath(path), timeArgument(stats?.atimeMs ?? modifiedMs), timeArgument(modifiedMs)),
  );
}

/** `currentPath` says where a folder is after the renames that took place. */
export function finishFolders(plan: Plan, currentPath: (path: string) => string): void {
  for (const folder of plan.folders.filter(({ creates }) => creates).reverse()) {
    try {
      finishNewFolder({ ...folder, path: currentPath(folder.path) });
    } catch {
      // It could not be made, and its result says so.
    }
  }
}
