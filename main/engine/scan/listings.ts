import { type Listing, listFolder, listFolderLater } from '../../platform/files';
import { isPlaceholder } from '../../platform/placeholders';
import type { Control } from '../control';
import { isOwnFile } from '../own-files';
import { childPath } from '../paths';
import { askForEach } from './read-ahead';

const FOLDERS_AHEAD = 32;

/** For a walk that takes one folder after another. On a slow share, the next few are listed meanwhile. */
export class Listings {
  /** The folders that the walk will come to, the next one last. */
  private readonly expected: string[] = [];
  private readonly asked = new Map<string, Promise<Listing | undefined>>();

  constructor(readonly listsAhead: boolean) {}

  /** These are the next that the walk takes, in this order. */
  expect(folders: readonly string[]): void {
    if (!this.listsAhead) return;
    for (const folder of [...folders].reverse()) if (!isPlaceholder(folder)) this.expected.push(folder);
    this.askForNext();
  }

  /** Throws as `listFolder` does. */
  async take(folder: string): Promise<Listing> {
    const listing = this.asked.get(folder);
    // The walk has passed over any that were expected before it.
    const at = listing ? this.expected.lastIndexOf(folder) : -1;
    for (const passed of at < 0 ? [] : this.expected.splice(at)) this.asked.delete(passed);
    this.askForNext();
    return (await listing) ?? listFolder(folder);
  }

  private askForNext(): void {
    for (const folder of this.expected.slice(-FOLDERS_AHEAD).reverse())
      if (!this.asked.has(folder))
        this.asked.set(
          folder,
          listFolderLater(folder).catch(() => undefined),
        );
  }
}

/** What is no ordinary file in each folder of these trees, listed several at a time. A folder that fails is left out. */
export async function foldersAndLinksIn(
  roots: readonly string[],
  control: Control,
): Promise<Map<string, Listing>> {
  const found = new Map<string, Listing>();
  for (let level = roots; level.length > 0;) {
    const below: string[] = [];
    await askForEach(level, control, async (folder) => {
      if (isPlaceholder(folder)) return;
      const listing = (await listFolderLater(folder)).filter(
        ({ name, kind }) => kind !== 'file' && !isOwnFile(name),
      );
      found.set(folder, listing);
      for (const { name, kind } of listing) if (kind === 'folder') below.push(childPath(folder, name));
    });
    level = below;
  }
  return found;
}
