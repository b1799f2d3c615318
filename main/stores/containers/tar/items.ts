// Walks a tar's headers, and gives each item the long names and pax records that stand before it.
import { appleFileKind, HEADER_KIND, MAGIC_LENGTH } from '../../../../shared/formats/apple-file/layout';
import { type ByteRange, chunksOf, isAllZero, sliceRange } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { LIMITS } from '../../../../shared/model/limits';
import { formatSize } from '../../../../shared/model/text';
import { bufferAt, textAt } from '../buffers';
import type { Extra } from '../listing';
import {
  BLOCK,
  fieldsIn,
  hasTarMagic,
  headerIn,
  linkPathIn,
  MAP_CONTINUES_AT,
  pathIn,
  type TarHeader,
  type TarType,
} from './header';
import { decodePax, isRoutineKey, paxNumber, type PaxRecord, paxText } from './pax';

export interface TarItem {
  type: TarType;
  /** The path and the link's target have one character for each byte. */
  path: string;
  linkPath: string;
  mode?: number;
  owner?: number;
  modifiedMs?: number;
  records: PaxRecord[];
  /** Solaris puts an access list in a header before the member's own. */
  hasAccessList?: boolean;
  /** Where its header starts. */
  offset: number;
  /** Its data, as the header states it: the tar may end sooner. */
  dataOffset: number;
  size: number;
  /** What is wrong with the headers before its own. */
  fault?: string;
}

/** A stretch in which members may have been lost. `joined`: closing blocks with more after them. */
export interface Gap {
  offset: number;
  cause: 'damaged' | 'cut-short' | 'unclosed' | 'joined';
  /** Its end is known. Otherwise the next header was searched for, and may be that of a tar inside this one. */
  isBridged?: boolean;
  /** What was lost starts as an AppleDouble header. */
  heldHeader?: boolean;
}

/** Two records for each attribute, one of them in base64. */
const MAX_EXTENSION_BYTES = 3 * LIMITS.metadataBytes;
const WITHOUT_DATA: TarType[] = ['symbolic link', 'folder', 'character device', 'block device', 'FIFO'];
const EXTENSIONS: TarType[] = ['pax', 'long path', 'long link'];
const PAX_RECORD = /^\d+ \w\S*=/;

export const padded = (length: number): number => Math.ceil(length / BLOCK) * BLOCK;

function untilNul(bytes: Buffer): string {
  const nul = bytes.indexOf(0);
  return bytes.toString('latin1', 0, nul < 0 ? bytes.length : nul);
}

/** GNU's old sparse entries continue their map in blocks of their own. */
function dataStart(tar: ByteRange, offset: number, { type }: TarHeader, block: Buffer): number {
  let start = offset + BLOCK;
  for (let continues = type === 'sparse file' && block[MAP_CONTINUES_AT.header]; continues; start += BLOCK)
    continues = bufferAt(tar, start, BLOCK)[MAP_CONTINUES_AT.extension];
  return start;
}

interface Pending {
  records: PaxRecord[];
  path?: string;
  linkPath?: string;
  hasAccessList?: boolean;
  fault?: string;
}

/** False for a header that stands for a member itself. */
function takeExtension(
  tar: ByteRange,
  offset: number,
  { type, size = 0 }: TarHeader,
  pending: Pending,
  extras: Set<Extra>,
): boolean {
  const body = (): Buffer => {
    if (size <= MAX_EXTENSION_BYTES) return bufferAt(tar, offset, size);
    throw new TwoforkError('limit', `One of its headers is longer than ${formatSize(MAX_EXTENSION_BYTES)}.`);
  };
  if (type === 'long path') pending.path = untilNul(body());
  else if (type === 'long link') pending.linkPath = untilNul(body());
  else if (type === 'pax') {
    const records = decodePax(body(), offset);
    if (records) pending.records = records;
    else pending.fault = 'its pax header is malformed';
  } else if (type === 'access list') pending.hasAccessList = true;
  else if (type === 'label') extras.add('text');
  else if (type === 'global pax') {
    for (const { key } of decodePax(body(), offset) ?? [])
      if (!isRoutineKey(key)) extras.add(key === 'comment' ? 'text' : 'metadata');
  } else return false;
  return true;
}

