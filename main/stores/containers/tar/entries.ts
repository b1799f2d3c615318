// Walks a tar's headers, and gives each entry the long names and pax records that stand before it.
import { type ByteRange, isAllZero } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { LIMITS } from '../../../../shared/model/limits';
import { formatSize } from '../../../../shared/model/text';
import { bufferAt } from '../buffers';
import { headerIn, linkPathIn, MAP_CONTINUES_AT, pathIn, type TarHeader } from './header';
import { decodePax, paxNumber, type PaxRecord, paxText } from './pax';
import { BLOCK, isTarHeader } from './recognise';

export interface TarEntry {
  type: TarHeader['type'];
  /** These two have one character for each byte. */
  path: string;
  linkPath: string;
  mode?: number;
  modifiedMs?: number;
  records: PaxRecord[];
  /** Where its header starts. */
  offset: number;
  /** Its data, as the header states it: the tar may end sooner. */
  dataOffset: number;
  size: number;
  /** What is wrong with the headers before its own. */
  fault?: string;
}

/** A stretch in which members may have been lost. */
export interface Gap {
  offset: number;
  cause: 'damaged' | 'cut-short' | 'unclosed';
}

/** Two records for each attribute, one of them in base64. */
const MAX_EXTENSION_BYTES = 3 * LIMITS.metadataBytes;
const WITHOUT_DATA: TarHeader['type'][] = [
  'SymbolicLink',
  'Directory',
  'CharacterDevice',
  'BlockDevice',
  'FIFO',
];

export const padded = (length: number): number => Math.ceil(length / BLOCK) * BLOCK;

function untilNul(bytes: Buffer): string {
  const nul = bytes.indexOf(0);
  return bytes.toString('latin1', 0, nul < 0 ? bytes.length : nul);
}

/** GNU's old sparse entries continue their map in blocks of their own. */
function dataStart(tar: ByteRange, offset: number, { type }: TarHeader, block: Buffer): number {
  let start = offset + BLOCK;
  for (let continues = type === 'SparseFile' && block[MAP_CONTINUES_AT.header]; continues; start += BLOCK)
    continues = bufferAt(tar, start, BLOCK)[MAP_CONTINUES_AT.extension];
  return start;
}

interface Pending {
  records: PaxRecord[];
  path?: string;
  linkPath?: string;
  fault?: string;
}

/** False for a header that stands for a member itself. */
function takeExtension(
  tar: ByteRange,
  offset: number,
  { type, size = 0 }: TarHeader,
  pending: Pending,
): boolean {
  const body = (): Buffer => {
    if (size <= MAX_EXTENSION_BYTES) return bufferAt(tar, offset, size);
    throw new TwoforkError('limit', `One of its headers is longer than ${formatSize(MAX_EXTENSION_BYTES)}.`);
  };
  if (type === 'NextFileHasLongPath') pending.path = untilNul(body());
  else if (type === 'NextFileHasLongLinkpath') pending.linkPath = untilNul(body());
  else if (type === 'ExtendedHeader' || type === 'OldExtendedHeader') {
    const records = decodePax(body(), offset);
    if (records) pending.records = records;
    else pending.fault = 'its pax header is malformed';
  } else return type === 'GlobalExtendedHeader' || type === 'TapeVolumeHeader' || type === 'SolarisACL';
  return true;
}

function entryOf(
  header: TarHeader,
  block: Buffer,
  offset: number,
  dataOffset: number,
  pending: Pending,
): TarEntry {
  const { records, fault } = pending;
  const seconds = paxNumber(records, 'mtime');
  // Only pax lets a hard link have data of its own.
  const hasData = !WITHOUT_DATA.includes(header.type) && (header.type !== 'Link' || records.length > 0);
  return {
    type: header.type,
    path: paxText(records, 'GNU.sparse.name') ?? paxText(records, 'path') ?? pending.path ?? pathIn(block),
    linkPath: paxText(records, 'linkpath') ?? pending.linkPath ?? linkPathIn(block),
    mode: header.mode,
    modifiedMs: seconds === undefined ? header.modifiedMs : new Date(seconds * 1000).getTime(),
    records,
    offset,
    dataOffset,
    size: hasData ? Math.max(0, Math.floor(paxNumber(records, 'size') ?? header.size ?? 0)) : 0,
    fault,
  };
}

/** After a damaged header it goes on from the next whole one. Blank blocks end nothing, so joined tars are all read. */
export function* entriesOf(tar: ByteRange, checkpoint: () => void): Generator<TarEntry | Gap> {
  let pending: Pending = { records: [] };
  let state: 'between' | 'extended' | 'lost' | 'ended' = 'between';
  const whole = Buffer.alloc(BLOCK);
  for (let offset = 0; offset < tar.length;) {
    checkpoint();
    const block = offset + BLOCK <= tar.length ? whole : Buffer.alloc(tar.length - offset);
    tar.readInto(block, offset);
    const header: TarHeader | undefined =
      state !== 'lost' || isTarHeader(block) ? headerIn(block) : undefined;
    if (!header) {
      if (state === 'between' && isAllZero(block)) state = 'ended';
      else if (state !== 'lost' && !(state === 'ended' && isAllZero(block))) {
        yield { offset, cause: block.length < BLOCK ? 'cut-short' : 'damaged' };
        state = 'lost';
        pending = { records: [] };
      }
      offset += BLOCK;
    } else if (takeExtension(tar, offset + BLOCK, header, pending)) {
      state = header.type === 'GlobalExtendedHeader' ? 'between' : 'extended';
      offset += BLOCK + padded(header.size ?? 0);
    } else {
      const entry = entryOf(header, block, offset, dataStart(tar, offset, header, block), pending);
      yield entry;
      state = 'between';
      pending = { records: [] };
      offset = entry.dataOffset + padded(entry.size);
    }
  }
  if (state === 'extended' || state === 'between')
    yield { offset: tar.length, cause: state === 'between' ? 'unclosed' : 'cut-short' };
}
