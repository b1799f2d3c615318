// Scans a tree of any size folder by folder, so that nothing has to be kept of the folders that are done.
import type { JobRequest } from '../../../shared/model/job';
import { flatten, type Item, loneItem, type RootGroup } from './item';
import { joinByPathname, mayJoinByPathname } from './pathnames';
import { scanRoots } from './roots';
import type { Met, Scan } from './scan';

/** This many items come as one batch, so that a small job is planned as a whole. */
export const FIRST_BATCH_ITEMS = 2000;
/** Enough folders at work to keep every thread busy, unless they are large. */
const AHEAD = { folders: 16, items: 4000 };

export const NOTHING_MET: Met = { items: 0, macFiles: 0 };

/** How many folders to have at work, given how many items the last one had. */
export function foldersAhead(lastSize: number): number {
  return Math.min(AHEAD.folders, Math.ceil(AHEAD.items / (lastSize + 1)));
}

export interface ScanBatch {
  /** In the first batch only. */
  groups?: RootGroup[];
  /** In the later ones: the folders, each left unlisted by an earlier batch, that have their children now. */
  folders: Item[];
  /** Every item that is complete with this batch, and has its facts. */
  items: Item[];
}

export type DescribingScan = Scan & Required<Pick<Scan, 'describe'>>;

const sizeOf = ({ children = [], plainFiles = [] }: Item): number => children.length + plainFiles.length;

/** The folders that are still to be listed. A few are at work at any time, and they end in a fixed order. */
class FolderQueue {
  private readonly waiting: Item[] = [];
  private readonly atWork: { folder: Item; children: Promise<Item[] | undefined> }[] = [];
  private lastSize = 0;

  constructor(private readonly scan: DescribingScan) {}

  get folders(): Item[] {
    return [...this.atWork.map(({ folder }) => folder), ...this.waiting];
  }

  add(items: readonly Item[]): void {
    const unlisted = flatten(items).filter(({ list }) => list);
    for (const folder of unlisted.reverse()) this.waiting.push(folder);
  }

  /** The next folder, with its children. */
  async next(): Promise<Item | undefined> {
    const most = foldersAhead(this.lastSize);
    while (this.atWork.length < most && this.waiting.length > 0) this.start(this.waiting.pop() as Item);
    const first = this.atWork.shift();
    if (!first) return undefined;
    const { folder } = first;
    folder.children = await first.children;
    folder.list = undefined;
    this.lastSize = sizeOf(folder);
    const { items, macFiles } = this.scan.met ?? NOTHING_MET;
    const added = folder.children?.filter(({ facts }) => facts?.plain === false).length ?? 0;
    this.scan.met = { items: items + this.lastSize, macFiles: macFiles + added };
    this.add(folder.children ?? []);
    return folder;
  }

  /** After a cancel or a fault, nothing may still be reading. */
  async settle(): Promise<void> {
    await Promise.allSettled(this.atWork.map(({ children }) => children));
  }

  private start(folder: Item): void {
    const read = async (): Promise<Item[] | undefined> => {
      const children = await folder.list?.();
      await this.scan.describe(undescribed(children ?? []));
      return children;
    };
    const children = read();
    // A fault is thrown in its folder's turn.
    children.catch(() => {});
    this.atWork.push({ folder, children });
  }
}

function undescribed(items: readonly Item[]): Item[] {
  return flatten(items).filter(({ facts }) => !facts);
}

/** A header that names a data file in another folder needs all that is left of the tree at once. */
async function joinAcrossFolders(lists: Item[][], queue: FolderQueue): Promise<void> {
  while (await queue.next());
  for (const folder of flatten(lists.flat())) {
    folder.children &&= folder.children.concat(folder.plainFiles?.map(loneItem) ?? []);
    folder.plainFiles = undefined;
  }
  for (const items of lists) joinByPathname(items);
}

export async function* scanInBatches(
  scan: DescribingScan,
  request: Pick<JobRequest, 'paths' | 'mirror' | 'only' | 'except'>,
): AsyncGenerator<ScanBatch> {
  const queue = new FolderQueue(scan);
  const completed = async (tops: Item[]): Promise<Item[]> => {
    await scan.describe(undescribed(tops));
    const items = flatten(tops).filter(({ list }) => !list);
    for (const { source, children } of items) for (const child of children ?? []) child.parent = source;
    return items;
  };
  try {
    const groups = await scanRoots(scan, request);
    const roots = (): Item[] => groups.flatMap(({ items }) => items);
    queue.add(roots());
    for (let count = 0, folder; count < FIRST_BATCH_ITEMS && (folder = await queue.next());)
      count += 1 + sizeOf(folder);
    if (flatten(roots()).some(mayJoinByPathname))
      await joinAcrossFolders(
        groups.map(({ items }) => items),
        queue,
      );
    yield { groups, folders: [], items: await completed(roots()) };

    for (let folder; (folder = await queue.next());) {
      const folders = [folder];
      if (flatten(folders).some(mayJoinByPathname)) {
        const inside = new Set(flatten(folders));
        for (const other of queue.folders) if (!inside.has(other)) folders.push(other);
        await joinAcrossFolders([folders], queue);
      }
      yield { folders, items: await completed(folders) };
    }
  } finally {
    await queue.settle();
  }
}
