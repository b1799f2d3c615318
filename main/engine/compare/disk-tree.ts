// A path as one side of a comparison. Folders are read as they are asked for, and a few ahead of that.
import type { Notice } from '../../../shared/model/job';
import { worthOf } from '../../../shared/survey/worth';
import { readStored } from '../../stores/read';
import type { Control } from '../control';
import { failureWhile } from '../failure';
import { isWithin } from '../paths';
import {
  digestOfParts,
  digestParts,
  type Fingerprint,
  sha256Of,
  sha256OfFile,
  sha256OfText,
} from '../scan/fingerprint';
import { blankFacts, flatten, type Item, type OpenedContainer } from '../scan/item';
import { isHeaderAt } from '../scan/tree-node';
import { paceFor } from '../scan/pace';
import { joinByPathname, mayJoinByPathname } from '../scan/pathnames';
import { scanRoots } from '../scan/roots';
import { closeScan, type ReadSettings, type Scan, scanToRead } from '../scan/scan';
import { FIRST_BATCH_ITEMS, foldersAhead } from '../scan/stream';
import { damageText, failedFingerprint } from '../scan/take-fingerprint';
import { Pool } from '../threads/pool';
import { byNameAndContent, excluding, type OnRead, type TreeFolder, type TreeItem } from './tree';

// What a container holds besides the members that were read. The scan notes that on its first member.

export const isUnread = ({ code }: Notice): boolean => code === 'unread';

/** Of the fork, entries and attributes of the container's own file. Undefined when they are only housekeeping. */
function ownMetadataDigest({ path, headers }: OpenedContainer): string | undefined {
  const own = headers.filter(isHeaderAt).map((header) => ({ path: header, style: 'none' }));
  const { file, close } = readStored(
    { kind: 'file', path, name: '', headers: own, opaque: true },
    { encoding: 'auto', metadataOnly: true },
  );
  try {
    if (worthOf(file).worth === 'housekeeping') return undefined;
    return sha256OfText(digestOfParts(digestParts(file).parts) + sha256Of(file.resourceFork));
  } finally {
    close();
  }
}

const digests = new WeakMap<OpenedContainer, string>();

export function containerDigests(
  { source, container, notices = [] }: Item,
  checkpoint: () => void,
): Pick<Fingerprint, 'container' | 'unreadContainer'> {
  const isReadInPart = notices.some(isUnread);
  if (!container) return isReadInPart ? { unreadContainer: {} } : {};
  const metadata = notices.length > 0 && container.holdsMore ? ownMetadataDigest(container) : undefined;
  if (!isReadInPart) return { container: { metadata } };
  // The members of a disc go by the path of its cue sheet, which can name further files.
  if (!isWithin(source, container.path)) return { container: { metadata }, unreadContainer: {} };
  const sha256 = digests.get(container) ?? sha256OfFile({ path: container.path }, checkpoint);
  digests.set(container, sha256);
  return { container: { metadata }, unreadContainer: { sha256 } };
}

/** Each question reads a whole file, so orders are shorter than those that describe. */
const QUESTIONS_PER_ORDER = 100;
/** From this many items on, workers are worth starting. */
const MANY_ITEMS = 200;

class DiskTree {
  private readonly scan: Scan;
  /** The folders that have been found and not handed out, with the reading of each that has begun. */
  private readonly pending = new Map<Item, Promise<void> | undefined>();
  private described = 0;

  constructor(
    private readonly settings: ReadSettings,
    private readonly pool: Pool,
    private readonly control: Control,
    private readonly onRead: (items: number) => void,
  ) {
    this.scan = scanToRead(settings, control);
    this.scan.asksAhead = pool.folderLimiter();
    this.scan.describe = (items) => this.describe(items, this.scan.unpack);
  }

  /** What stands at the path: one item, or the members of a container. `except` are files to leave out. */
  async top(path: string, except?: string[]): Promise<TreeItem[]> {
    this.scan.avoid.delete(path);
    const items = (await scanRoots(this.scan, { paths: [path], except })).flatMap((group) => group.items);
    this.addFolders(items);
    await this.readBelow(items, FIRST_BATCH_ITEMS);
    await Promise.all(this.pending.values());
    joinByPathname(items);
    return excluding(await this.handOut(items), this.settings.exclude);
  }

  async close(): Promise<void> {
    // After a cancel or a fault, nothing may still be reading.
    await Promise.allSettled(this.pending.values());
    closeScan(this.scan);
  }

  private async describe(items: readonly Item[], mayBeOpened: boolean): Promise<void> {
    const { pool, settings } = this;
    if ((this.described += items.length) >= MANY_ITEMS) pool.start();
    for (const item of items) if (item.error) item.facts = blankFacts(item.location.name, item.error);
    const questionFor = ({ kind, location }: Item) => ({ kind, location, mayBeOpened });
    await pool.ask<Item, 'fingerprint'>(
      items.filter(({ error }) => !error),
      QUESTIONS_PER_ORDER,
      (chunk) => ({ type: 'fingerprint', settings, questions: chunk.map(questionFor) }),
      (item, facts) => {
        item.facts = facts;
        this.onRead(1);
      },
    );
  }

