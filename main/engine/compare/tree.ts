import type { Notice } from '../../../shared/model/job';
import type { Fingerprint } from '../scan/fingerprint';

/** One file, folder or link on one side of a comparison. The side is a tree on disk, or a manifest. */
export interface TreeItem {
  source: string;
  fingerprint: Fingerprint;
  /** Its `unread` notices. */
  notices: Notice[];
  /** For a folder. Call it at most once, and for the folders of one tree in order, depth first. */
  list?: () => Promise<TreeFolder>;
}

/** How many items have been read from disk so far. For a long file at work, also its name and how far it is. */
export type OnRead = (items: number, long?: { name: string; fraction: number }) => void;

export interface TreeFolder {
  /** In the order of `byNameAndContent`. */
  items: TreeItem[];
  /** Why it could not be listed. */
  failure?: string;
}

/** Equal for two items that agree in all but their names. Folders' contents are not in it. */
export function contentKey({ kind, target, data, resource, metadata }: Fingerprint): string {
  return [kind, target, data?.sha256, resource?.sha256, metadata].join(' ');
}

const order = (one: string, other: string): number => (one < other ? -1 : Number(one > other));

export function byNameAndContent({ fingerprint: one }: TreeItem, { fingerprint: other }: TreeItem): number {
  return order(one.name, other.name) || order(contentKey(one), contentKey(other));
}

/** Some of what it holds is unknown, so Mac files that the other side has may lie in it. */
export function isPartlyUnread({ fingerprint }: TreeItem): boolean {
  return fingerprint.unread !== undefined || fingerprint.failure !== undefined;
}

/** The scan leaves items out by their names on disk. This goes by their own names, which are the same in every form. */
export async function excluding(top: TreeItem[], patterns: readonly string[] = []): Promise<TreeItem[]> {
  if (patterns.length === 0) return top;
  const matches = (await import('../scan/patterns')).matcherOf(patterns);
  function filtered(item: TreeItem, prefix: string): TreeItem {
    const { list } = item;
    if (!list) return item;
    return {
      ...item,
      list: () => list().then((folder) => ({ ...folder, items: kept(folder.items, prefix) })),
    };
  }
  function kept(items: TreeItem[], prefix: string): TreeItem[] {
    return items.flatMap((item) => {
      const path = prefix + item.fingerprint.name;
      return matches(path, item.fingerprint.kind === 'folder') ? [] : filtered(item, `${path}/`);
    });
  }
  return top.length === 1 ? top.map((item) => filtered(item, '')) : kept(top, '');
}

export type UnreadCount = Notice & { source: string; count: number };

/** Each `unread` notice once, with the first file that has it and how many do. */
export class UnreadNotices {
  private readonly byMessage = new Map<string, UnreadCount>();

  /** `recorded` is the same item in a manifest, whose notices have been counted. */
  note({ source, notices }: TreeItem, recorded?: TreeItem): void {
    for (const notice of notices) {
      if (recorded?.notices.some(({ message }) => message === notice.message)) continue;
      const known = this.byMessage.get(notice.message) ?? { ...notice, source, count: 0 };
      this.byMessage.set(notice.message, known);
      known.count++;
    }
  }

  /** Undefined when there are none. */
  list(): UnreadCount[] | undefined {
    return this.byMessage.size > 0 ? [...this.byMessage.values()] : undefined;
  }
}
