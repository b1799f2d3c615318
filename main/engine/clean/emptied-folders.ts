import { dirname } from 'node:path';
import { platform } from '../../platform/current';
import { withOpenFile } from '../../platform/files';
import { childPath } from '../paths';
import type { Node } from '../scan/node';
import type { Removability } from './removability';

/** What would be left of a folder inside a sidecar folder, with the folders that would go if its parent does. */
interface Rest {
  state: 'holds' | 'was-empty' | 'emptied';
  folders: string[];
}

function hasAttributes(folder: string): boolean {
  try {
    return withOpenFile(folder, (opened) => platform().readAttributes(opened).size > 0);
  } catch {
    return true;
  }
}

/** Works out from listings alone which folders a clean leaves empty, so that a dry run can name them. */
export class EmptiedFolders {
  private readonly files = new Set<string>();
  private readonly folders = new Set<string>();

  private readonly thinnedEarlier: Set<string>;

  /** `removedEarlier` are the files that an interrupted run of the same clean took. */
  constructor(
    private readonly removability: Removability,
    removedEarlier: readonly string[] = [],
  ) {
    this.thinnedEarlier = new Set(removedEarlier.map((path) => dirname(path)));
  }

  /** Each before the folder that holds it. */
  get paths(): string[] {
    return [...this.folders];
  }

  addFiles(files: readonly { path: string }[]): void {
    for (const { path } of files) this.files.add(path);
  }

  /** Whether every one of these entries of `folder` goes. */
  takesAll(folder: string, entries: readonly { name: string }[]): boolean {
    return entries.every(({ name }) =>
      [this.files, this.folders].some((set) => set.has(childPath(folder, name))),
    );
  }

  /** False for one that stays, because it has metadata of its own or something needs it. */
  addOrdinaryFolder(path: string): boolean {
    if (hasAttributes(path) || !this.removability.mayRemoveFolder(path, false)) return false;
    this.folders.add(path);
    return true;
  }

  /** Call it once all of its headers have been decided. One that was empty already is left alone. */
  addSidecarFolder(folder: Node): void {
    this.takeIfEmptied(this.restOf(folder));
  }

  private takeIfEmptied({ state, folders }: Rest): void {
    if (state === 'emptied') for (const path of folders) this.folders.add(path);
  }

  private restOf({ source, children }: Node): Rest {
    // Nothing was taken from a folder that nobody listed.
    if (!children) return { state: 'holds', folders: [] };
    const rests = children.map((child): Rest => {
      if (child.kind === 'folder') return this.restOf(child);
      return { state: this.files.has(child.source) ? 'emptied' : 'holds', folders: [] };
    });
    if (rests.some(({ state }) => state === 'holds') || !this.removability.mayRemoveFolder(source, true)) {
      for (const rest of rests) this.takeIfEmptied(rest);
      return { state: 'holds', folders: [] };
    }
    const isEmptied = this.thinnedEarlier.has(source) || rests.some(({ state }) => state === 'emptied');
    return {
      state: isEmptied ? 'emptied' : 'was-empty',
      folders: [...rests.flatMap(({ folders }) => folders), source],
    };
  }
}
