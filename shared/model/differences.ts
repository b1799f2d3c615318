import { isAllZero, sameBytes } from './bytes';
import { encodeDates } from './dates';
import { FINDER_INFO_LENGTH } from './finder-info';
import { EntryId, entryLabel, type MacFile } from './mac-file';
import { encodeRawName } from './text';

export interface Difference {
  /** For a sentence: `entry 4 (comment)`, `the name`. */
  what: string;
  /** Seen from the first file. */
  how: 'missing' | 'added' | 'changed';
  entryId?: number;
}

/** An entry that only repeats the file's name or date, or is blank, is the same as none. */
export function isImplied(file: MacFile, id: number, bytes: Uint8Array): boolean {
  switch (id) {
    case EntryId.resourceFork:
      return true;
    case EntryId.realName:
      return sameBytes(bytes, encodeRawName(file.name));
    case EntryId.dates:
      return sameBytes(bytes, encodeDates({ modified: file.modifiedMs }));
    case EntryId.finderInfo:
      return bytes.length === FINDER_INFO_LENGTH && isAllZero(bytes);
    default:
      return false;
  }
}

/** How two files' entries and attributes differ. Names, times and forks are compared by the caller. */
export function metadataDifferences(first: MacFile, second: MacFile): Difference[] {
  const found: Difference[] = [];
  first.entries.forEach((bytes, id) => {
    const other = second.entries.get(id);
    if (other ? sameBytes(bytes, other) : isImplied(first, id, bytes)) return;
    found.push({ what: entryLabel(id), how: other ? 'changed' : 'missing', entryId: id });
  });
  second.entries.forEach((bytes, id) => {
    if (!first.entries.has(id) && !isImplied(second, id, bytes))
      found.push({ what: entryLabel(id), how: 'added', entryId: id });
  });
  first.attributes.forEach((value, name) => {
    const other = second.attributes.get(name);
    if (!other || !sameBytes(value, other))
      found.push({ what: `the attribute ${name}`, how: other ? 'changed' : 'missing' });
  });
  second.attributes.forEach((_value, name) => {
    if (!first.attributes.has(name)) found.push({ what: `the attribute ${name}`, how: 'added' });
  });
  if (first.dialect.generation !== second.dialect.generation || first.dialect.home !== second.dialect.home) {
    found.push({ what: 'the home file system', how: first.dialect.generation === '2' ? 'added' : 'changed' });
  }
  return found;
}

/** File systems change a name's normalisation without renaming the file. */
export function sameName(first: string, second: string): boolean {
  return first === second || first.normalize() === second.normalize();
}
