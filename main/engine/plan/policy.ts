// What a request means for one item: whether its source goes, which names it needs, and its task.
import { basename, dirname } from 'node:path';
import type { JobRequest } from '../../../shared/model/job';
import { isLoss } from '../../../shared/model/job-tally';
import { planNames } from '../../../shared/naming/plan-names';
import { foldedName } from '../../../shared/naming/all-rules';
import { escapeServerName, unescapeServerName } from '../../../shared/naming/server-escapes';
import { headerPath, rulesFor } from '../../../shared/naming/sidecars';
import type { FolderNaming, NamePlan, NameRequest, NameShape } from '../../../shared/naming/types';
import { derived, targetOf, titleOf } from '../../stores/formats';
import { conventionOf, headerMatches, isSidecarFolderName } from '../../stores/sidecar-paths';
import { OVERRULED_SUFFIX } from '../own-files';
import { realPath } from '../paths';
import { type Facts, type Item, ownPartsOf, partsOf } from '../scan/item';
import { storeFor, type TargetStores } from '../targets';
import { occupiedNames } from './neighbours';
import type { Site, Task } from './task';

// The names that a reader would take for a sidecar's, according to the formats' descriptions.

const nameTests = derived((all) => all.flatMap(({ sidecars }) => sidecars?.mayBeNamed ?? []));

/** The name of a sidecar that is no header, or of a folder of sidecars. */
export function isLayoutName(name: string): boolean {
  return isSidecarFolderName(name) || nameTests().some((mayBeNamed) => mayBeNamed(name));
}

/** No Mac file is called `._name`. Names such as `name.rsrc` are ordinary, unless the data is a header too. */
function passesForHeader(name: string, { content }: NameRequest): boolean {
  return (
    content !== undefined &&
    headerMatches(name).some(({ style }) => content === 'header' || !conventionOf(style)?.yields)
  );
}

function isReservedName(name: string, { header }: NameShape, request: NameRequest): boolean {
  const headerName = header && headerPath(header, name, request.kind);
  if (
    headerName &&
    (name.endsWith(OVERRULED_SUFFIX) || (!headerName.includes('/') && isLayoutName(headerName)))
  )
    return true;
  // Even a file of such a name would stand in the way of the folder.
  if (isSidecarFolderName(name)) return true;
  return name !== request.readAs && (isLayoutName(name) || passesForHeader(name, request));
}

export type { Site } from './task';

export type PlanRequest = Pick<JobRequest, 'destination' | 'options' | 'supersede'> &
  Partial<Pick<JobRequest, 'paths' | 'only'>>;

export class Policy {
  constructor(
    private readonly request: PlanRequest,
    private readonly stores: TargetStores,
    private readonly factsOf: (item: Item) => Facts,
    /** The job makes new files of its items, and does not convert them. */
    readonly makesNewFiles = false,
  ) {}

  get inPlace(): boolean {
    return this.request.destination.mode === 'replace';
  }

  get overwrites(): boolean {
    return this.request.options.onConflict === 'overwrite';
  }

  private takesOwnFiles(item: Item): boolean {
    return this.inPlace && !item.container && !this.factsOf(item).salvaged;
  }

  private replaces(item: Item): boolean {
    return this.takesOwnFiles(item) && (item.kind !== 'folder' || item.location.path !== undefined);
  }

  isArchived(item: Item, { named }: Site): boolean {
    const { archive } = this.stores;
    if (!archive || item.kind === 'link') return false;
    if (item.kind === 'folder') return named;
    return !this.factsOf(item).plain || (named && archive.packsPlainFiles === true);
  }

  private supersededBy(item: Item): string[] | undefined {
    const { supersede } = this.request;
    if (!supersede) return undefined;
    const keys = item.container ? [item.source] : [item.source, ...ownPartsOf(item.location)];
    const own = new Set(partsOf(item.location));
    const paths = new Set(keys.flatMap((key) => (Object.hasOwn(supersede, key) && supersede[key]) || []));
    return paths.size > 0 ? [...paths].filter((path) => !own.has(path)) : undefined;
  }

  siblingName(item: Item, site: Site): string | undefined {
    const { destination, options } = this.request;
    const needsOne = destination.mode === 'beside' && site.named && item.kind === 'folder' && !item.container;
    return needsOne && !this.stores.archive
      ? `${this.factsOf(item).name} (${titleOf(options.to)})`
      : undefined;
  }

  /** For a volume whose folder is to be named after its image. Several volumes lie in such a folder already. */
  imageName({ volume }: Item): string | undefined {
    return this.request.options.folderName === 'image' ? volume?.imageName : undefined;
  }

  nameRequest(item: Item, site: Site, ownsParts = this.takesOwnFiles(item)): NameRequest {
    const { options } = this.request;
    const facts = this.factsOf(item);
    const kind = item.kind === 'folder' ? 'folder' : 'file';
    const { fileType, isText, resourceBytes, plain } = facts;
    const request: NameRequest = {
      name: this.siblingName(item, site) ?? this.imageName(item) ?? facts.name,
      kind,
      shape: {},
      fileType,
      isText,
      yields: item.orphan,
    };
    const { name, path, member } = item.location;
    // Volumes of one name are numbered in order, and never after the names of their images.
    if (!item.volume) request.nameOnDisk = basename((!site.inContainer && item.container?.path) || name);
    if (path !== undefined && !member?.literal) request.readAs = name;
    if (kind === 'file' && !plain) request.content = facts.startsAsHeader ? 'header' : 'other';

    const owned = [...(ownsParts ? ownPartsOf(item.location) : []), ...(this.supersededBy(item) ?? [])];
    if (owned.length > 0) {
      const isHere = (path: string): boolean =>
        [site.folder.path, site.folder.mirror].includes(dirname(path));
      request.owns = owned.filter(isHere).map((path) => basename(path));
    }
    if (this.isArchived(item, site))
      return { ...request, kind: 'file', shape: { suffix: this.stores.archive?.container.extension } };
    if (item.kind === 'link' || this.makesNewFiles || (item.keepsName && plain)) return request;

    const mayOverflow = facts.attributeBytes > Math.min(site.volume.attributeRoom, site.volume.maxValueBytes);
    const shape = storeFor(this.stores, { kind, plain }).shape({ kind, mayOverflow, resourceBytes }, options);
    if (!plain) request.shape = shape;
    else if (options.carry) request.shapeIfRenamed = shape;
    return request;
  }

