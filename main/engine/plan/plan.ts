// Decides where every item goes and what it is called. Reads folders, and writes nothing.
import { basename, dirname } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import type { JobRequest } from '../../../shared/model/job';
import { STORAGE_TITLES } from '../../../shared/model/options';
import { planNames } from '../../../shared/naming/plan-names';
import { foldedName } from '../../../shared/naming/rules';
import { headerPath, MACOSX_FOLDER, rulesFor } from '../../../shared/naming/sidecars';
import type { FolderNaming, NamePlan, NameRequest } from '../../../shared/naming/types';
import { listFolder, statIfPresent } from '../../platform/files';
import type { Volume } from '../../platform/platform';
import { failureWhile } from '../failure';
import { childPath, realPath } from '../paths';
import { flatten, type Item, partsOf, type RootGroup } from '../scan/item';
import { storeFor, type TargetStores } from '../targets';
import { volumeAt } from '../volumes';
import type { Facts } from './describe';
import { failed, type Outcome, type OutputFolder, type Task } from './task';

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

type PlanRequest = Pick<JobRequest, 'destination' | 'options' | 'supersede'>;

/** A folder being filled, and how. */
interface Site {
  folder: OutputFolder;
  /** It does not exist yet. */
  fresh: boolean;
  volume: Volume;
  /** Its items are the ones that the user named. */
  named: boolean;
  /** The folder that its items come from. */
  origin?: string;
}

function namesIn(folder: string): string[] {
  try {
    return listFolder(folder).map(({ name }) => name);
  } catch {
    // Either it is not there yet, or writing to it fails and says why.
    return [];
  }
}

class Planner {
  readonly plan: Plan = { decided: [], files: [], folders: [], archives: [] };

  constructor(
    private readonly request: PlanRequest,
    private readonly stores: TargetStores,
    private readonly factsOf: (item: Item) => Facts,
  ) {}

  private get inPlace(): boolean {
    return this.request.destination.mode === 'replace';
  }

  private replaces(item: Item): boolean {
    const isOnDisk = item.kind !== 'folder' || item.location.path !== undefined;
    return this.inPlace && isOnDisk && !item.container && !this.factsOf(item).salvaged;
  }

  private isArchived(item: Item, { named }: Site): boolean {
    if (this.request.options.to !== 'zip' || item.kind === 'link') return false;
    return item.kind === 'folder' ? named : !this.factsOf(item).plain;
  }

  private supersededBy(item: Item): string[] | undefined {
    const { supersede } = this.request;
    if (!supersede) return undefined;
    const keys = item.container ? [item.source] : [item.source, ...partsOf(item.location)];
    const own = new Set(partsOf(item.location));
    const paths = new Set(keys.flatMap((key) => (Object.hasOwn(supersede, key) && supersede[key]) || []));
    return paths.size > 0 ? [...paths].filter((path) => !own.has(path)) : undefined;
  }

  private siblingName(item: Item, site: Site): string | undefined {
    const { destination, options } = this.request;
    const needsOne = destination.mode === 'beside' && site.named && item.kind === 'folder' && !item.container;
    return needsOne && options.to !== 'zip'
      ? `${this.factsOf(item).name} (${STORAGE_TITLES[options.to]})`
      : undefined;
  }

  private nameRequest(item: Item, site: Site): NameRequest {
    const { options } = this.request;
    const facts = this.factsOf(item);
    const kind = item.kind === 'folder' ? 'folder' : 'file';
    const { fileType, isText, resourceBytes, plain } = facts;
    const request: NameRequest = {
      name: this.siblingName(item, site) ?? facts.name,
      kind,
      shape: {},
      fileType,
      isText,
    };

    const owned = [
      ...(this.replaces(item) ? partsOf(item.location) : []),
      ...(this.supersededBy(item) ?? []),
    ];
    if (owned.length > 0) {
      const isHere = (path: string): boolean =>
        [site.folder.path, site.folder.mirror].includes(dirname(path));
      request.owns = owned.filter(isHere).map((path) => basename(path));
    }
    if (this.isArchived(item, site)) return { ...request, kind: 'file', shape: { suffix: '.zip' } };
    if (item.kind === 'link') return request;

    const mayOverflow = facts.attributeBytes > Math.min(site.volume.attributeRoom, site.volume.maxValueBytes);
    const shape = storeFor(this.stores, { kind, plain }).shape({ kind, mayOverflow, resourceBytes }, options);
    if (!plain) request.shape = shape;
    else if (options.carry) request.shapeIfRenamed = shape;
    return request;
  }

