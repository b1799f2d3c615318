// Puts the catalog's items into their folders, and accounts for every item that a folder says it has.
import { counted } from '../../model/text';
import {
  bareFolder,
  nameText,
  type Volume,
  type VolumeFile,
  type VolumeFolder,
  type VolumeItem,
} from '../volume/volume';
import { type Catalog, textOfKey } from './catalog';
import type { FileRecord } from './catalog-records';

export const ROOT_PARENT_ID = 1;
export const ROOT_ID = 2;

interface Placed {
  folder: VolumeFolder;
  parentId: number;
  /** Undefined when the folder's own record is lost. */
  valence?: number;
  /** How many items name it as their parent. */
  found: number;
}

class FolderTree {
  private readonly byId = new Map<number, Placed>();
  /** It grows while it is gone through, as missing parents are made up. */
  private readonly all: Placed[] = [];
  private readonly notes: string[] = [];

  constructor(
    private readonly catalog: Catalog,
    private readonly bareRoot: VolumeFolder,
  ) {}

  private register(id: number, placed: Placed): Placed {
    if (!this.byId.has(id)) this.byId.set(id, placed);
    this.all.push(placed);
    return placed;
  }

  /** A folder whose record is lost still gets its items, under the name in its thread if that is left. */
  private placed(id: number): Placed {
    const known = this.byId.get(id);
    if (known) return known;
    const thread = this.catalog.folderThreads.get(id);
    const folder = id === ROOT_ID ? this.bareRoot : bareFolder(thread?.name ?? `Lost folder ${id}`);
    const cause = this.catalog.fault ?? 'the catalog has no record of it';
    const lost = thread || id === ROOT_ID ? 'Finder info and dates' : 'name, place, Finder info and dates';
    folder.children.push({ kind: 'loss', message: `This folder's ${lost} are lost: ${cause}.` });
    return this.register(id, { folder, parentId: thread?.parentId ?? ROOT_ID, found: 0 });
  }

  private put(parentId: number, item: VolumeItem): void {
    const parent = this.placed(parentId);
    parent.folder.children.push(item);
    parent.found++;
  }

  /** Moves one folder of each ring to the root. */
  private breakLoops(root: Placed): void {
    const leadsToRoot = new Set([root]);
    for (const start of this.all) {
      const path = new Set<Placed>();
      let step = start;
      for (; !leadsToRoot.has(step) && !path.has(step); step = this.placed(step.parentId)) path.add(step);
      if (path.has(step)) {
        step.parentId = ROOT_ID;
        const message = 'The catalog has a loop: this folder lies inside itself, so its place is lost.';
        step.folder.children.push({ kind: 'loss', message });
      }
      for (const placed of path) leadsToRoot.add(placed);
    }
  }

  private checkValence({ folder, valence = 0, found }: Placed): void {
    if (found >= valence) return;
    const { fault } = this.catalog;
    const missing = `${counted(valence - found, 'more item')} than the catalog names`;
    if (fault) folder.children.push({ kind: 'loss', message: `This folder had ${missing}: ${fault}.` });
    else this.notes.push(`The folder "${nameText(folder.facts.name)}" counts ${missing}.`);
  }

  build(fileOf: (record: FileRecord, doubt?: string) => VolumeFile): Volume {
    const { items, lost, folderThreads, fault } = this.catalog;
    for (const { record, doubt } of items) {
      if (record.kind !== 'folder') continue;
      const folder: VolumeFolder = { kind: 'folder', facts: record.facts, children: [] };
      if (doubt)
        folder.children.push({ kind: 'loss', message: `This folder's record is in doubt: ${doubt}.` });
      this.register(record.id, { folder, parentId: record.parentId, valence: record.valence, found: 0 });
    }
    const root = this.placed(ROOT_ID);
    for (const { record, doubt } of items)
      if (record.kind === 'file') this.put(record.parentId, fileOf(record, doubt));
    // An empty folder whose record is lost shows only in its thread.
    if (fault) for (const id of folderThreads.keys()) this.placed(id);
    for (const { parentId } of lost) if (parentId !== ROOT_PARENT_ID) this.placed(parentId);
    this.breakLoops(root);
    for (const placed of this.all) if (placed !== root) this.put(placed.parentId, placed.folder);

    const folderKeys = new Set(
      this.all.map(({ parentId, folder }) => textOfKey({ parentId, name: folder.facts.name })),
    );
    for (const { parentId, name, cause } of lost) {
      if (parentId !== ROOT_PARENT_ID && !folderKeys.has(textOfKey({ parentId, name })))
        this.put(parentId, { kind: 'loss', name, message: `Its catalog record is lost: ${cause}.` });
    }
    for (const placed of this.all) this.checkValence(placed);
    return { root: root.folder, notes: this.notes };
  }
}

/** `bareRoot` stands in for a root folder whose record is lost. */
export function buildFolders(
  catalog: Catalog,
  bareRoot: VolumeFolder,
  fileOf: (record: FileRecord, doubt?: string) => VolumeFile,
): Volume {
  return new FolderTree(catalog, bareRoot).build(fileOf);
}
