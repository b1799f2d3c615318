// Decides where every item goes and what it is called. Reads folders, and writes nothing.
import { TwoforkError } from '../../../shared/model/errors';
import { planNames } from '../../../shared/naming/plan-names';
import { foldedName } from '../../../shared/naming/rules';
import { headerPath, MACOSX_FOLDER } from '../../../shared/naming/sidecars';
import type { NamePlan } from '../../../shared/naming/types';
import { statIfPresent } from '../../platform/files';
import { failureWhile } from '../failure';
import { childPath, realPath } from '../paths';
import { flatten, type Item, partsOf, type RootGroup } from '../scan/item';
import type { TargetStores } from '../targets';
import { volumeAt } from '../volumes';
import type { Facts } from './describe';
import { failed, type Outcome, type Task } from './task';
import { type PlanRequest, Policy, type Site } from './policy';

export interface Planned {
  item: Item;
  task: Task;
}

export interface PlannedFolder extends Planned {
  /** Where it is while its contents are written. */
  path: string;
  creates: boolean;
  /** The outcome when it has no metadata to write. */
  outcome?: Outcome;
}

export interface Plan {
  /** Those that need no work, or cannot have any. */
  decided: { item: Item; outcome: Outcome }[];
  files: Planned[];
  /** Each before its contents. */
  folders: PlannedFolder[];
  /** Each is packed whole into a zip. */
  archives: Planned[];
}

class Planner {
  readonly plan: Plan = { decided: [], files: [], folders: [], archives: [] };

  private readonly policy: Policy;

  constructor(
    private readonly request: PlanRequest,
    stores: TargetStores,
    private readonly factsOf: (item: Item) => Facts,
  ) {
    this.policy = new Policy(request, stores, factsOf);
  }

  private decide(item: Item, outcome: Outcome): void {
    this.plan.decided.push({ item, outcome });
  }

  fill(site: Site, items: Item[]): void {
    const { options } = this.request;
    const usable = items.filter((item) => {
      const { error } = this.factsOf(item);
      if (error && !item.children) this.decide(item, failed(error));
      return !error || item.children;
    });
    const naming = this.policy.naming(site, items);
    const stayers = this.policy.stayers(usable, site, naming);
    const movers = stayers.size > 0 ? usable.filter((item) => !stayers.has(item)) : usable;
    const requests = movers.map((item) => this.policy.nameRequest(item, site));
    const plans = planNames(requests, naming);
    const sources = options.onConflict === 'overwrite' ? this.policy.sourcesAt(site, items) : undefined;

    for (const item of stayers) {
      if (item.children)
        this.enter(item, site, this.policy.task(item, site, { name: item.location.name, occupied: [] }));
      else this.decide(item, { status: 'unchanged', outputs: partsOf(item.location) });
    }
    movers.forEach((item, at) => {
      const task = this.policy.task(item, site, plans[at] as NamePlan);
      const best = task.occupied?.[0]?.name;
      const header = requests[at]?.shape.header ?? 'dot';
      const names = best === undefined ? [] : [best, headerPath(header, best, 'file')];
      if (
        names.some((name) => sources?.has(foldedName(name))) ||
        (task.salvaged && options.onConflict === 'overwrite')
      ) {
        task.onConflict = 'keep-both';
      }
      if (this.policy.isArchived(item, site)) this.plan.archives.push({ item, task });
      else if (item.children) this.enter(item, site, task);
      else this.plan.files.push({ item, task });
    });
  }

  /** An output folder that exists is merged into, as `cp -r` does. */
  private settleFolderName(item: Item, task: Task): { exists: boolean } {
    const { occupied = [], choice, folder } = task;
    delete task.occupied;
    if (task.replaces) {
      const { name } = item.location;
      // A disk that ignores case refuses a rename that changes nothing else.
      const cannotMove =
        choice.name !== name &&
        foldedName(choice.name) === foldedName(name) &&
        statIfPresent(childPath(folder.path, choice.name));
      if (cannotMove) task.choice = { name };
      // A plain folder that stays under a name not its own has to go on carrying its own.
      const { plain, from, name: ownName } = this.factsOf(item);
      if (plain && from !== 'plain' && task.choice.name !== ownName) task.choice.changed ??= 'rules';
      return { exists: true };
    }
    for (const candidate of [...occupied, choice]) {
      const stats = statIfPresent(childPath(folder.path, candidate.name));
      if (stats?.isSymbolicLink()) {
        throw new TwoforkError(
          'in-the-way',
          `A symbolic link stands where the folder "${candidate.name}" would go.`,
        );
      }
      if (!stats?.isDirectory()) continue;
      task.choice = candidate;
      return { exists: true };
    }
    return { exists: false };
  }

  private enter(item: Item, site: Site, task: Task): void {
    let exists: boolean;
    try {
      ({ exists } = site.fresh ? { exists: false } : this.settleFolderName(item, task));
    } catch (error) {
      const failure = failureWhile('look into the destination', error);
      for (const inside of flatten([item])) this.decide(inside, failed(failure));
      return;
    }
    const facts = this.factsOf(item);
    const newName = this.policy.siblingName(item, site);
    if (newName) task.newName = newName;
    const path = childPath(site.folder.path, task.replaces ? item.location.name : task.choice.name);
    const planned: PlannedFolder = { item, task, path, creates: !exists };
    if (facts.error) planned.outcome = failed(facts.error);
    else if (item.passing || (task.replaces && facts.inForm && task.choice.name === item.location.name)) {
      planned.outcome = { status: 'unchanged', outputs: task.replaces ? partsOf(item.location) : [path] };
    } else if (
      facts.plain &&
      !task.choice.changed &&
      !task.superseded &&
      (!task.replaces || (facts.from === 'plain' && task.choice.name === item.location.name))
    ) {
      planned.outcome = { status: exists ? 'unchanged' : 'copied', outputs: [path] };
    }
    this.plan.folders.push(planned);

    // Output that is not bound for a destination keeps its `__MACOSX` tree to itself.
    const isTop = site.named && this.request.destination.mode !== 'folder';
    const mirror = isTop ? childPath(path, MACOSX_FOLDER) : childPath(site.folder.mirror, task.choice.name);
    const folder = { path, mirror, top: isTop ? path : site.folder.top };
    const volume = exists ? volumeAt(path) : site.volume;
    this.fill(
      { folder, fresh: !exists, volume, named: false, origin: item.location.path },
      item.children ?? [],
    );
  }
}

export function planJob(
  groups: RootGroup[],
  request: PlanRequest,
  stores: TargetStores,
  factsOf: (item: Item) => Facts,
): Plan {
  const planner = new Planner(request, stores, factsOf);
  const { destination } = request;
  const siteAt = (path: string, named: boolean, origin?: string): Site => ({
    folder: { path, mirror: childPath(path, MACOSX_FOLDER), top: path },
    fresh: false,
    volume: volumeAt(path),
    named,
    origin,
  });
  if (destination.mode === 'folder') {
    // One namer sees all of them, so that items from different folders cannot take one name.
    const origin = groups.find(({ folder }) => realPath(folder) === realPath(destination.path))?.folder;
    const named = !groups.some(({ mirrored }) => mirrored);
    planner.fill(
      siteAt(destination.path, named, origin),
      groups.flatMap(({ items }) => items),
    );
  } else {
    for (const { folder, items, mirrored } of groups) planner.fill(siteAt(folder, !mirrored, folder), items);
  }
  return planner.plan;
}
