// The records of the catalog and of the extents overflow tree, as HFS+ lays them out.
import { allocateBytes, uint16At, uint32At } from '../../model/bytes';
import { utf16Text } from '../disk/numbers';
import type { CatalogKey, CatalogLayout, CatalogRecord } from '../hfs/catalog-records';
import type { OverflowLayout } from '../hfs/overflow';
import { type LossKind, unixLosses } from '../volume/losses';
import { FILE_FLAGS, type VolumeFacts, MODE } from '../volume/volume';
import { EXTENT_RECORD_LENGTH, extentRecordAt, forkAt } from './volume-header';

const MAX_NAME_LENGTH = 255;
const KEY = { parentId: 2, name: 6 };
const TYPE = { folder: 1, file: 2, folderThread: 3, fileThread: 4 };
/** Files and folders are alike up to the folder's end. */
const ITEM = {
  flags: 2,
  valence: 4,
  id: 8,
  created: 12,
  modified: 16,
  accessed: 24,
  backedUp: 28,
  user: 32,
  group: 36,
  systemFlags: 40,
  ownerFlags: 41,
  mode: 42,
  linkNumber: 44,
  finderInfo: 48,
  finderInfoEnd: 80,
  folderEnd: 88,
  dataFork: 88,
  resourceFork: 168,
  fileEnd: 248,
};
/** A thread is only as long as its name needs. */
const THREAD = { parentId: 4, name: 8 };

const FLAGS = { hasAttributes: 0x04, isInLinkChain: 0x20, hasDateAdded: 0x80 };
const BSD_FLAGS = { immutable: 0x02, compressed: 0x20, hasDocumentId: 0x40 };
const ACCOUNTED_FLAGS = BSD_FLAGS.immutable | BSD_FLAGS.compressed | BSD_FLAGS.hasDocumentId;
const DATE_ADDED_AT = 20;
/** Where Mac OS X keeps a document's id, the date it was added and a count of writes. It shows them as zeros. */
const BOOKKEEPING = [
  [16, 24],
  [28, 32],
] as const;

/** With what it takes to find the rest of the item. */
export interface PlusFacts extends VolumeFacts {
  name: string;
  id: number;
  /** With the type of file. It is 0 where no Unix has touched the item. */
  unixMode: number;
  hasAttributes: boolean;
  isCompressed: boolean;
  isInLinkChain: boolean;
  /** For a hard link: the number in the name of the item that it stands for. */
  linkNumber: number;
  losses: LossKind[];
}

export const keyEnd = (record: Uint8Array): number => 2 + uint16At(record, 0);

/** A count of UTF-16 units, and those units. Undefined unless they lie before `end`. */
export function nameAt(bytes: Uint8Array, at: number, end: number): string | undefined {
  const length = uint16At(bytes, at);
  const nameEnd = at + 2 + 2 * length;
  const fits = length <= MAX_NAME_LENGTH && nameEnd <= end && end <= bytes.length;
  return fits ? utf16Text(bytes.subarray(at + 2, nameEnd)) : undefined;
}

function decodeKey(record: Uint8Array): (CatalogKey & { name: string }) | undefined {
  const name = nameAt(record, KEY.name, keyEnd(record));
  return name === undefined ? undefined : { parentId: uint32At(record, KEY.parentId), name };
}

function factsOf(name: string, data: Uint8Array): PlusFacts {
  const flags = uint16At(data, ITEM.flags);
  const unixMode = uint16At(data, ITEM.mode);
  // Without a mode, the other Unix fields were never set.
  const ownerFlags = unixMode === 0 ? 0 : (data[ITEM.ownerFlags] as number);
  const systemFlags = unixMode === 0 ? 0 : (data[ITEM.systemFlags] as number);
  const finderInfo = allocateBytes(ITEM.finderInfoEnd - ITEM.finderInfo);
  finderInfo.set(data.subarray(ITEM.finderInfo, ITEM.finderInfoEnd));
  const losses =
    unixMode === 0 ? [] : unixLosses(unixMode, uint32At(data, ITEM.user), uint32At(data, ITEM.group));
  if ((ownerFlags | systemFlags) & ~ACCOUNTED_FLAGS) losses.push('bsdFlags');
  if (unixMode !== 0) {
    if (flags & FLAGS.hasDateAdded && uint32At(finderInfo, DATE_ADDED_AT) !== 0) losses.push('dateAdded');
    for (const [start, end] of BOOKKEEPING) finderInfo.fill(0, start, end);
  }
  return {
    name,
    finderInfo,
    locked: ((flags & FILE_FLAGS.locked) | ((ownerFlags | systemFlags) & BSD_FLAGS.immutable)) !== 0,
    isProtected: false,
    created: uint32At(data, ITEM.created),
    modified: uint32At(data, ITEM.modified),
    backedUp: uint32At(data, ITEM.backedUp),
    accessed: uint32At(data, ITEM.accessed),
    mode: unixMode === 0 ? undefined : unixMode & MODE.permissions,
    attributes: undefined,
    id: uint32At(data, ITEM.id),
    unixMode,
    hasAttributes: (flags & FLAGS.hasAttributes) !== 0,
    isCompressed: (ownerFlags & BSD_FLAGS.compressed) !== 0,
    isInLinkChain: (flags & FLAGS.isInLinkChain) !== 0,
    linkNumber: uint32At(data, ITEM.linkNumber),
    losses,
  };
}

function decodeRecord(record: Uint8Array): CatalogRecord | undefined {
  const key = decodeKey(record);
  if (!key) return undefined;
  const { parentId, name } = key;
  const data = record.subarray(keyEnd(record));
  const type = uint16At(data, 0);
  if (type === TYPE.file && data.length >= ITEM.fileEnd) {
    const facts = factsOf(name, data);
    const [dataFork, resourceFork] = [forkAt(data, ITEM.dataFork), forkAt(data, ITEM.resourceFork)];
    return { kind: 'file', parentId, name, id: facts.id, facts, dataFork, resourceFork };
  }
  if (type === TYPE.folder && data.length >= ITEM.folderEnd) {
    const facts = factsOf(name, data);
    return { kind: 'folder', parentId, name, id: facts.id, facts, valence: uint32At(data, ITEM.valence) };
  }
  const isThread = (type === TYPE.folderThread || type === TYPE.fileThread) && name === '';
  const itemName = isThread ? nameAt(data, THREAD.name, data.length) : undefined;
  if (itemName === undefined) return undefined;
  const kind = type === TYPE.folderThread ? 'folder thread' : 'file thread';
  return { kind, id: parentId, parentId: uint32At(data, THREAD.parentId), name: itemName };
}

export const PLUS_CATALOG: CatalogLayout = {
  decodeKey,
  decodeRecord,
  isLikely: (bytes) => keyEnd(bytes) === KEY.name + 2 + 2 * uint16At(bytes, KEY.name),
};

const OVERFLOW = { forkType: 2, fileId: 4, firstBlock: 8, extents: 12 };

export const PLUS_OVERFLOW: OverflowLayout = {
  keyEnd: OVERFLOW.extents,
  recordLength: OVERFLOW.extents + EXTENT_RECORD_LENGTH,
  decode: (record) => ({
    fileId: uint32At(record, OVERFLOW.fileId),
    forkType: record[OVERFLOW.forkType] as number,
    firstBlock: uint32At(record, OVERFLOW.firstBlock),
    extents: extentRecordAt(record, OVERFLOW.extents),
  }),
};
