// A job's tally in words, the same in the window, the tray and notifications.
import { itemsInWords } from '../model/history';
import type { ItemCounts, JobTally } from '../model/job';
import type { JobKind } from '../model/job-kinds';
import { counted } from '../model/text';

/** `7 files and 2 folders`, as the history says it. Empty when there are none. */
export function filesAndFolders(counts: ItemCounts): string {
  return counts.files + counts.folders > 0 ? itemsInWords(0, counts) : '';
}

export interface Concern {
  text: string;
  /** The list's filter for the items that it counts. */
  filter: 'attention' | 'salvaged' | 'unread' | 'unseen' | 'loss' | 'noted' | 'skipped';
  isGrave: boolean;
}

/** What keeps a finished job from being a plain success, the gravest first. */
export function concernsOf(
  { counts, unseen, withNotice, noCopy = {} }: JobTally,
  { removesOnly }: JobKind,
): Concern[] {
  const { salvaged = 0, unread = 0, loss = 0, 'part-failed': partly = 0 } = withNotice;
  // A file that has no usable copy is skipped too, and is counted where the copies are.
  const skipped = Object.values(noCopy).reduce((rest, count) => rest - count, counts.skipped);
  const all: [count: number, text: string, filter: Concern['filter']][] = [
    [counts.failed, `${counted(counts.failed, 'item')} failed`, 'attention'],
    [salvaged, `${counted(salvaged, 'salvaged file is', 'salvaged files are')} incomplete`, 'salvaged'],
    [
      unseen,
      `The server’s clients will not see the resource fork or other metadata of ${counted(unseen, 'item')}`,
      'unseen',
    ],
    [unread, `${counted(unread, 'item was', 'items were')} not looked into`, 'unread'],
    [loss, `${counted(loss, 'item')} lost details`, 'loss'],
    [partly, `Parts of ${counted(partly, 'file')} gave no copy`, 'noted'],
    [
      skipped,
      removesOnly
        ? `${counted(skipped, 'file')} stayed`
        : `${counted(skipped, 'item was', 'items were')} skipped`,
      'skipped',
    ],
  ];
  return all.flatMap(([count, text, filter]) =>
    count > 0 ? { text, filter, isGrave: filter !== 'skipped' || !removesOnly } : [],
  );
}
