import { decodeDates, encodeDates } from '../../shared/model/dates';
import { MACINTOSH_FLAGS } from '../../shared/model/file-info';
import { EntryId, type MacFile } from '../../shared/model/mac-file';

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