  private naming({ folder, fresh, volume }: Site): FolderNaming {
    const { options } = this.request;
    const existing = fresh ? [] : namesIn(folder.path);
    const usesMirror = options.sidecar === 'macosx' && !fresh;
    return {
      rules: rulesFor(options.to === 'double' ? options.sidecar : undefined, options.names, volume.names),
      volume: volume.names,
      escapes: this.stores.files.escapes,
      taken: [],
      existing: usesMirror
        ? existing.concat(namesIn(folder.mirror).filter((name) => name.startsWith('._')))
        : existing,
    };
  }

  /** In place, these keep their names, and others have to make way for them. */
  private stayers(items: Item[], site: Site, naming: FolderNaming): Set<Item> {
    const inPlace = items.filter((item) => this.replaces(item) && !this.isArchived(item, site));
    const isFixed = (item: Item): boolean => {
      const { plain, from } = this.factsOf(item);
      return (plain && from === 'plain') || (item.kind === 'folder' && (site.named || item.passing === true));
    };
    const inForm = inPlace.filter((item) => !isFixed(item) && this.factsOf(item).inForm);
    const plans = planNames(
      inForm.map((item) => this.nameRequest(item, site)),
      naming,
    );
    return new Set([
      ...inPlace.filter(isFixed),
      ...inForm.filter((item, at) => plans[at]?.name === item.location.name),
    ]);
  }

  private task(item: Item, site: Site, { name, changed, occupied }: NamePlan): Task {
    const { source, kind, location } = item;
    const task: Task = {
      source,
      kind,
      location,
      folder: site.folder,
      choice: changed ? { name, changed } : { name },
    };
    if (occupied.length > 0) task.occupied = occupied;
    if (this.replaces(item)) task.replaces = true;
    if (item.container) task.container = item.container.path;
    if (this.factsOf(item).salvaged) task.salvaged = true;
    else if (this.inPlace) task.final = true;
    const superseded = this.supersededBy(item);
    if (superseded) task.superseded = superseded;
    return task;
  }

  private decide(item: Item, outcome: Outcome): void {
    this.plan.decided.push({ item, outcome });
  }

  /** The names in the output folder that are sources of this job, which nothing may overwrite. */
  private sourcesAt(site: Site, items: Item[]): Set<string> {
    const isShared =
      !site.fresh && site.origin !== undefined && realPath(site.origin) === realPath(site.folder.path);
    const isLeftAlone = (item: Item): boolean =>
      this.inPlace &&
      this.factsOf(item).from === 'plain' &&
      this.factsOf(item).plain &&
      !this.factsOf(item).error &&
      !item.container;
    const sources = isShared ? items.filter((item) => !isLeftAlone(item)) : [];
    const paths = sources.flatMap((item) =>
      item.container ? [item.container.path] : partsOf(item.location),
    );
    return new Set(paths.map((path) => foldedName(basename(path))));
  }

  fill(site: Site, items: Item[]): void {
    const { options } = this.request;
    const usable = items.filter((item) => {
      const { error } = this.factsOf(item);
      if (error && !item.children) this.decide(item, failed(error));
      return !error || item.children;
    });
    const naming = this.naming(site);
    const stayers = this.inPlace ? this.stayers(usable, site, naming) : new Set<Item>();
    const movers = stayers.size > 0 ? usable.filter((item) => !stayers.has(item)) : usable;
    const requests = movers.map((item) => this.nameRequest(item, site));
    const plans = planNames(requests, naming);
    const sources = options.onConflict === 'overwrite' ? this.sourcesAt(site, items) : undefined;

    for (const item of stayers) {
      if (item.children)
        this.enter(item, site, this.task(item, site, { name: item.location.name, occupied: [] }));
      else this.decide(item, { status: 'unchanged', outputs: partsOf(item.location) });
    }
    movers.forEach((item, at) => {
      const task = this.task(item, site, plans[at] as NamePlan);
      const best = task.occupied?.[0]?.name;
      const header = requests[at]?.shape.header ?? 'dot';
      const names = best === undefined ? [] : [best, headerPath(header, best, 'file')];
      if (
        names.some((name) => sources?.has(foldedName(name))) ||
        (task.salvaged && options.onConflict === 'overwrite')
      ) {
        task.onConflict = 'keep-both';
      }
      if (this.isArchived(item, site)) this.plan.archives.push({ item, task });
      else if (item.children) this.enter(item, site, task);
      else this.plan.files.push({ item, task });
    });
  }

  /** An output folder that exists is merged into, as `cp -r` does. */
  private settleFolderName(item: Item, task: Task): { exists: boolean } {
    const { occupied = [], choice, folder } = task;
    delete task.occupied;
    if (task.replaces) {
      // A disk that ignores case would refuse this rename.
      if (foldedName(choice.name) === foldedName(item.location.name))
        task.choice = { name: item.location.name };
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
    const newName = this.siblingName(item, site);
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
      (facts.from === 'plain' || !task.replaces)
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
