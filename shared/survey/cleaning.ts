// The results of a clean, and their sum in words, the same in the terminal and in the window.
import type { ItemResult } from '../model/job';
import { counted, formatSize } from '../model/text';
import { listed } from './listed';

export const STAY_CAUSES = [
  'essential',
  'useful',
  'in-use',
  'shared',
  'linked',
  'damaged',
  'unread',
  'not-on-disk',
] as const;
export type StayCause = (typeof STAY_CAUSES)[number];

/** `inputs` are what goes or stays. The status `converted` means removed, and `skipped` that it stays. */
export interface CleanResult extends ItemResult {
  what: 'header' | 'ds-store' | 'emptied-folder';
  /** The room that its inputs take on disk. */
  bytes: number;
  stays?: StayCause;
}

export interface CleanTally {
  /** Or, in a dry run, to be removed. `useful` counts those of the headers that held more than housekeeping. */
  removed: { headers: number; useful: number; dsStores: number; folders: number; bytes: number };
  /** Files whose headers stay. */
  stayed: Record<StayCause, number>;
  failed: number;
}

export function emptyCleanTally(): CleanTally {
  return {
    removed: { headers: 0, useful: 0, dsStores: 0, folders: 0, bytes: 0 },
    stayed: Object.fromEntries(STAY_CAUSES.map((cause) => [cause, 0])) as CleanTally['stayed'],
    failed: 0,
  };
}

/** Changes `tally`. */
export function addToCleanTally(tally: CleanTally, result: CleanResult): void {
  const { status, stays, what, inputs, appraisal } = result;
  if (stays) tally.stayed[stays]++;
  if (status === 'failed') tally.failed++;
  if (status !== 'planned' && status !== 'converted') return;
  const { removed } = tally;
  removed.bytes += result.bytes;
  removed[({ header: 'headers', 'ds-store': 'dsStores', 'emptied-folder': 'folders' } as const)[what]] +=
    inputs.length;
  if (appraisal?.worth === 'useful') removed.useful += inputs.length;
}

export function removalSentence({ removed }: CleanTally, dryRun: boolean): string {
  const things = [
    removed.headers > 0 && counted(removed.headers, 'header'),
    removed.dsStores > 0 && counted(removed.dsStores, '.DS_Store file'),
    removed.folders > 0 && counted(removed.folders, 'emptied folder'),
  ].filter((thing) => thing !== false);
  if (things.length === 0) return dryRun ? 'There is nothing to remove.' : 'Nothing was removed.';
  const loss = removed.useful > 0 ? ` ${counted(removed.useful, 'header')} held useful metadata.` : '';
  return `${dryRun ? 'Would remove' : 'Removed'} ${listed(things)} (${formatSize(removed.bytes)}).${loss}`;
}

/** As they read after "3 stayed: ". */
export const STAY_REASONS: Record<StayCause, string> = {
  essential: 'essential, so the file would be ruined without it',
  useful: 'useful, such as a type, an icon or tags',
  'in-use': 'a file server keeps the resource fork there',
  shared: 'in an index that other files still need',
  linked: 'a symbolic link needs it',
  damaged: 'damaged, so nobody can tell what it holds',
  unread: 'in a form that Twofork does not read',
  'not-on-disk': 'held by a cloud service, and not downloaded',
};
