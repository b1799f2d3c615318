// What a request means for one item: whether its source goes, which names it needs, and its task.
import { basename, dirname } from 'node:path';
import type { JobRequest } from '../../../shared/model/job';
import { STORAGE_TITLES } from '../../../shared/model/options';
import { planNames } from '../../../shared/naming/plan-names';
import { foldedName } from '../../../shared/naming/rules';
import { rulesFor } from '../../../shared/naming/sidecars';
import type { FolderNaming, NamePlan, NameRequest } from '../../../shared/naming/types';
import type { Volume } from '../../platform/platform';
import { realPath } from '../paths';
import { type Item, partsOf } from '../scan/item';
import { storeFor, type TargetStores } from '../targets';
import { FEW_COMPANIONS } from '../write/abreast';
import type { Facts } from './describe';
import type { OutputFolder, Task } from './task';
import { occupiedNames } from './occupied';

const SMALL_ITEM_BYTES = 128 * 1024;

export type PlanRequest = Pick<JobRequest, 'destination' | 'options' | 'supersede'>;

/** A folder being filled, and how. */
export interface Site {
  folder: OutputFolder;
  /** It does not exist yet. */
  fresh: boolean;
  volume: Volume;
  /** Its items are the ones that the user named. */
  named: boolean;
  /** The folder that its items come from. */
  origin?: string;
}

export class Policy {
  constructor(
    private readonly request: PlanRequest,
    private readonly stores: TargetStores,
    private readonly factsOf: (item: Item) => Facts,
  ) {}

  get inPlace(): boolean {
    return this.request.destination.mode === 'replace';
  }

  private replaces(item: Item): boolean {
    const isOnDisk = item.kind !== 'folder' || item.location.path !== undefined;
    return this.inPlace && isOnDisk && !item.container && !this.factsOf(item).salvaged;
  }

  isArchived(item: Item, { named }: Site): boolean {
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

  siblingName(item: Item, site: Site): string | undefined {
    const { destination, options } = this.request;
    const needsOne = destination.mode === 'beside' && site.named && item.kind === 'folder' && !item.container;
    return needsOne && options.to !== 'zip'
      ? `${this.factsOf(item).name} (${STORAGE_TITLES[options.to]})`
      : undefined;
  }

  nameRequest(item: Item, site: Site, ownsParts = this.replaces(item)): NameRequest {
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
      yields: item.orphan,
    };

    const owned = [...(ownsParts ? partsOf(item.location) : []), ...(this.supersededBy(item) ?? [])];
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

  naming({ folder, fresh, volume }: Site, items: readonly Item[]): FolderNaming {
    const { options, supersede = {} } = this.request;
    const isOurs = (): Set<string> =>
      new Set([...items.flatMap(({ location }) => partsOf(location)), ...Object.values(supersede).flat()]);
    return {
      rules: rulesFor(options.to === 'double' ? options.sidecar : undefined, options.names, volume.names),
      volume: volume.names,
      escapes: this.stores.files.escapes,
      taken: [],
      existing: fresh ? [] : occupiedNames(folder, options.sidecar === 'macosx', isOurs),
    };
  }

  /** Whether the output goes into the very folder that the items come from. */
  private isShared({ fresh, origin, folder }: Site): boolean {
    return !fresh && origin !== undefined && realPath(origin) === realPath(folder.path);
  }

  /** Among their own sources, these are as the target wants them. They keep their names, and others make way. */
  stayers(items: Item[], site: Site, naming: FolderNaming): Set<Item> {
    const isHere = (item: Item): boolean =>
      item.kind === 'file' && !item.container && dirname(item.source) === site.origin;
    const mayStay = this.inPlace
      ? (item: Item): boolean => this.replaces(item)
      : this.isShared(site)
        ? isHere
        : () => false;
    const candidates = items.filter((item) => mayStay(item) && !this.isArchived(item, site));
    const isPlain = (item: Item): boolean => this.factsOf(item).plain && this.factsOf(item).from === 'plain';
    // A plain file is left alone, unless a file server on either side spells its name its own way.
    const isRespelled = (item: Item): boolean =>
      item.kind !== 'link' &&
      (naming.escapes !== undefined || this.factsOf(item).name !== item.location.name);
    const isFixed = (item: Item): boolean =>
      (isPlain(item) && !isRespelled(item)) ||
      (item.kind === 'folder' && (site.named || item.passing === true));
    const inForm = candidates.filter(
      (item) => !isFixed(item) && (isPlain(item) || this.factsOf(item).inForm),
    );
    const plans = planNames(
      inForm.map((item) => this.nameRequest(item, site, true)),
      { ...naming, keepsNumbers: true },
    );
    return new Set([
      ...candidates.filter(isFixed),
      ...inForm.filter((item, at) => plans[at]?.name === item.location.name),
    ]);
  }

  private isSmall(item: Item): boolean {
    const { dataBytes, attributeBytes } = this.factsOf(item);
    return (
      item.kind === 'file' &&
      !this.stores.wrapper &&
      !item.location.attributeFiles &&
      item.location.headers.length <= FEW_COMPANIONS &&
      dataBytes + attributeBytes <= SMALL_ITEM_BYTES
    );
  }

  task(item: Item, site: Site, { name, changed, occupied }: NamePlan): Task {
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
    if (this.isSmall(item)) task.small = true;
    return task;
  }

  /** The names in the output folder that are sources of this job, which nothing may overwrite. */
  sourcesAt(site: Site, items: Item[]): Set<string> {
    const isLeftAlone = (item: Item): boolean =>
      this.inPlace &&
      this.factsOf(item).from === 'plain' &&
      this.factsOf(item).plain &&
      !this.factsOf(item).error &&
      !item.container;
    const sources = this.isShared(site) ? items.filter((item) => !isLeftAlone(item)) : [];
    const paths = sources.flatMap((item) =>
      item.container ? [item.container.path] : partsOf(item.location),
    );
    return new Set(paths.map((path) => foldedName(basename(path))));
  }
}