function itemOf(
  header: TarHeader,
  block: Buffer,
  offset: number,
  dataOffset: number,
  pending: Pending,
): TarItem {
  const { records, hasAccessList, fault } = pending;
  const seconds = paxNumber(records, 'mtime');
  const path =
    paxText(records, 'GNU.sparse.name') ?? paxText(records, 'path') ?? pending.path ?? pathIn(block);
  // Old tars give a folder a file's type and a final slash. The header's own name may be a long path cut at one.
  const type = header.type === 'file' && path.endsWith('/') ? 'folder' : header.type;
  // Only pax lets a hard link have data of its own.
  const hasData = !WITHOUT_DATA.includes(type) && (type !== 'hard link' || records.length > 0);
  return {
    type,
    path,
    linkPath: paxText(records, 'linkpath') ?? pending.linkPath ?? linkPathIn(block),
    mode: header.mode,
    owner: paxNumber(records, 'uid') ?? header.owner,
    modifiedMs: seconds === undefined ? header.modifiedMs : new Date(seconds * 1000).getTime(),
    records,
    hasAccessList,
    offset,
    dataOffset,
    size: hasData ? Math.max(0, Math.floor(paxNumber(records, 'size') ?? header.size ?? 0)) : 0,
    fault,
  };
}

/** Where the damaged member ends, if the size in its header leads exactly to another, or to the closing blocks. */
function endOfDamaged(tar: ByteRange, offset: number, { size }: TarHeader): number | undefined {
  const end = offset + BLOCK + padded(size ?? -1);
  if (!size || size < 0 || end > tar.length) return undefined;
  const next = bufferAt(tar, end, BLOCK);
  if (headerIn(next)) return end;
  for (const chunk of chunksOf(sliceRange(tar, end))) if (!isAllZero(chunk)) return undefined;
  return tar.length - end >= 2 * BLOCK ? end : undefined;
}

/** If the damaged header is one that describes the next member, that member gets a fault. */
function damageAt(tar: ByteRange, offset: number, next: Pending): Gap {
  const describesNext =
    EXTENSIONS.includes(fieldsIn(bufferAt(tar, offset, BLOCK)).type) ||
    PAX_RECORD.test(textAt(tar, offset + BLOCK, BLOCK));
  if (describesNext) next.fault = 'the tar header with its long name or attributes is damaged';
  const heldHeader = appleFileKind(bufferAt(tar, offset + BLOCK, MAGIC_LENGTH)) === HEADER_KIND;
  return { offset, cause: 'damaged', heldHeader };
}

/**
 * After a damaged header it goes on from the next whole one. Blank blocks end nothing, so joined tars are all read.
 * `extras` gets what the tar records about itself as a whole.
 */
export function* itemsOf(
  tar: ByteRange,
  checkpoint: () => void,
  extras: Set<Extra>,
): Generator<TarItem | Gap> {
  let pending: Pending = { records: [] };
  let state: 'between' | 'extended' | 'lost' | 'ended' = 'between';
  let blankFrom = 0;
  const whole = Buffer.alloc(BLOCK);
  for (let offset = 0; offset < tar.length;) {
    checkpoint();
    const block = offset + BLOCK <= tar.length ? whole : Buffer.alloc(tar.length - offset);
    tar.readInto(block, offset);
    const header: TarHeader | undefined =
      state !== 'lost' || hasTarMagic(block) ? headerIn(block) : undefined;
    if (state === 'ended' && !isAllZero(block)) {
      // One blank block closes no tar: it is a header that was wiped, and this is its member's data.
      const isWiped = offset - blankFrom === BLOCK;
      yield header && !isWiped
        ? { offset, cause: 'joined' }
        : damageAt(tar, isWiped ? blankFrom : offset, pending);
      state = header ? 'between' : 'lost';
    } else if (header && takeExtension(tar, offset + BLOCK, header, pending, extras)) {
      state = header.type === 'global pax' ? 'between' : 'extended';
      offset += BLOCK + padded(header.size ?? 0);
    } else if (header) {
      const item = itemOf(header, block, offset, dataStart(tar, offset, header, block), pending);
      yield item;
      state = 'between';
      pending = { records: [] };
      offset = item.dataOffset + padded(item.size);
    } else if (state === 'lost' || (state !== 'extended' && isAllZero(block))) {
      if (state === 'between') [state, blankFrom] = ['ended', offset];
      offset += BLOCK;
    } else if (block.length < BLOCK) {
      return yield { offset, cause: 'cut-short' };
    } else {
      const end = endOfDamaged(tar, offset, fieldsIn(block));
      pending = { records: [] };
      yield { ...damageAt(tar, offset, pending), isBridged: end !== undefined };
      state = end === undefined ? 'lost' : 'between';
      offset = end ?? offset + BLOCK;
    }
  }
  if (state === 'extended' || state === 'between')
    yield { offset: tar.length, cause: state === 'between' ? 'unclosed' : 'cut-short' };
}