  naming(site: Site, items: readonly Item[]): FolderNaming {
    const { folder, volume, sink } = site;
    const { options, supersede = {} } = this.request;
    const isOurs = (): Set<string> =>
      new Set([
        ...items.flatMap((item) => (this.factsOf(item).isStale ? [] : partsOf(item.location))),
        ...Object.values(supersede).flat(),
      ]);
    const sidecar = targetOf(options.to).options.includes('sidecar') ? options.sidecar : undefined;
    const writesHeaderTree = conventionOf(options.sidecar)?.folder?.isTree === true;
    // The scan's listing says nothing of the tree that headers are about to go into.
    if (writesHeaderTree) site.listed = undefined;
    let existing: string[] | undefined;
    return {
      rules: rulesFor(sidecar, options.names, volume.names),
      volume: volume.names,
      escapes: this.stores.files.escapes,
      isTextOnly: options.bag && !sink,
      ruleSet: sink?.names?.(options),
      isReserved: sink?.literal ? undefined : isReservedName,
      taken: [],
      // Most folders of a share have nothing to name, and are not listed again for it.
      get existing() {
        return (existing ??= occupiedNames(folder, writesHeaderTree, isOurs, site));
      },
    };
  }

  /** Whether the output goes into the very folder that the items come from. */
  private isShared({ fresh, origin, folder }: Site): boolean {
    return !fresh && origin !== undefined && realPath(origin) === realPath(folder.path);
  }

  private mayStay(site: Site): (item: Item) => boolean {
    if (this.makesNewFiles) return () => false;
    if (this.inPlace) return (item) => this.replaces(item);
    const isShared = this.isShared(site);
    return (item) =>
      isShared && item.kind === 'file' && !item.container && dirname(item.source) === site.origin;
  }

  /** A plain file is left alone, unless a file server on either side spells its name its own way. */
  private mayBeRespelled(item: Item, { escapes }: FolderNaming): boolean {
    const { name, describesLink } = item.location;
    if (item.kind === 'link' || item.keepsName || name.endsWith(OVERRULED_SUFFIX)) return false;
    if (this.factsOf(item).name !== name) return true;
    // A symbolic link is never renamed, so its header must not be either.
    if (escapes === undefined || describesLink) return false;
    // Without a carrier, only the name itself can tell that an earlier run has respelled it.
    const unescaped = this.request.options.carry ? name : unescapeServerName(escapes, name);
    return unescaped === name || escapeServerName(escapes, unescaped) !== name;
  }

  /** The items that need no output, because they lie in the output folder and are in the target's form already. */
  stayers(items: Item[], site: Site, naming: FolderNaming): Set<Item> {
    const mayStay = this.mayStay(site);
    const staying = new Set<Item>();
    const inForm: Item[] = [];
    for (const item of items) {
      if (!mayStay(item)) continue;
      const facts = this.factsOf(item);
      const isArchived = this.isArchived(item, site);
      const isPlain = facts.plain && facts.from === 'plain';
      const isFixed =
        (isPlain && !this.mayBeRespelled(item, naming)) ||
        (item.kind === 'folder' && (site.named || item.passing));
      if ((facts.unread && this.inPlace) || (isFixed && !isArchived)) staying.add(item);
      else if ((isPlain || facts.inForm) && !isArchived) inForm.push(item);
    }
    if (inForm.length === 0) return staying;
    const plans = planNames(
      inForm.map((item) => this.nameRequest(item, site, true)),
      { ...naming, isReserved: undefined, keepsNumbers: true },
    );
    inForm.forEach((item, at) => plans[at]?.name === item.location.name && staying.add(item));
    return staying;
  }

  task(item: Item, site: Site, { name, changed, occupied }: NamePlan): Task {
    const { source, kind, location } = item;
    const isNamedAfterImage = this.imageName(item) !== undefined && name !== this.factsOf(item).name;
    if (isNamedAfterImage) changed ??= 'rules';
    const task: Task = {
      source,
      kind,
      location,
      folder: site.folder,
      choice: changed ? { name, changed } : { name },
    };
    if (occupied.length > 0) task.occupied = occupied;
    if (isNamedAfterImage) task.isNamedAfterImage = true;
    if (this.replaces(item)) task.replaces = true;
    if (item.container) task.container = item.container.path;
    if (this.factsOf(item).salvaged) task.salvaged = true;
    else if (this.inPlace && !item.container?.stays) task.final = true;
    if (item.notices?.some(isLoss) || this.factsOf(item).notices?.some(isLoss)) task.isLossy = true;
    const superseded = this.supersededBy(item);
    if (superseded) task.superseded = superseded;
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
