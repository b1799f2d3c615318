// Sorts the records of the catalog's leaves into those that can be trusted, and what is left of the rest.
import { nameText } from '../volume/volume';
import type {
  CatalogKey,
  CatalogLayout,
  CatalogRecord,
  FileRecord,
  FolderRecord,
  ThreadRecord,
} from './catalog-records';
import { DESCRIPTOR_LENGTH } from './nodes';
import type { Tree } from './tree';

export interface Catalog {
  /** `doubt` says why a record may be wrong or out of date, as a clause. */
  items: { record: FileRecord | FolderRecord; doubt?: string }[];
  folderThreads: Map<number, ThreadRecord>;
  /** Items of which only the key is left, in the index, a thread or a broken record. */
  lost: (CatalogKey & { cause: string })[];
  /** The first sign that records are missing, as a clause. */
  fault?: string;
}

export const textOfKey = ({ parentId, name }: CatalogKey): string => `${parentId} ${nameText(name)}`;

/** Whatever looks like a record, in a node whose table of offsets cannot be trusted. */
function* scavenge(node: Uint8Array, { decodeRecord, isLikely }: CatalogLayout): Generator<CatalogRecord> {
  for (let at = DESCRIPTOR_LENGTH; at < node.length; at += 2) {
    const bytes = node.subarray(at);
    const record = decodeRecord(bytes);
    if (record && record.name.length > 0 && record.parentId > 0 && record.id > 0 && isLikely(bytes, record))
      yield record;
  }
}

export function readCatalog({ file, leaves, faults, statedRecords }: Tree, layout: CatalogLayout): Catalog {
  const { decodeKey, decodeRecord } = layout;
  const catalog: Catalog = { items: [], folderThreads: new Map(), lost: [], fault: faults[0] };
  const fileThreads: ThreadRecord[] = [];
  const ids = new Set<number>();
  const add = (record: CatalogRecord, doubt?: string): void => {
    if (record.kind === 'file' || record.kind === 'folder') {
      // A node's free room often holds old copies of records that have moved to another.
      if (!doubt || !ids.has(record.id)) catalog.items.push({ record, doubt });
      ids.add(record.id);
    } else if (record.kind === 'file thread') fileThreads.push(record);
    else if (!catalog.folderThreads.has(record.id)) catalog.folderThreads.set(record.id, record);
  };
  const lose = (key: CatalogKey | undefined, cause: string): void => {
    catalog.fault ??= cause;
    if (key && key.name.length > 0) catalog.lost.push({ parentId: key.parentId, name: key.name, cause });
  };

  let count = 0;
  for (const { number, node, doubt } of leaves) {
    for (const bytes of doubt ? [] : (node?.records ?? [])) {
      count++;
      if (file.isDeleted(bytes)) continue;
      const record = decodeRecord(bytes);
      if (record) add(record);
      else lose(decodeKey(bytes), `a record in node ${number} of the catalog is damaged`);
    }
  }
  for (const { node, doubt, indexRecord } of leaves) {
    if (!doubt) continue;
    for (const record of node ? scavenge(node.bytes, layout) : []) add(record, doubt);
    lose(indexRecord && decodeKey(indexRecord), doubt);
  }
  if (count < statedRecords) catalog.fault ??= `the catalog has ${count} of its ${statedRecords} records`;
  if (!catalog.fault) return catalog;

  for (const thread of fileThreads) if (!ids.has(thread.id)) lose(thread, catalog.fault);
  const known = new Set(catalog.items.map(({ record }) => textOfKey(record)));
  catalog.lost = catalog.lost.filter((key) => !known.has(textOfKey(key)) && known.add(textOfKey(key)));
  return catalog;
}
