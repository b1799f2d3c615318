// What the plan does about a folder itself, apart from its contents.
import { TwoforkError } from '../../../shared/model/errors';
import { foldedName } from '../../../shared/naming/rules';
import { statIfPresent } from '../../platform/files';
import { childPath } from '../paths';
import { type Item, ownPartsOf } from '../scan/item';
import type { Facts } from '../scan/facts';
import { privilegedNotice, renameNotice } from './notices';
import { failed, type Outcome, type Task } from './task';

/** An output folder that exists is merged into, as `cp -r` does. Returns whether there is one. */
export function mergeWithExisting(task: Task, occupied: Task['occupied'] = []): boolean {
  for (const candidate of [...occupied, task.choice]) {
    const stats = statIfPresent(childPath(task.folder.path, candidate.name));
    if (stats?.isSymbolicLink()) {
      const message = `A symbolic link stands where the folder "${candidate.name}" would go.`;
      throw new TwoforkError('in-the-way', message);
    }
    if (!stats?.isDirectory()) continue;
    task.choice = candidate;
    return true;
  }
  return false;
}

export function nameInPlace(item: Item, facts: Facts, task: Task, mayMove: boolean): void {
  const { name } = item.location;
  const { choice, folder } = task;
  // A disk that ignores case refuses a rename that changes nothing else.
  const changesOnlyCase =
    choice.name !== name &&
    foldedName(choice.name) === foldedName(name) &&
    statIfPresent(childPath(folder.path, choice.name));
  if (!mayMove || changesOnlyCase) task.choice = { name };
  // A plain folder that stays under a name not its own has to go on carrying its own.
  const { plain, from, name: ownName } = facts;
  if (plain && from !== 'plain' && task.choice.name !== ownName) task.choice.changed ??= 'rules';
}

/** Undefined when the folder has metadata to write, or moves. One that `isBare` gets none, whatever its name. */
export function folderOutcome(
  item: Item,
  facts: Facts,
  task: Task,
  path: string,
  exists: boolean,
  isBare: boolean,
): Outcome | undefined {
  const { error, unread, inForm, plain, from, privileged } = facts;
  const keepsName = task.choice.name === item.location.name;
  if (error) return failed(error);
  if (item.passing || (task.replaces && (inForm || unread) && keepsName))
    return { status: 'unchanged', outputs: task.replaces ? ownPartsOf(item.location) : [path] };
  const hasWork =
    !plain || task.choice.changed || task.superseded || (task.replaces && (from !== 'plain' || !keepsName));
  if (hasWork && !isBare) return undefined;
  if (exists) return { status: 'unchanged', outputs: [path] };
  return {
    status: 'copied',
    outputs: [path],
    notices: [...renameNotice(facts.name, task.choice), ...privilegedNotice(privileged)],
  };
}
