// The catalog of a new volume: each item's id, and its records in the order of their keys.
import { allocateBytes, NO_BYTES, put16, put32 } from '../../../model/bytes';
import { FILE_FLAGS, FORKS, type ForkName, type ItemFacts } from '../../volume/volume';
import type { BlockExtent } from '../../volume/allocation';
import { FILE, FINDER_HALF, FOLDER, FORK, KEY, MAX_NAME_BYTES, THREAD } from '../catalog-records';
import { ROOT_ID, ROOT_PARENT_ID } from '../folders';
import { nameKey } from './name-order';
import { nodesNeeded } from './tree';

export const CATALOG_KEY_LENGTH = KEY.name + MAX_NAME_BYTES;
/** Lower ids are Apple's. */
export const FIRST_FREE_ID = 16;
/** System 7.0.1 refuses a thread that ends with its name. */
const THREAD_LENGTH = THREAD.name + 1 + MAX_NAME_BYTES;

/** Each fork lies in one piece, from the block `first`. */
export interface NewFile extends Record<ForkName, { length: number; first: number }> {
  kind: 'file';
  facts: ItemFacts;
}

export interface NewFolder {
  kind: 'folder';
  facts: ItemFacts;
  /** No two have the same `nameKey`. */
  children: NewItem[];
}

export type NewItem = NewFile | NewFolder;

/** A folder has two: the record in its parent, and its thread. */
export interface CatalogRow {
  item: NewItem;
  id: number;
  parentId: number;
  isThread: boolean;
}

/** Ids are dealt folder by folder, so the rows come out in order, and the same for any order of children. */
export function catalogRows(root: NewFolder): CatalogRow[] {
  const folders = [{ item: root, id: ROOT_ID, parentId: ROOT_PARENT_ID }];
  const rows: CatalogRow[] = folders.map((folder) => ({ ...folder, isThread: false }));
  let nextId = FIRST_FREE_ID;
  for (const folder of folders) {
    rows.push({ ...folder, isThread: true });
    const children = folder.item.children
      .map((item) => ({ item, key: nameKey(item.facts.name) }))
      .sort((left, right) => (left.key < right.key ? -1 : 1));
    children.forEach(({ item, key }, index) => {
      if (key === '' || key === children[index - 1]?.key)
        throw new Error('Two names in an HFS folder collide.');
      const place = { id: nextId++, parentId: folder.id };
      rows.push({ item, ...place, isThread: false });
      if (item.kind === 'folder') folders.push({ item, ...place });
    });
  }
  return rows;
}

const keyLengthOf = (name: Uint8Array): number => (KEY.name + 2 + name.length) & ~1;

function recordLength({ item, isThread }: CatalogRow): number {
  if (isThread) return keyLengthOf(NO_BYTES) + THREAD_LENGTH;
  return keyLengthOf(item.facts.name) + (item.kind === 'file' ? FILE.end : FOLDER.end);
}

export function catalogNodesNeeded(rows: readonly CatalogRow[]): number {
  return nodesNeeded(rows.map(recordLength), CATALOG_KEY_LENGTH);
}

export function putPascal(bytes: Uint8Array, at: number, text: Uint8Array): void {
  bytes[at] = text.length;
  bytes.set(text, at + 1);
}

export function putExtent(bytes: Uint8Array, at: number, { first, count }: BlockExtent): void {
  put16(bytes, at, first);
  put16(bytes, at + 2, count);
}

export function encodeCatalogRow(row: CatalogRow, blockSize: number): Uint8Array {
  const { item, id, parentId, isThread } = row;
  const { facts } = item;
  const record = allocateBytes(recordLength(row));
  const keyName = isThread ? NO_BYTES : facts.name;
  record[0] = KEY.name + keyName.length;
  put32(record, KEY.parentId, isThread ? id : parentId);
  putPascal(record, KEY.name, keyName);
  const data = record.subarray(keyLengthOf(keyName));
  if (isThread) {
    data[0] = THREAD.folderType;
    put32(data, THREAD.parentId, parentId);
    putPascal(data, THREAD.name, facts.name);
    return record;
  }

  const at = item.kind === 'file' ? FILE : FOLDER;
  data[0] = at.type;
  put32(data, at.id, id);
  data.set(facts.finderInfo.subarray(0, FINDER_HALF), at.info);
  data.set(facts.finderInfo.subarray(FINDER_HALF), at.extendedInfo);
  [facts.created, facts.modified, facts.backedUp].forEach((date, index) =>
    put32(data, at.dates + index * 4, date),
  );
  data[at.flags] = (facts.locked ? FILE_FLAGS.locked : 0) | (facts.isProtected ? FILE_FLAGS.protected : 0);
  if (item.kind === 'folder') put16(data, FOLDER.valence, item.children.length);
  else
    for (const fork of FORKS.filter((each) => item[each].length > 0)) {
      const extent = { first: item[fork].first, count: Math.ceil(item[fork].length / blockSize) };
      put32(data, FORK[fork].length, item[fork].length);
      put32(data, FORK[fork].length + 4, extent.count * blockSize);
      putExtent(data, FORK[fork].extents, extent);
    }
  return record;
}
