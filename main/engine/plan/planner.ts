// Decides where every item goes and what it is called, folder by folder. Reads folders, and writes nothing.
import { TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import { foldedName } from '../../../shared/naming/all-rules';
import { statIfPresent } from '../../platform/files';
import { headerTreeName } from '../../stores/sidecar-paths';
import { failureWhile } from '../failure';
import { childPath, realPath } from '../paths';
import { type Facts, flatten, type Item, ownPartsOf, type RootGroup } from '../scan/item';
import type { TargetStores } from '../targets';
import { VolumeCache } from '../volumes';
import { Breakage } from './breakage';
import { withConsent } from './consent';
import { memberLinks } from './links';
import { nameItems } from './name-items';
import { privilegedNotice, renameNotice } from './output';
import { type PlanRequest, Policy } from './policy';
import { type Ended, failed, type Outcome, type Planned, type Site, SKIPPED, type Task } from './task';
import type { PlannedVolume, VolumeFolders } from './volume-folders';

// What the plan does about a folder itself, apart from its contents.

/** An output folder that exists is merged into, as `cp -r` does. Returns whether there is one. */
function mergeWithExisting(task: Task, occupied: Task['occupied'] = []): boolean {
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

function nameInPlace(item: Item, facts: Facts, task: Task, mayMove: boolean): void {
  const { name } = item.location;
  const { choice, folder } = task;
  // A disk that ignores case refuses a rename that changes nothing else.
  const changesOnlyCase =
    choice.name !== name &&
    foldedName(choice.name) === foldedName(name) &&
    statIfPresent(childPath(folder.path, choice.name));
  if (!mayMove || changesOnlyCase) task.choice = { name };
  // A plain folder whose name on disk is not its real one still needs a carrier for that.
  const { plain, from, name: ownName } = facts;
  if (plain && from !== 'plain' && task.choice.name !== ownName) task.choice.changed ??= 'rules';
}

/** Undefined when the folder has metadata to write, or moves. One that `isBare` gets none, whatever its name. */
function folderOutcome(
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

export interface PlannedFolder extends Planned {
  /** Where it is while its contents are written. */
  path: string;
  creates: boolean;
  /** The outcome when it has no metadata to write. */
  outcome?: Outcome;
}

export interface Plan {
  /** The items that have ended already: unchanged, skipped or failed. */
  decided: Ended[];
  files: Planned[];
  /** Each before its contents. */
  folders: PlannedFolder[];
  /** Each is packed whole into an archive. */
  archives: Planned[];
}

const BREAKS = 'Replacing it would break what relies on its name.';

export class Planner {
  readonly plan: Plan = { decided: [], files: [], folders: [], archives: [] };
  private readonly policy: Policy;
  readonly breakage: Breakage;
  private readonly volumes = new VolumeCache();
  /** What is still to be done for each folder that the scan has not listed yet. */
  private readonly waiting = new Map<Item, () => void>();

  /** The volumes that may be in the destination already. */
  private readonly doubtful: PlannedVolume[] = [];
  private readonly linksToFolders = new Set<string>();

  constructor(
    private readonly request: PlanRequest,
    stores: TargetStores,
    private readonly factsOf: (item: Item) => Facts,
    makesNewFiles = false,
  ) {
    this.policy = new Policy(request, stores, factsOf, makesNewFiles);
    this.breakage = new Breakage(request);
  }

  start(groups: RootGroup[]): void {
    const { destination } = this.request;
    const siteAt = (path: string, named: boolean, origin?: string): Site => ({
      folder: { path, mirror: childPath(path, headerTreeName()), top: path },
      fresh: false,
      volume: this.volumes.at(path),
      named,
      origin,
    });
    if (destination.mode !== 'folder') {
      for (const { folder, items, mirrored } of groups) this.fill(siteAt(folder, !mirrored, folder), items);
      return;
    }
    // They are named together, so that items from different folders cannot take one name.
    const origin = groups.find(({ folder }) => realPath(folder) === realPath(destination.path))?.folder;
    const named = !groups.some(({ mirrored }) => mirrored);
    this.fill(
      siteAt(destination.path, named, origin),
      groups.flatMap(({ items }) => items),
    );
  }

  /** Plans a folder that the scan has now listed, and frees its children. Those that go into an archive are kept. */
  resume(folder: Item): void {
    const goOn = this.waiting.get(folder);
    if (!goOn) return;
    this.waiting.delete(folder);
    goOn();
    folder.children &&= [];
  }

  /** Goes on with the volumes that have been met, each in the folder that holds it already or else in a new one. */
  async placeVolumes(folders?: VolumeFolders): Promise<void> {
    while (this.doubtful.length > 0) {
      const volumes = this.doubtful.splice(0);
      const homes = folders && (await folders.homesOf(volumes));
      for (const { item, site, task } of volumes) {
        const home = homes?.get(item);
        this.enter(item, site, { ...task, occupied: home ? [home] : [] });
      }
    }
  }

  private decide(item: Item, outcome: Outcome): void {
    this.plan.decided.push({ item, outcome });
  }

  /** The same outcome for an item and all that is in it. */
  private decideAll(item: Item, outcome: Outcome): void {
    if (item.list) return void this.waiting.set(item, () => this.decideAll(item, outcome));
    this.decide(item, outcome);
    for (const child of item.children ?? []) this.decideAll(child, outcome);
  }

  private fill(site: Site, items: Item[]): void {
    const usable = items.filter((item) => {
      const { error, notOnDisk } = this.factsOf(item);
      if (notOnDisk) this.decideAll(item, SKIPPED);
      else if (error && !item.children) this.decide(item, failed(error));
      else return true;
      return false;
    });
    const { staying, moving } = nameItems(usable, items, site, this.policy, this.factsOf);
    for (const item of staying) {
      if (item.children)
        this.enter(item, site, this.policy.task(item, site, { name: item.location.name, occupied: [] }));
      else this.decide(item, { status: 'unchanged', outputs: ownPartsOf(item.location) });
    }
    const unpacked = site.inContainer ? [] : moving.filter(({ item }) => item.container);
    for (const [source, { target, leadsToFolder }] of memberLinks(
      flatten(unpacked.map(({ item }) => item)),
    )) {
      this.breakage.links.add(source, target);
      if (leadsToFolder) this.linksToFolders.add(source);
    }
    for (const named of moving) this.place(named, site);
  }

  private place(named: Planned, site: Site): void {
    const { item, task } = named;
    if (item.kind === 'link' && this.linksToFolders.has(item.source)) task.linksToFolder = true;
    const isArchived = this.policy.isArchived(item, site);
    const notices = this.breakagesOf(named, site, isArchived);
    item.planNotices = notices.length > 0 ? notices : undefined;
    const { error } = withConsent(
      { status: 'planned', outputs: [], notices },
      task,
      this.request.options,
      BREAKS,
    );
    const refusal = error && failed(error);

    if (item.volume && !site.fresh && !task.superseded && !isArchived && !refusal)
      this.doubtful.push({ item, site, task });
    else if (item.children && !isArchived && !(refusal && item.container))
      this.enter(item, site, task, refusal);
    else if (refusal) this.decideAll(item, refusal);
    else (isArchived ? this.plan.archives : this.plan.files).push({ item, task });
  }

  private breakagesOf({ item, task, header }: Planned, site: Site, isArchived: boolean): Notice[] {
    if (this.policy.makesNewFiles || this.policy.siblingName(item, site)) return [];
    // Where an existing file has the wanted name, links in the output reach that file and do not break.
    const { name } = (task.replaces ? undefined : task.occupied?.[0]) ?? task.choice;
    const change = { name, isOwnName: name === this.factsOf(item).name, header, isArchived };
    const notices = this.breakage.of(item, change, task.replaces === true);
    const { container } = item;
    const emptiesContainer = task.final && container && !site.inContainer;
    return emptiesContainer ? [...notices, ...this.breakage.ofRemoving(container)] : notices;
  }

  /** With a `refusal` the folder stays as it is, and its contents go ahead. */
  private enter(item: Item, site: Site, task: Task, refusal?: Outcome): void {
    if (item.list) return void this.waiting.set(item, () => this.enter(item, site, task, refusal));
    if (item.error) return this.decide(item, failed(item.error));
    const { occupied } = task;
    delete task.occupied;
    let exists = true;
    try {
      if (task.replaces) nameInPlace(item, this.factsOf(item), task, !refusal);
      else exists = !site.fresh && mergeWithExisting(task, occupied);
    } catch (error) {
      return this.decideAll(item, failed(failureWhile('look into the destination', error)));
    }
    const newName = this.policy.siblingName(item, site);
    if (newName) task.newName = newName;
    if (!exists) task.isNewFolder = true;
    const path = childPath(site.folder.path, task.replaces ? item.location.name : task.choice.name);
    const outcome =
      refusal ?? folderOutcome(item, this.factsOf(item), task, path, exists, this.policy.makesNewFiles);
    this.plan.folders.push({ item, task, path, creates: !exists, outcome });

    // Without a destination folder, each named folder has its own header tree inside it.
    const isTop = site.named && this.request.destination.mode !== 'folder';
    const mirror = isTop
      ? childPath(path, headerTreeName())
      : childPath(site.folder.mirror, task.choice.name);
    const folder = { path, mirror, top: isTop ? path : site.folder.top };
    const volume = exists ? this.volumes.at(path) : site.volume;
    const listed = task.replaces ? item.listed : undefined;
    item.listed = undefined;
    this.fill(
      {
        folder,
        fresh: !exists,
        volume,
        named: false,
        origin: item.location.path,
        listed,
        inContainer: item.container !== undefined,
      },
      item.children ?? [],
    );
  }
}
