// The folders around the items: made first, and given their modes and times last.
import fs from 'node:fs';
import { dirname, sep } from 'node:path';
import type { Failure } from '../../../shared/model/errors';
import { groupBy } from '../../../shared/model/group-by';
import { errorCode, statIfPresent, systemPath } from '../../platform/files';
import type { Keeper } from '../commit/keeper';
import { failureWhile } from '../failure';
import type { Journal } from '../commit/journal/journal';
import { recordNewFolders } from '../commit/commit';
import { ancestry, childPath } from '../paths';
import type { Plan } from '../plan/planner';
import type { NewFolder } from '../write/finish-folder';
import type { Job } from './job';

/**
 * Makes the destination and the plan's new folders, and yields after each. Returns the failure for each that could
 * not be made, or in a dry run would not.
 */
export function* makeFoldersStepwise(
  plan: Plan,
  { request, record, context, control }: Job,
  journal: Journal | undefined,
  keeper?: Keeper,
): Generator<void, Map<string, Failure>> {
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
      control.checkpoint();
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
  for (const { path, item } of fresh) yield make(path, (item.mode ?? 0o777) | 0o700);
  journal?.append({ type: 'done', sequence, failed: [], open: [] });
  return failures;
}

export function newFoldersOf(plan: Plan, currentPath: (path: string) => string): NewFolder[] {
  return plan.folders
    .filter(({ creates }) => creates)
    .reverse()
    .map(({ item: { location, mode, container, facts }, path, outcome }): NewFolder => ({
      path: currentPath(path),
      original: container ? undefined : location.path,
      isPlain: outcome?.status === 'copied' && facts?.from === 'plain',
      mode,
      modifiedMs: location.modifiedMs ?? Date.now(),
    }));
}

/** `currentPath` says where a folder is after the renames that took place. */
export async function finishFoldersTogether(
  plan: Plan,
  currentPath: (path: string) => string,
  { pool }: Job,
): Promise<void> {
  // A folder's mode may shut out what is still to be done inside it, so one depth follows another.
  const byDepth = groupBy(newFoldersOf(plan, currentPath), ({ path }) => path.split(sep).length);
  for (const [, folders] of [...byDepth].sort(([a], [b]) => b - a))
    await pool.divide('finishNewFolders', folders);
}
