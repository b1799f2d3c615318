import { decodeDates, encodeDates } from '../../shared/model/dates';
import { fileInfoOf, MACINTOSH_FLAGS } from '../../shared/model/file-info';
import type { Notice } from '../../shared/model/job';
import { EntryId, type MacFile } from '../../shared/model/mac-file';
import { lossOfRecorded } from './containers/recorded-losses';

/** What macOS and Windows keep of a file outside its attributes. */
export interface HostInfo {
  createdMs?: number;
  locked?: boolean;
}

/** The file's entries, with the creation date and the lock where it has none of its own. */
export function entriesWithHostInfo(file: MacFile, { createdMs, locked }: HostInfo): MacFile['entries'] {
  if (file.dialect.generation !== '2') return file.entries;
  const entries = new Map(file.entries);
  const dates = entries.get(EntryId.dates);
  const known = dates ? decodeDates(dates) : { modified: file.modifiedMs };
  if (createdMs !== undefined && known.created === undefined && file.dialect.home === '')
    entries.set(EntryId.dates, encodeDates({ ...known, created: createdMs }));
  if (locked && !entries.has(EntryId.macintoshInfo))
    entries.set(EntryId.macintoshInfo, Uint8Array.of(0, 0, 0, MACINTOSH_FLAGS.locked));
  return entries;
}

/** False for a creation date outside 1931 to 2068. */
function fitsEntries({ createdMs }: HostInfo): boolean {
  return createdMs === undefined || decodeDates(encodeDates({ created: createdMs })).created !== undefined;
}

/** Gives a member's file what its archive records. Returns a loss for what its entries have no place for. */
export function addHostInfo(file: MacFile, info: HostInfo): Notice[] {
  const isUseful = info.locked || (info.createdMs !== undefined && fitsEntries(info));
  if (isUseful) Object.assign(file, { entries: entriesWithHostInfo(file, info), plain: false });
  const { dates, macintoshFlags } = fileInfoOf(file);
  return lossOfRecorded([
    ...(info.createdMs !== undefined && dates.created === undefined ? ['its creation date'] : []),
    ...(info.locked && macintoshFlags === undefined ? ['its lock'] : []),
  ]);
}
