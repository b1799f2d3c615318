import type { Notice } from '../../../shared/model/job';
import { statIfPresent } from '../../platform/files';
import { childPath } from '../paths';
import { type Outcome, skipped, type Task } from '../plan/task';
import type { Session } from '../session';
import { overwriteNotice, renameNotice } from './draft';

/** Applies the conflict policy to an output that is one file with no companions: a link or a zip. */
export function placeLoneFile(
  task: Task,
  { options }: Session,
): { path: string; displaced: string[]; notices: Notice[] } | Outcome {
  const { folder, superseded = [], location } = task;
  const best = task.occupied?.[0];
  const policy = task.onConflict ?? options.onConflict;
  if (best && policy === 'skip') return skipped(best);
  const overwrites =
    best &&
    policy === 'overwrite' &&
    statIfPresent(childPath(folder.path, best.name))?.isDirectory() === false;
  const choice = overwrites ? best : task.choice;
  const path = childPath(folder.path, choice.name);
  const displaced = overwrites ? [...new Set([...superseded, path])] : superseded;
  return {
    path,
    displaced,
    notices: [...renameNotice(location.name, choice), ...(overwrites ? [overwriteNotice(choice)] : [])],
  };
}
