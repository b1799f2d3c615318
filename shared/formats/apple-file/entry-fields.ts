import { asciiText, viewOf } from '../../model/bytes';
import type { FileDates } from '../../model/dates';
import { decodeDatesEntry, decodeFileInfo, type FileInfo, MACINTOSH_FLAGS } from '../../model/file-info';
import { decodeFileFinderInfo, decodeFolderFinderInfo, flagNames } from '../../model/finder-info';
import { type Dialect, EntryId } from '../../model/mac-file';
import { decodeProdosInfo, PRODOS_ACCESS, type ProdosInfo } from '../../model/prodos';
import { decodeStoredText } from '../../model/text';

export type FieldValue = string | number | string[] | { [part: string]: number };
export type EntryFields = Record<string, FieldValue>;

export interface EntryContext {
  dialect: Dialect;
  kind: 'file' | 'folder';
  /** Reads names and comments; UTF-8, else Mac OS Roman, unless given. */
  decodeText?: (bytes: Uint8Array) => string;
}

const MSDOS_ATTRIBUTES = {
  readOnly: 1,
  hidden: 2,
  system: 4,
  volumeLabel: 8,
  directory: 0x10,
  archive: 0x20,
};

const AFP_ATTRIBUTES = {
  invisible: 0x01,
  multiUser: 0x02,
  system: 0x04,
  noWrite: 0x20,
  backupNeeded: 0x40,
  noRename: 0x80,
  noDelete: 0x100,
  noCopy: 0x400,
};

const ICON_LENGTH = 128;

/** Names and comments are often padded with NULs. */
export function withoutPadding(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  return end === bytes.length ? bytes : bytes.subarray(0, end);
}

/** Entry 100 of version 1. Untrusted. */
export function decodeDataPathname(bytes: Uint8Array): string | undefined {
  if (bytes.length < 2) return undefined;
  const length = viewOf(bytes).getUint16(0);
  return length <= bytes.length - 2 ? decodeStoredText(bytes.subarray(2, 2 + length)) : undefined;
}

function dateFields(dates: FileDates): EntryFields {
  const fields: EntryFields = {};
  for (const [name, time] of Object.entries(dates)) {
    if (time !== undefined) fields[name] = new Date(time).toISOString();
  }
  return fields;
}

function prodosFields(info: ProdosInfo | undefined): EntryFields {
  return info ? { ...info, access: flagNames(info.access, PRODOS_ACCESS) } : {};
}

function fileInfoFields(info: FileInfo | undefined): EntryFields {
  if (!info) return {};
  const fields = { ...dateFields(info.dates), ...prodosFields(info.prodos) };
  if (info.macintoshFlags !== undefined) fields.flags = flagNames(info.macintoshFlags, MACINTOSH_FLAGS);
  if (info.msdosAttributes !== undefined)
    fields.attributes = flagNames(info.msdosAttributes, MSDOS_ATTRIBUTES);
  return fields;
}

function finderFields(bytes: Uint8Array, kind: EntryContext['kind']): EntryFields {
  const { position, ...info } =
    kind === 'folder' ? decodeFolderFinderInfo(bytes) : decodeFileFinderInfo(bytes);
  const fields = { ...info, position: { ...position } };
  return 'scroll' in fields ? { ...fields, scroll: { ...fields.scroll } } : fields;
}

/** What an entry says, as plain data. Forks, unknown entries and entries too short to read give none. */
export function decodeEntryFields(id: number, bytes: Uint8Array, context: EntryContext): EntryFields {
  const { dialect, kind, decodeText = decodeStoredText } = context;
  const view = viewOf(bytes);
  switch (id) {
    case EntryId.realName:
    case EntryId.afpShortName:
      return { name: decodeText(withoutPadding(bytes)) };
    case EntryId.comment:
      return { comment: decodeText(withoutPadding(bytes)) };
    case EntryId.icon:
      if (bytes.length !== ICON_LENGTH && bytes.length !== 2 * ICON_LENGTH) return {};
      return {
        width: 32,
        height: 32,
        depth: 1,
        planes: bytes.length > ICON_LENGTH ? ['image', 'mask'] : ['image'],
      };
    case EntryId.colourIcon:
      // No layout was ever specified.
      return { format: asciiText(bytes.subarray(0, 4)) === 'icns' ? 'icns' : 'unspecified' };
    case EntryId.fileInfo:
      if (dialect.generation === 'draft') return dialect.home === 'mac' ? finderFields(bytes, kind) : {};
      return dialect.generation === '1' ? fileInfoFields(decodeFileInfo(bytes, dialect.home)) : {};
    case EntryId.dates:
      return dateFields(decodeDatesEntry(bytes, dialect));
    case EntryId.finderInfo:
      return finderFields(bytes, kind);
    case EntryId.macintoshInfo:
      return bytes.length >= 4 ? { flags: flagNames(view.getUint32(0), MACINTOSH_FLAGS) } : {};
    case EntryId.prodosInfo:
      return prodosFields(decodeProdosInfo(bytes));
    case EntryId.msdosInfo:
      return bytes.length >= 2 ? { attributes: flagNames(view.getUint16(0), MSDOS_ATTRIBUTES) } : {};
    case EntryId.afpInfo:
      return bytes.length >= 4 ? { attributes: flagNames(view.getUint32(0), AFP_ATTRIBUTES) } : {};
    case EntryId.afpDirectoryId:
      return bytes.length >= 4 ? { directoryId: view.getUint32(0) } : {};
    case EntryId.dataPathname: {
      const path = decodeDataPathname(bytes);
      return path === undefined ? {} : { path };
    }
    default:
      return {};
  }
}
