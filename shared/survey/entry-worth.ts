import { HOST_BOUND_IDS } from '../formats/apple-file/decode';
import { withoutPadding } from '../formats/apple-file/entry-fields';
import { isAllZero, uint16At } from '../model/bytes';
import { sameTime } from '../model/dates';
import { spellsName } from '../model/encodings';
import { decodeDatesEntry, decodeFileInfo, type FileInfo } from '../model/file-info';
import { FINDER_FLAGS, fitFinderInfo } from '../model/finder-info';
import { EntryId, entryLabel, type MacFile } from '../model/mac-file';
import { essential, type Holding, housekeeping, useful } from './classes';

const FLAGS_AT = 8;
const LABEL_BITS = 0x000e;
const FOLDER_VIEW_AT = 14;
/** Netatalk gives every folder this view when it first sees it. */
const DEFAULT_FOLDER_VIEW = 0x0100;
const AFP_BACKUP_NEEDED = 0x40;

function finderHoldings(entry: Uint8Array, { kind, name }: MacFile): Holding[] {
  const bytes = fitFinderInfo(entry);
  // Servers mark a name that starts with a dot as invisible, and the Finder marks whatever it has seen.
  const unasked = FINDER_FLAGS.inited | (name.startsWith('.') ? FINDER_FLAGS.invisible : 0);
  const flags = uint16At(bytes, FLAGS_AT) & ~unasked;
  const codes = bytes.subarray(0, FLAGS_AT);
  // The Finder gives its own `.DS_Store` a type and creator of spaces.
  const hasCodes = !isAllZero(codes) && !codes.every((byte) => byte === 0x20);
  const rest = Uint8Array.from(entry.subarray(FLAGS_AT + 2));
  if (kind === 'folder' && uint16At(bytes, FOLDER_VIEW_AT) === DEFAULT_FOLDER_VIEW) {
    rest.fill(0, FOLDER_VIEW_AT - FLAGS_AT - 2, FOLDER_VIEW_AT - FLAGS_AT);
  }
  const found = [
    hasCodes &&
      (kind === 'file' ? useful('a type and creator', 'types') : useful('its window position', 'finder')),
    flags & LABEL_BITS && useful('a label', 'tags'),
    flags & FINDER_FLAGS.customIcon && useful('a custom icon', 'icons'),
    flags & ~(LABEL_BITS | FINDER_FLAGS.customIcon) && useful('Finder flags', 'finder'),
  ].filter((holding) => typeof holding === 'object');
  if (found.length > 0) return found;
  return [isAllZero(rest) ? housekeeping('blank Finder info') : useful('Finder settings', 'finder')];
}

function datesHolding({ dates }: FileInfo, file: MacFile, fromServer: boolean): Holding {
  if (fromServer) return housekeeping("a server's dates and ids");
  const isNews = (time: number | undefined): boolean =>
    time !== undefined && !sameTime(time, file.modifiedMs);
  if (isNews(dates.created)) return useful('its creation date', 'dates');
  return isNews(dates.modified)
    ? useful('its original date', 'dates')
    : housekeeping('dates that the file has anyway');
}

function fileInfoHoldings(bytes: Uint8Array, file: MacFile, fromServer: boolean): Holding[] {
  const info = file.dialect.generation === '1' ? decodeFileInfo(bytes, file.dialect.home) : undefined;
  if (!info) return [useful(entryLabel(EntryId.fileInfo))];
  const holdings = [datesHolding(info, file, fromServer)];
  if (info.prodos) holdings.push(useful('a ProDOS type', 'types'));
  if (info.macintoshFlags || info.msdosAttributes) holdings.push(useful('file flags', 'finder'));
  return holdings;
}

/** `fromServer`: a file server keeps this metadata, and notes dates for every file that it sees. */
export function entryHoldings(id: number, bytes: Uint8Array, file: MacFile, fromServer: boolean): Holding[] {
  if (id === EntryId.dataFork) return [essential('a data fork')];
  if (id === EntryId.finderInfo) return finderHoldings(bytes, file);
  if (HOST_BOUND_IDS.includes(id)) return [housekeeping("a server's dates and ids")];
  const isKnown = id <= EntryId.afpDirectoryId;
  if (isKnown ? isAllZero(bytes) : bytes.length === 0) return [];
  switch (id) {
    case EntryId.realName:
      return spellsName(withoutPadding(bytes), file.name) ? [] : [useful('its original name', 'dates')];
    case EntryId.comment:
      return [useful('a comment', 'comments')];
    case EntryId.icon:
    case EntryId.colourIcon:
      return [useful('a custom icon', 'icons')];
    case EntryId.fileInfo:
      return fileInfoHoldings(bytes, file, fromServer);
    case EntryId.dates:
      return [datesHolding({ dates: decodeDatesEntry(bytes, file.dialect) }, file, fromServer)];
    case EntryId.prodosInfo:
      return [useful('a ProDOS type', 'types')];
    case EntryId.macintoshInfo:
    case EntryId.msdosInfo:
      return [useful('file flags', 'finder')];
    case EntryId.afpInfo:
      return bytes.every((byte) => byte === 0 || byte === AFP_BACKUP_NEEDED)
        ? []
        : [useful('file flags', 'finder')];
    case EntryId.afpShortName:
    case EntryId.afpDirectoryId:
      return [housekeeping("a server's dates and ids")];
    default:
      return [useful(entryLabel(id))];
  }
}
