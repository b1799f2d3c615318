// The results of a clean, and their sum in words, the same in the terminal and in the window.
import type { ItemResult } from '../model/job';
import { counted, formatSize } from '../model/text';
import { USEFUL_GROUP_NAMES, USEFUL_GROUPS, type UsefulGroup } from './classes';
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
  'in-archive',
  'sealed',
  'trash',
] as const;
export type StayCause = (typeof STAY_CAUSES)[number];

/** `inputs` are what goes or stays. The status `converted` means removed, and `skipped` that it stays. */
export interface CleanResult extends ItemResult {
  what: 'header' | 'ds-store' | 'emptied-folder' | 'litter' | 'archive';
  /** For an archive: the headers and other files that go from it. The archive itself stays. */
  members?: string[];
  /** The room that its inputs take on disk, or that an archive shrinks by. */
  bytes: number;
  stays?: StayCause;
  /** How many of its inputs are shared with another result, and are counted there. */
  countedElsewhere?: number;
}

export interface CleanTally {
  /** Or, in a dry run, to be removed. `useful` counts those of the headers that held more than housekeeping. */
  removed: {
    headers: number;
    useful: number;
    dsStores: number;
    folders: number;
    litter: number;
    archives: number;
    bytes: number;
  };
  /** Of the useful headers, going or staying: how many hold something of each group. */
  groups: Partial<Record<UsefulGroup, number>>;
  /** Files whose headers stay. */
  stayed: Record<StayCause, number>;
  failed: number;
}

export function emptyCleanTally(): CleanTally {
  return {
    removed: { headers: 0, useful: 0, dsStores: 0, folders: 0, litter: 0, archives: 0, bytes: 0 },
    groups: {},
    stayed: Object.fromEntries(STAY_CAUSES.map((cause) => [cause, 0])) as CleanTally['stayed'],
    failed: 0,
  };
}

const COUNTED_AS = {
  header: 'headers',
  'ds-store': 'dsStores',
  'emptied-folder': 'folders',
  litter: 'litter',
  archive: 'archives',
} as const;

/** Changes `tally`. */
export function addToCleanTally(tally: CleanTally, result: CleanResult): void {
  const { status, stays, what, inputs, appraisal, countedElsewhere = 0 } = result;
  if (stays) tally.stayed[stays]++;
  for (const group of appraisal?.groups ?? []) tally.groups[group] = (tally.groups[group] ?? 0) + 1;
  if (status === 'failed') tally.failed++;
  if (status !== 'planned' && status !== 'converted') return;
  const { removed } = tally;
  removed.bytes += result.bytes;
  const count = inputs.length - countedElsewhere;
  removed[COUNTED_AS[what]] += count;
  if (appraisal?.worth === 'useful') removed.useful += count;
}

/** `3 headers and 1 emptied folder`. Empty when nothing goes. */
export function removedInWords(removed: CleanTally['removed'], header = 'header'): string {
  const things = [
    removed.headers > 0 && counted(removed.headers, header),
    removed.dsStores > 0 && counted(removed.dsStores, '.DS_Store file'),
    removed.folders > 0 && counted(removed.folders, 'emptied folder'),
    removed.litter > 0 && counted(removed.litter, "folder of a Mac's litter", "folders of a Mac's litter"),
    removed.archives > 0 && `the clutter in ${counted(removed.archives, 'zip')}`,
  ];
  return listed(things.filter((thing) => thing !== false));
}

/** Each group that any useful header holds, with a phrase such as `31 say which program made the file`. */
export function groupsInWords({ groups }: Pick<CleanTally, 'groups'>): [UsefulGroup, string][] {
  return USEFUL_GROUP_NAMES.flatMap((group): [UsefulGroup, string][] => {
    const [one, many] = USEFUL_GROUPS[group];
    return groups[group] ? [[group, counted(groups[group], one, many)]] : [];
  });
}

export const ARCHIVE_LEFT_CLOSED =
  'It has Mac headers inside. To remove the worthless ones, clean inside zips (--in-zips).';

export function removalSentence({ removed }: CleanTally, dryRun: boolean): string {
  const things = removedInWords(removed);
  if (things === '') return dryRun ? 'There is nothing to remove.' : 'Nothing was removed.';
  const loss = removed.useful > 0 ? ` ${counted(removed.useful, 'header')} held useful metadata.` : '';
  return `${dryRun ? 'Would remove' : 'Removed'} ${things} (${formatSize(removed.bytes)}).${loss}`;
}

/** What goes or stays. For a zip that is its members, since the zip itself stays. */
export function pathsRemoved({ source, inputs, members }: CleanResult): string[] {
  return members?.length ? members.map((name) => `${source}/${name}`) : inputs;
}

export function staysInWords({ stayed }: CleanTally): string[] {
  return STAY_CAUSES.filter((cause) => stayed[cause] > 0).map(
    (cause) => `${counted(stayed[cause], 'stays', 'stay')}: ${STAY_REASONS[cause]}.`,
  );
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
  'in-archive': 'a zip with Mac headers inside, which was not opened',
  sealed: 'a zip that is signed, encrypted or cannot be written again',
  trash: 'a trash or temporary folder that holds files',
};
