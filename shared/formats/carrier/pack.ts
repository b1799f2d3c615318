// The carrier is the difference between a file and what a target shows of it. `pack` takes that
// difference and `assemble` puts it back, so each store only has to say what it can show.
import { type ByteRange, isAllZero, sameBytes } from '../../model/bytes';
import { sameTime } from '../../model/dates';
import { isImplied, metadataDifferences, sameName } from '../../model/differences';
import { setModified } from '../../model/file-info';
import { FINDER_INFO_LENGTH, fitFinderInfo } from '../../model/finder-info';
import { holdsOnlyHostMarks } from '../../model/host-marks';
import { copyMetadata, EntryId, type MacFile, type MacMetadata } from '../../model/mac-file';
import { dropImpliedDialect } from '../apple-file/generations';
import { appleFileKindOf } from '../apple-file/layout';
import { type CarriedEntry, type Carrier, checksum, encodeCarrier } from './carrier';

/** What a reader finds before it unpacks the carrier. */
export interface AsStored {
  kind: MacFile['kind'];
  name: string;
  modifiedMs: number;
  dataFork: ByteRange;
  metadata: MacMetadata;
  /** There is a header or wrapper, even if it is empty. */
  wrapped: boolean;
}

function standInOf(id: number, bytes: Uint8Array | undefined): number | undefined {
  const isBlank = id === EntryId.finderInfo && bytes && isAllZero(bytes);
  return bytes && !isBlank ? checksum(bytes) : undefined;
}

function restoreEntry({ entries }: MacMetadata, { id, original, standIn }: CarriedEntry): void {
  const current = entries.get(id);
  if (standInOf(id, current) === standIn) {
    if (original) entries.set(id, original);
    else entries.delete(id);
  } else if (id === EntryId.finderInfo && original && original.length > FINDER_INFO_LENGTH) {
    // Someone changed the Finder info since. Theirs wins, and the bytes after it stay.
    const merged = Uint8Array.from(original);
    merged.set(fitFinderInfo(current));
    entries.set(id, merged);
  }
}

/** The file that a stored form stands for. Takes over its metadata. */
export function assemble(stored: AsStored, carrier?: Carrier): MacFile {
  const { kind, dataFork, metadata } = stored;
  let { name, modifiedMs } = stored;
  let plain = !stored.wrapped && holdsOnlyHostMarks(metadata);
  if (carrier) {
    const renamed = !sameName(name, carrier.name.written);
    if (!renamed) name = carrier.name.own;
    carrier.entries.forEach((entry) => {
      if (!renamed || entry.id !== EntryId.realName) restoreEntry(metadata, entry);
    });
    carrier.attributes.forEach((value, attribute) => {
      if (!metadata.attributes.has(attribute)) metadata.attributes.set(attribute, value);
    });
    metadata.dialect = carrier.dialect;
    const { written, own } = carrier.modifiedMs;
    if (sameTime(modifiedMs, written)) modifiedMs = Math.floor(modifiedMs) === own ? modifiedMs : own;
    // A folder's time changes whenever its contents do, which is no edit of the folder.
    else if (kind === 'file') setModified(metadata, modifiedMs);
    plain = carrier.plain && holdsOnlyHostMarks(metadata);
  }
  const { resourceFork, entries, attributes, dialect } = metadata;
  const file = { kind, name, dataFork, modifiedMs, plain, resourceFork, entries, attributes, dialect };
  dropImpliedDialect(file);
  return file;
}

function carriedEntries(file: MacFile, shown: MacMetadata): CarriedEntry[] {
  const carried: CarriedEntry[] = [];
  file.entries.forEach((original, id) => {
    const standIn = shown.entries.get(id);
    if (!standIn || !sameBytes(original, standIn))
      carried.push({ id, original, standIn: standInOf(id, standIn) });
  });
  shown.entries.forEach((standIn, id) => {
    if (!file.entries.has(id)) carried.push({ id, original: undefined, standIn: standInOf(id, standIn) });
  });
  return carried.sort((a, b) => a.id - b.id);
}

export interface Packed {
  /** Missing when the target shows everything, or carrying is off. */
  carrier?: Uint8Array;
  /** The source itself, unless carrying is off. */
  readsBackAs: MacFile;
}

export interface PackOptions {
  carry: boolean;
  /** The data fork lies in a file of its own, where a reader could take it for a wrapper. */
  bareData: boolean;
}

function withoutCarrier(stored: AsStored): MacFile {
  const { kind, name, modifiedMs, dataFork, metadata, wrapped } = stored;
  return assemble({ kind, name, modifiedMs, dataFork, metadata: copyMetadata(metadata), wrapped });
}

function showsAll(file: MacFile, stored: AsStored): boolean {
  // The usual answer, without the cost of the full comparison.
  let lacksEntry = false;
  file.entries.forEach((bytes, id) => {
    lacksEntry ||= !stored.metadata.entries.has(id) && !isImplied(file, id, bytes);
  });
  if (lacksEntry) return false;
  const bare = withoutCarrier(stored);
  // With nothing else to show for it, a Mac file would pass for a plain one. And a plain file, wrapped only
  // to keep its name, would pass for a Mac file.
  const changesKind = bare.plain ? file.entries.size > 0 : file.plain;
  const keepsSecond = Math.floor(bare.modifiedMs / 1000) === Math.floor(file.modifiedMs / 1000);
  return (
    !changesKind && keepsSecond && bare.name === file.name && metadataDifferences(file, bare).length === 0
  );
}

export function pack(file: MacFile, stored: AsStored, { carry, bareData }: PackOptions): Packed {
  if (!carry) return { readsBackAs: withoutCarrier(stored) };
  const shown = stored.metadata;
  const opaqueData = bareData && appleFileKindOf(file.dataFork) !== undefined;
  if (!opaqueData && showsAll(file, stored)) return { readsBackAs: file };

  const carrier = encodeCarrier({
    name: { written: stored.name, own: file.name },
    modifiedMs: { written: stored.modifiedMs, own: file.modifiedMs },
    dialect: file.dialect,
    entries: carriedEntries(file, shown),
    attributes:
      file.attributes.size === 0
        ? file.attributes
        : new Map([...file.attributes].filter(([name]) => !shown.attributes.has(name))),
    opaqueData,
    plain: file.plain,
  });
  return { carrier, readsBackAs: file };
}

/** @deprecated Use `AsStored`. */
export type { AsStored as Sighting };
