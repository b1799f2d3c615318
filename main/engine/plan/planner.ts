// Decides where every item goes and what it is called, folder by folder. Reads folders, and writes nothing.
import type { Notice } from '../../../shared/model/job';
import { headerTreeName } from '../../stores/sidecar-paths';
import { failureWhile } from '../failure';
import { childPath, realPath } from '../paths';
import { flatten, type Item, ownPartsOf, type RootGroup } from '../scan/item';
import type { TargetStores } from '../targets';
import { VolumeCache } from '../volume-cache';
import { Breakage } from './breakage';
import { withConsent } from './consent';
import type { Facts } from '../scan/facts';
import { memberLinks } from './links';
import { type NamedItem, nameItems } from './name-items';
import { folderOutcome, mergeWithExisting, nameInPlace } from './plan-folder';
import { type PlanRequest, Policy } from './policy';
import { type Ended, failed, type Outcome, type Planned, type Site, SKIPPED, type Task } from './task';
import type { PlannedVolume, VolumeFolders } from './volume-folders';

export interface PlannedFolder extends Planned {
  /** Where it is while its contents are written. */
  path: string;
  creates: boolean;
  /** The outcome when it has no metadata to write. */
  outcome?: Outcome;
}

export interface Plan {
  /** Those that need no work, or cannot have any. */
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

  /** Goes on with a folder that now has its children, and lets go of them. Those of an archive stay with it. */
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

  private place(named: NamedItem, site: Site): void {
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

  private breakagesOf({ item, task, header }: NamedItem, site: Site, isArchived: boolean): Notice[] {
    if (this.policy.makesNewFiles || this.policy.siblingName(item, site)) return [];
    // Beside an older copy, the output's links lead to that one.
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

    // Output that is not bound for a destination keeps its tree of headers to itself.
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
