// What a file's metadata is worth, for survey, clean and the window. In doubt, the higher class wins.
import { kindOf } from '../details/kinds';
import { rangeOf } from '../model/bytes';
import { sameTime } from '../model/dates';
import { sameName } from '../model/differences';
import { finderInfoOf } from '../model/file-info';
import { decodeFileFinderInfo } from '../model/finder-info';
import { EntryId, type MacFile } from '../model/mac-file';
import { attributeHolding } from './attribute-worth';
import { type Appraisal, essential, type Holding, useful, WORTHS } from './classes';
import { entryHoldings } from './entry-worth';
import { forkHolding, type ForkOwner } from './fork-worth';
import { listed } from './listed';

/** What the file itself does not tell. */
export interface Circumstances {
  /** It is a header with no data file, so any data fork lies in the header. */
  orphan?: boolean;
  /** Only part of the metadata could be read. */
  damaged?: boolean;
  /** Bytes follow a header's last entry, and may be a fork whose length was spoilt. */
  unlisted?: boolean;
  /** A carrier says that the data is only data, though it starts like AppleSingle or AppleDouble. */
  opaqueData?: boolean;
  /** A file server keeps the metadata. */
  fromServer?: boolean;
  /** What the file would be left with. Where its own differ, a carrier holds them. */
  onDisk?: { name?: string; modifiedMs?: number };
}

export type Verdict = Pick<Appraisal, 'worth' | 'reason' | 'groups' | 'kindDescription'>;

/** The losing side of a disagreement, with the number that a second loser gets. */
const CONFLICT = /^org\.twofork\.conflict\.(.*?)(\.\d+)?$/s;
const MOST_REASONS = 4;

function attributeHoldings({ attributes }: MacFile, owner: ForkOwner): Holding[] {
  return [...attributes].map(([name, value]) => {
    const field = CONFLICT.exec(name)?.[1];
    if (field === undefined) return attributeHolding(name, value);
    const loser =
      field === 'resource-fork' ? forkHolding(rangeOf(value), owner) : attributeHolding(field, value);
    return loser && loser.worth !== 'useful' ? loser : useful('values kept from a conflict');
  });
}

function circumstantialHoldings(file: MacFile, owner: ForkOwner, around: Circumstances): Holding[] {
  const { name = file.name, modifiedMs = file.modifiedMs } = around.onDisk ?? {};
  const holdings: Holding[] = [];
  if (around.orphan && file.dataFork.length > 0) holdings.push(essential("all of the file's content"));
  const unknown = owner.isEmpty ? essential : useful;
  if (around.damaged) holdings.push(unknown('parts that cannot be read'));
  else if (around.unlisted) holdings.push(unknown('bytes that belong to no entry'));
  if (around.opaqueData) holdings.push(useful('the mark that keeps its data from passing for a wrapper'));
  if (!sameName(name, file.name)) holdings.push(useful('its original name', 'dates'));
  if (file.kind === 'file' && !sameTime(modifiedMs, file.modifiedMs))
    holdings.push(useful('its original date', 'dates'));
  return holdings;
}

function reasonOf(holdings: Holding[]): string {
  const things = [...new Set(holdings.map(({ what }) => what))];
  if (things.length === 0) return 'nothing';
  return listed(things.length > MOST_REASONS ? [...things.slice(0, MOST_REASONS - 1), 'more'] : things);
}

/** Reads the resource map, and nothing else of either fork. */
export function worthOf(file: MacFile, around: Circumstances = {}): Verdict {
  const { kind, name, entries } = file;
  const finderInfo = kind === 'file' ? finderInfoOf(file) : undefined;
  const { fileType = '', creator = '', flags = [] } = finderInfo ? decodeFileFinderInfo(finderInfo) : {};
  const isAlias = flags.includes('alias');
  const owner = { name, fileType, isAlias, isEmpty: kind === 'file' && file.dataFork.length === 0 };
  const fromServer = around.fromServer === true || entries.has(EntryId.afpDirectoryId);

  const fork = forkHolding(file.resourceFork, owner);
  const holdings = [
    ...(fork ? [fork] : []),
    ...[...entries].flatMap(([id, bytes]) => entryHoldings(id, bytes, file, fromServer)),
    ...attributeHoldings(file, owner),
    ...circumstantialHoldings(file, owner, around),
  ];
  const worth = WORTHS.find((each) => holdings.some((holding) => holding.worth === each)) ?? 'housekeeping';
  return {
    worth,
    reason: reasonOf(holdings.filter((holding) => holding.worth === worth)),
    ...(worth === 'useful' && { groups: [...new Set(holdings.flatMap(({ group }) => group ?? []))] }),
    kindDescription: kindOf({ kind, name, fileType, creator, isAlias }).description,
  };
}
