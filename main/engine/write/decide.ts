// Which name an item takes, given the files that are there already.
import type { MacFile } from '../../../shared/model/mac-file';
import { statIfPresent } from '../../platform/files';
import { readStored, type Stored } from '../../stores/read';
import { type Outcome, skipped, type Task } from '../plan/task';
import type { Session } from '../session';
import { type Draft, draftAt } from './draft';
import { findIdentical, occupantsOf, refuseLinks } from './existing';

export interface Decision {
  draft: Draft;
  /** Files that have to make way. */
  displaced: string[];
  overwrites?: boolean;
  /** The same result, which is there already. */
  identical?: string[];
}

export async function decideForFile(
  task: Task,
  file: MacFile,
  session: Session,
  source: Stored,
): Promise<Decision | Outcome> {
  const { occupied = [], superseded = [] } = task;
  const drafts = occupied.map((choice) => draftAt(task, file, choice, session));
  const own = draftAt(task, file, task.choice, session);
  const [best] = drafts;
  const occupants = best ? occupantsOf(task, best) : [];
  refuseLinks(occupants);
  for (const draft of superseded.length > 0 ? [...drafts, own] : drafts) {
    // A source that is about to go must not take its permissions with it.
    if (task.replaces && statIfPresent(draft.path)?.mode !== source.parts[0]?.stats.mode) continue;
    const identical = await findIdentical(task, draft, session);
    if (identical)
      return { draft, identical, displaced: superseded.filter((path) => !identical.includes(path)) };
  }
  const policy = task.onConflict ?? session.options.onConflict;
  if (best && policy === 'skip') return skipped(best.choice);
  const mayOverwrite =
    !task.occupants?.get(best?.choice.name ?? '')?.isFixed &&
    occupants.length > 0 &&
    occupants.every((path) => statIfPresent(path)?.isFile());
  if (best && policy === 'overwrite' && mayOverwrite)
    return { draft: best, overwrites: true, displaced: [...new Set([...superseded, ...occupants])] };
  return { draft: own, displaced: superseded };
}

/** The output folder is there by now, and may have come with metadata of its own. */
export async function decideForFolder(
  task: Task,
  file: MacFile,
  session: Session,
): Promise<Decision | Outcome> {
  const draft = draftAt(task, file, task.choice, session);
  if (task.replaces) return { draft, displaced: [] };
  const identical = task.isNewFolder ? undefined : await findIdentical(task, draft, session);
  if (identical && !(draft.isCopy && task.superseded)) return { draft, identical, displaced: [] };
  const headers = occupantsOf(task, draft).filter((path) => path !== draft.path);
  refuseLinks(headers);
  const superseded = (task.superseded ?? []).filter((path) => path !== draft.path);
  const displaced = [...new Set([...superseded, ...headers])];
  const existing =
    statIfPresent(draft.path) &&
    readStored({ kind: 'folder', name: '', path: draft.path, headers: [] }, { encoding: 'auto' });
  existing?.close();
  const hasOwn = headers.length > 0 || existing?.file.plain === false;
  const mayReplace =
    task.superseded !== undefined || (task.onConflict ?? session.options.onConflict) === 'overwrite';
  if (
    !hasOwn ||
    (mayReplace && !task.occupants?.get(draft.choice.name)?.isFixed && draft.path !== task.location.path)
  )
    return { draft, displaced };
  const message = `The folder "${draft.choice.name}" is there already with other metadata, which it keeps.`;
  return { status: 'skipped', outputs: [], notices: [{ code: 'note', message }] };
}
