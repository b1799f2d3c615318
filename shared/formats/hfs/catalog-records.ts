// The records in the catalog's leaves: files, folders, and the threads that lead from an id to a name.
import { allocateBytes, uint16At, uint32At } from '../../model/bytes';
import type { BlockExtent } from '../volume/allocation';
import { FILE_FLAGS, type ForkName, type VolumeFacts, pascalBytes, type StoredName } from '../volume/volume';
import { extentRecordAt } from './master-block';
import { keyEnd } from './nodes';

export const MAX_NAME_BYTES = 31;
export const KEY = { parentId: 2, name: 6 };
export const FINDER_HALF = 16;

export const FOLDER = {
  type: 1,
  flags: 3,
  valence: 4,
  id: 6,
  dates: 10,
  info: 22,
  extendedInfo: 38,
  end: 70,
};
export const FILE = { type: 2, flags: 2, info: 4, id: 20, dates: 44, extendedInfo: 56, end: 102 };
export const FORK = { dataFork: { length: 26, extents: 74 }, resourceFork: { length: 36, extents: 86 } };
/** Some writers end a thread with its name, and others pad it. */
export const THREAD = { folderType: 3, fileType: 4, parentId: 10, name: 14 };

export interface CatalogKey {
  parentId: number;
  name: StoredName;
}

export interface FolderRecord extends CatalogKey {
  kind: 'folder';
  id: number;
  facts: VolumeFacts;
  /** How many items it holds. */
  valence: number;
}

export interface FileRecord extends CatalogKey, Record<ForkName, { length: number; extents: BlockExtent[] }> {
  kind: 'file';
  id: number;
  facts: VolumeFacts;
}

/** It repeats the key of the item with this id. Every folder has one, and few files do. */
export interface ThreadRecord extends CatalogKey {
  kind: 'folder thread' | 'file thread';
  id: number;
}

export type CatalogRecord = FolderRecord | FileRecord | ThreadRecord;

/** How HFS, or HFS+, lays out its catalog's records. */
export interface CatalogLayout {
  /** Undefined for bytes that are no key. */
  decodeKey(record: Uint8Array): CatalogKey | undefined;
  /** Undefined for bytes that are no record. Bytes after the record's end are ignored. */
  decodeRecord(record: Uint8Array): CatalogRecord | undefined;
  /** Whether a record that was found by searching is laid out as strictly as a real one. */
  isLikely(bytes: Uint8Array, record: CatalogRecord): boolean;
}

function decodeKey(record: Uint8Array): (CatalogKey & { name: Uint8Array }) | undefined {
  const end = 1 + (record[0] as number);
  const nameLength = record[KEY.name] ?? Infinity;
  const longest = KEY.name + 1 + MAX_NAME_BYTES;
  if (end > Math.min(record.length, longest) || KEY.name + 1 + nameLength > end) return undefined;
  return { parentId: uint32At(record, KEY.parentId), name: pascalBytes(record, KEY.name, MAX_NAME_BYTES) };
}

function factsOf(name: Uint8Array, data: Uint8Array, at: typeof FILE): VolumeFacts {
  const flags = data[at.flags] as number;
  const finderInfo = allocateBytes(2 * FINDER_HALF);
  for (let index = 0; index < FINDER_HALF; index++) {
    finderInfo[index] = data[at.info + index] as number;
    finderInfo[FINDER_HALF + index] = data[at.extendedInfo + index] as number;
  }
  return {
    name,
    finderInfo,
    locked: (flags & FILE_FLAGS.locked) !== 0,
    isProtected: (flags & FILE_FLAGS.protected) !== 0,
    created: uint32At(data, at.dates),
    modified: uint32At(data, at.dates + 4),
    backedUp: uint32At(data, at.dates + 8),
  };
}

function forkOf(data: Uint8Array, fork: ForkName): FileRecord[ForkName] {
  return { length: uint32At(data, FORK[fork].length), extents: extentRecordAt(data, FORK[fork].extents) };
}

function decodeRecord(record: Uint8Array): CatalogRecord | undefined {
  const key = decodeKey(record);
  if (!key) return undefined;
  const { parentId, name } = key;
  const data = record.subarray(keyEnd(record));
  const type = data[0];
  if (type === FILE.type && data.length >= FILE.end) {
    const dataFork = forkOf(data, 'dataFork');
    const resourceFork = forkOf(data, 'resourceFork');
    const facts = factsOf(name, data, FILE);
    return { kind: 'file', parentId, name, id: uint32At(data, FILE.id), facts, dataFork, resourceFork };
  }
  if (type === FOLDER.type && data.length >= FOLDER.end) {
    const [id, valence] = [uint32At(data, FOLDER.id), uint16At(data, FOLDER.valence)];
    // In a folder's flags, the bit that protects a file means something else.
    const facts = { ...factsOf(name, data, FOLDER), isProtected: false };
    return { kind: 'folder', parentId, name, id, facts, valence };
  }
  const isThread = type === THREAD.folderType || type === THREAD.fileType;
  if (!isThread || name.length > 0 || data.length <= THREAD.name) return undefined;
  return {
    kind: type === THREAD.folderType ? 'folder thread' : 'file thread',
    id: parentId,
    parentId: uint32At(data, THREAD.parentId),
    name: pascalBytes(data, THREAD.name, MAX_NAME_BYTES),
  };
}

/** In a leaf, a key is no longer than its name needs, and a zero follows the record's type. */
function isLikely(bytes: Uint8Array, { name }: CatalogRecord): boolean {
  const isTight = keyEnd(bytes) <= KEY.name + 2 + name.length;
  return isTight && bytes[keyEnd(bytes) + 1] === 0 && !(name as Uint8Array).includes(0);
}

export const HFS_CATALOG: CatalogLayout = { decodeKey, decodeRecord, isLikely };
