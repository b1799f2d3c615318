// The steps in which the first release decided an item. plan/decide.ts takes them all now.
import type { Notice } from '../../../shared/model/job';
import type { MacFile } from '../../../shared/model/mac-file';
import type { NameChoice } from '../../../shared/naming/types';
import { childPath } from '../../engine/paths';
import { adoptable as adoptableFor, displacedBy, settleName } from '../../engine/plan/decide';
import {
  lossNotices as lossNoticesOf,
  type Output,
  outputAt,
  overwriteNotice,
  renameNotice,
} from '../../engine/plan/output';
import type { Session } from '../../engine/plan/session';
import { type Outcome, skipped, type Task } from '../../engine/plan/task';
import { statIfPresent } from '../../platform/files';
import type { Stored } from '../../stores/read';
import type { FileLayout } from '../../stores/store';

/** @deprecated Use `Output`. */
export type Draft = Output & { laid: FileLayout };

/** @deprecated Use `ItemPlan`. */
export interface Decision {
  draft: Draft;
  displaced: string[];
  overwrites?: boolean;
  identical?: string[];
}

export const asDraft = (output: Output): Draft => ({ ...output, laid: output.layout });

/** @deprecated Use `outputAt`. */
export const draftAt = (...call: Parameters<typeof outputAt>): Draft => asDraft(outputAt(...call));

/** @deprecated Use the one in plan/notices.ts. */
export function lossNotices(file: MacFile, draft: Draft, { options }: Session): Notice[] {
  return lossNoticesOf({ ...draft, file }, options);
}

/** @deprecated Use the one in plan/decide.ts. */
export function adoptable(task: Task, source: Stored, file: MacFile, draft: Draft): string | undefined {
  return adoptableFor(task, source, { ...draft, file });
}

/** @deprecated Use `decide`. */
export async function decideForFile(
  task: Task,
  file: MacFile,
  session: Session,
  source: Stored,
): Promise<Decision | Outcome> {
  const output = await settleName(task, file, source, session);
  if ('status' in output) return output;
  const { identical, overwritten } = output;
  const overwrites = file.kind === 'file' && overwritten ? true : undefined;
  return { draft: asDraft(output), identical, overwrites, displaced: displacedBy(task, [output]) };
}

/** @deprecated Use `decide`. */
export function decideForFolder(task: Task, file: MacFile, session: Session): Promise<Decision | Outcome> {
  return decideForFile(task, file, session, { parts: [] } as unknown as Stored);
}

/** @deprecated Use `settleConflict`. */
export function placeLoneFile(
  task: Task,
  { options }: Session,
): { path: string; displaced: string[]; notices: Notice[] } | Outcome {
  const pathOf = ({ name }: NameChoice): string => childPath(task.folder.path, name);
  const best = task.occupied?.[0];
  const policy = task.onConflict ?? options.onConflict;
  if (best && policy === 'skip') return skipped(best);
  const overwrites = best && policy === 'overwrite' && statIfPresent(pathOf(best))?.isDirectory() === false;
  const choice = overwrites ? best : task.choice;
  return {
    path: pathOf(choice),
    displaced: [...new Set([...(task.superseded ?? []), ...(overwrites ? [pathOf(best)] : [])])],
    notices: [...renameNotice(task.location.name, choice), ...(overwrites ? [overwriteNotice(choice)] : [])],
  };
}
