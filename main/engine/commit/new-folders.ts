import { dirname } from 'node:path';
import type { ItemChanges } from './journal/entry';
import type { Committer } from './transaction';
import { openEntry } from './journal/journal-records';

/** `top` is that of its output folder. */
export interface NewFolder {
  path: string;
  top: string;
}

/** Enters the folders that a job is about to make, each before its contents, so that undo removes them. */
export function recordNewFolders(
  folders: readonly NewFolder[],
  sequence: number,
  { journal, keeper }: Pick<Committer, 'journal' | 'keeper'>,
): void {
  const byTop = new Map<string, ItemChanges>();
  const paths = new Set(folders.map(({ path }) => path));
  for (const { path, top: own } of folders) {
    const top = paths.has(own) ? dirname(own) : own;
    if (!byTop.has(top)) byTop.set(top, { source: path, steps: [], minor: true });
    byTop.get(top)?.steps.push({ op: 'mkdir', path });
  }
  const [tops, entries] = [[...byTop.keys()], [...byTop.values()]];
  journal?.append({ type: 'commit', sequence, entries });
  if (!journal?.inPlace || !keeper) return;
  // Looking for a place makes a temporary file.
  journal.append({ type: 'staging', folders: entries.map(({ source }) => dirname(source)) });
  entries.forEach((entry, at) => {
    const place = keeper.placeNear(dirname(entry.source), tops[at] as string);
    journal.describeIn(place, [openEntry(entry, sequence, at)]);
  });
}
