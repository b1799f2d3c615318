// The one directory of an MFS volume: entries of many lengths, none of which crosses a block's end.
import { type ByteRange, readBytes, uint16At, uint32At } from '../../model/bytes';
import { fitFinderInfo } from '../../model/finder-info';
import { BLOCK, FILE_FLAGS, type ForkName, FORKS, type ItemFacts, pascalBytes } from '../volume/volume';
import { FIRST_BLOCK, type VolumeInfo } from './volume-info';

const IN_USE = 0x80;
const AT = { finderInfo: 2, id: 18, dataFork: 22, resourceFork: 32, created: 42, modified: 46, name: 50 };
const MAX_NAME_BYTES = 255;

interface StoredFork {
  firstBlock: number;
  length: number;
  allocatedLength: number;
}

export interface DirectoryRecord extends Record<ForkName, StoredFork> {
  id: number;
  facts: ItemFacts;
  /** With the byte that makes it even. */
  length: number;
  /** It was found by searching, and not where the entry before it ends. */
  isAfterGap?: boolean;
  /** Why it may be wrong or out of date, as a clause. */
  doubt?: string;
}

function forkAt(bytes: Uint8Array, at: number): StoredFork {
  return {
    firstBlock: uint16At(bytes, at),
    length: uint32At(bytes, at + 2),
    allocatedLength: uint32At(bytes, at + 6),
  };
}

/** `bytes` reach to the end of the block. Undefined unless they start with an entry that is in use. */
function decodeEntry(bytes: Uint8Array): DirectoryRecord | undefined {
  const flags = bytes[0] as number;
  const nameLength = bytes[AT.name] ?? 0;
  const end = AT.name + 1 + nameLength;
  if (!(flags & IN_USE) || nameLength === 0 || end > bytes.length) return undefined;
  return {
    id: uint32At(bytes, AT.id),
    facts: {
      name: pascalBytes(bytes, AT.name, MAX_NAME_BYTES),
      finderInfo: fitFinderInfo(bytes.subarray(AT.finderInfo, AT.id)),
      locked: (flags & FILE_FLAGS.locked) !== 0,
      isProtected: (flags & FILE_FLAGS.protected) !== 0,
      created: uint32At(bytes, AT.created),
      modified: uint32At(bytes, AT.modified),
      backedUp: 0,
    },
    dataFork: forkAt(bytes, AT.dataFork),
    resourceFork: forkAt(bytes, AT.resourceFork),
    length: end + (end % 2),
  };
}

function isPlausible(entry: DirectoryRecord, { blockCount, blockSize }: VolumeInfo): boolean {
  const fits = ({ firstBlock, length, allocatedLength }: StoredFork): boolean =>
    firstBlock < FIRST_BLOCK + blockCount &&
    (firstBlock >= FIRST_BLOCK || length === 0) &&
    length <= allocatedLength &&
    allocatedLength <= blockCount * blockSize &&
    allocatedLength % BLOCK === 0;
  return entry.id > 0 && !entry.facts.name.includes(0) && FORKS.every((fork) => fits(entry[fork]));
}

/**
 * An entry that follows a cleared one may be live or left over, and one that makes no sense may be damaged
 * or padding. The volume's count of files settles both.
 */
export function readDirectory(volume: ByteRange, info: VolumeInfo): DirectoryRecord[] {
  const entries: DirectoryRecord[] = [];
  const afterGaps: DirectoryRecord[] = [];
  const implausible: DirectoryRecord[] = [];
  const end = Math.min(volume.length, info.directory.offset + info.directory.length);
  for (let offset = info.directory.offset; offset < end; offset += BLOCK) {
    const block = readBytes(volume, offset, Math.min(BLOCK, end - offset));
    // Where the entries from the block's start end, and where the latest entry of any kind does.
    let [packedEnd, latestEnd] = [0, 0];
    for (let at = 0; at < block.length; at += 2) {
      const entry = decodeEntry(block.subarray(at));
      const isWhole = entry !== undefined && isPlausible(entry, info);
      if (!entry || (!isWhole && at !== latestEnd)) continue;
      (isWhole ? (at === packedEnd ? entries : afterGaps) : implausible).push(entry);
      latestEnd = at + entry.length;
      if (at === packedEnd) packedEnd = latestEnd;
      if (isWhole) at = latestEnd - 2;
    }
  }
  const ids = new Set(entries.map(({ id }) => id));
  const isNew = ({ id }: DirectoryRecord): boolean => !ids.has(id) && !!ids.add(id);
  const room = (): number => Math.max(0, info.fileCount - entries.length);
  const found = afterGaps.filter(isNew);
  // With more entries than files, nothing tells which of them are live, so salvage gets them all.
  const doubt = found.length > room() ? 'it follows a gap, among entries of deleted files' : undefined;
  if (room() > 0) for (const entry of found) entries.push({ ...entry, isAfterGap: true, doubt });
  for (const entry of implausible.filter(isNew).slice(0, room()))
    entries.push({ ...entry, isAfterGap: true, doubt: 'its fields make no sense' });
  return entries;
}