  private complete(items: readonly Item[]): Promise<void> {
    return this.describe(
      flatten(items).filter(({ facts, error }) => !error && !facts?.fingerprint),
      false,
    );
  }

  private addFolders(items: readonly Item[]): void {
    for (const item of flatten(items)) if (item.list) this.pending.set(item, undefined);
  }

  private read(folder: Item): Promise<void> {
    const list = async (): Promise<void> => {
      if (!folder.list) return;
      const children = await folder.list();
      Object.assign(folder, { children, list: undefined });
      this.addFolders(children ?? []);
      await this.complete(children ?? []);
    };
    const reading = this.pending.get(folder) ?? list();
    this.pending.set(folder, reading);
    // A fault is thrown in its folder's turn.
    reading.catch(() => {});
    return reading;
  }

  /** Reads the folders among these items and below them, a few at a time, until they hold this many items. */
  private async readBelow(items: readonly Item[], most: number): Promise<void> {
    const folders = items.filter((item) => this.pending.has(item));
    for (let at = 0, count = 0, size = 0; at < folders.length && count < most; at++) {
      for (const next of folders.slice(at, at + foldersAhead(size))) void this.read(next);
      const folder = folders[at] as Item;
      await this.read(folder);
      count += size = folder.children?.length ?? 0;
      for (const child of folder.children ?? []) if (this.pending.has(child)) folders.push(child);
    }
  }

  private async list(folder: Item, later: Item[]): Promise<TreeFolder> {
    const isOnDisk = this.pending.has(folder);
    if (isOnDisk) await this.read(folder);
    for (const next of later.slice(0, foldersAhead(folder.children?.length ?? 0)))
      if (next.list) void this.read(next);
    if (isOnDisk && folder.children?.some(mayJoinByPathname)) {
      // A header names a data file in another folder, which can be any that has not been handed out.
      await this.readBelow([...this.pending.keys()], Infinity);
      const inside = new Set(flatten([...this.pending.keys()].flatMap(({ children }) => children ?? [])));
      joinByPathname([...this.pending.keys()].filter((each) => !inside.has(each)));
    }
    this.pending.delete(folder);
    const { children = [], error } = folder;
    folder.children = undefined;
    return { items: await this.handOut(children), failure: error?.message };
  }

  private async handOut(items: Item[]): Promise<TreeItem[]> {
    await this.complete(items);
    const sorted = items
      .map((item) => ({ item, shown: this.treeItemOf(item) }))
      .sort((a, b) => byNameAndContent(a.shown, b.shown));
    const folders = sorted.filter(({ item }) => item.kind === 'folder');
    const inOrder = folders.map(({ item }) => item);
    folders.forEach(({ item, shown }, at) => {
      shown.list = () => this.list(item, inOrder.slice(at + 1, at + 1 + foldersAhead(0)));
    });
    return sorted.map(({ shown }) => shown);
  }

  private fingerprintOf(item: Item): Fingerprint {
    const read = item.facts?.fingerprint;
    if (!read) return failedFingerprint(item, item.error?.message ?? '');
    try {
      const damage = damageText(item.damage) ?? read.damage;
      return Object.assign(read, { damage }, containerDigests(item, this.control.checkpoint));
    } catch (error) {
      this.control.checkpoint();
      return failedFingerprint(item, failureWhile('read its container', error).message);
    }
  }

  private treeItemOf(item: Item): TreeItem {
    const notices = [...(item.notices ?? []), ...(item.facts?.notices ?? [])].filter(isUnread);
    const fingerprint = this.fingerprintOf(item);
    if (notices.length > 0) fingerprint.unread = notices.map(({ message }) => message);
    return { source: item.source, fingerprint, notices };
  }
}

export type TreeAt = (path: string, except?: string[]) => Promise<TreeItem[]>;

/** `paths` are those that it will be asked for. The trees share their threads, and can be read until `use` ends. */
export async function withDiskTrees<Result>(
  { paths, onRead }: { paths: readonly string[]; onRead?: OnRead },
  settings: ReadSettings,
  control: Control,
  use: (treeAt: TreeAt) => Promise<Result>,
): Promise<Result> {
  let read = 0;
  const pool = new Pool(
    control,
    (name, fraction) => onRead?.(read, { name, fraction }),
    paceFor(paths, settings.jobs),
  );
  const trees: DiskTree[] = [];
  const tops: Promise<TreeItem[]>[] = [];
  try {
    return await use((path, except) => {
      const tree = new DiskTree(settings, pool, control, (items) => onRead?.((read += items)));
      const top = tree.top(path, except);
      trees.push(tree);
      tops.push(top);
      return top;
    });
  } finally {
    await Promise.allSettled(tops);
    for (const tree of trees) await tree.close();
    await pool.close();
  }
}
