// A NuFX archive is a master header and a row of records. A record is one file, in parts that are called threads.
import { asciiBytes, type ByteRange, hasBytesAt, readBytes } from '../../model/bytes';
import { findBytes } from '../binhex/find-bytes';
import { littleAt } from '../disk/numbers';
import { crc16 } from '../macbinary/crc16';
import { MASTER_MAGIC } from './start';

const MASTER = { crc: 6, count: 8, end: 48 };
/** "NuFX", with the high bit of every second letter set. */
const RECORD_MAGIC = asciiBytes('N\xf5F\xd8');
const RECORD = { crc: 4, fieldsLength: 6, version: 8, threads: 10, shortest: 58 };
const THREAD = { class: 0, method: 2, kind: 4, crc: 6, length: 8, packedLength: 12, end: 16 };
/** Far above what any program writes. They bound the work that a false signature costs. */
const MOST = { fieldsLength: 1024, nameLength: 1024, threads: 64 };

/** By class, then by kind. */
const THREAD_TYPES = [
  ['comment', 'comment', 'icon'],
  ['folder'],
  ['data fork', 'disk image', 'resource fork'],
  ['name'],
] as const;

export type ThreadType = (typeof THREAD_TYPES)[number][number] | 'unknown';

export interface Thread {
  type: ThreadType;
  method: number;
  crc: number;
  length: number;
  /** Where its data lies. The archive may end sooner. */
  offset: number;
  packedLength: number;
}

export interface NufxRecord {
  offset: number;
  end: number;
  version: number;
  /** The header, as far as the length of the name. */
  fields: Uint8Array;
  /** Where early programs keep it. Later ones give it a thread. */
  name: Uint8Array;
  threads: Thread[];
  checksumHolds: boolean;
  /** It was found by a search after damage. */
  wasSearchedFor?: boolean;
}

/** Shorter at the end of the archive. */
export function bytesAt(archive: ByteRange, offset: number, length: number): Uint8Array {
  return readBytes(archive, offset, Math.max(0, Math.min(length, archive.length - offset)));
}

/** How many records the master header there states. Undefined unless it is whole. */
function countAt(archive: ByteRange, offset: number): number | undefined {
  const header = bytesAt(archive, offset, MASTER.end);
  const isWhole =
    hasBytesAt(header, 0, MASTER_MAGIC) &&
    crc16(header.subarray(MASTER.count)) === littleAt(header, MASTER.crc, 2);
  return isWhole ? littleAt(header, MASTER.count, 4) : undefined;
}

/** Undefined unless the bytes there have the shape of a record's header. */
function recordAt(archive: ByteRange, offset: number): NufxRecord | undefined {
  const start = bytesAt(archive, offset, RECORD.shortest);
  const [fieldsLength, count] = [littleAt(start, RECORD.fieldsLength, 2), littleAt(start, RECORD.threads, 4)];
  if (fieldsLength < RECORD.shortest || fieldsLength > MOST.fieldsLength || count > MOST.threads)
    return undefined;
  const nameLength = littleAt(bytesAt(archive, offset + fieldsLength - 2, 2), 0, 2);
  const threadsAt = fieldsLength + nameLength;
  const headerLength = threadsAt + count * THREAD.end;
  if (nameLength > MOST.nameLength || offset + headerLength > archive.length) return undefined;
  const header = readBytes(archive, offset, headerLength);
  let end = offset + headerLength;
  const threads = Array.from({ length: count }, (_, index): Thread => {
    const field = (at: number, width = 2): number =>
      littleAt(header, threadsAt + index * THREAD.end + at, width);
    const packedLength = field(THREAD.packedLength, 4);
    return {
      type: THREAD_TYPES[field(THREAD.class)]?.[field(THREAD.kind)] ?? 'unknown',
      method: field(THREAD.method),
      crc: field(THREAD.crc),
      length: field(THREAD.length, 4),
      offset: (end += packedLength) - packedLength,
      packedLength,
    };
  });
  return {
    offset,
    end,
    version: littleAt(header, RECORD.version, 2),
    fields: header.subarray(0, fieldsLength - 2),
    name: header.subarray(fieldsLength, threadsAt),
    threads,
    checksumHolds: crc16(header.subarray(RECORD.fieldsLength)) === littleAt(header, RECORD.crc, 2),
  };
}

const isSoundAt = (archive: ByteRange, offset: number): boolean =>
  recordAt(archive, offset)?.checksumHolds === true;

/** The next whole header, passing over any archive that was stored inside the damaged record. -1 for none. */
function searchFrom(archive: ByteRange, from: number, checkpoint: () => void): number {
  let inside = { next: -1, left: 0 };
  for (let at = from; (at = findBytes(archive, RECORD_MAGIC, at + 1)) >= 0;) {
    checkpoint();
    const record = recordAt(archive, at);
    if (!record?.checksumHolds) continue;
    const count = at - MASTER.end > from ? countAt(archive, at - MASTER.end) : undefined;
    const left = count ?? (at === inside.next ? inside.left : 0);
    if (left === 0) return at;
    inside = { next: record.end, left: left - 1 };
    at = record.end - 1;
  }
  return -1;
}

export interface NufxArchive {
  records: NufxRecord[];
  /** Undefined when the master header is damaged. */
  statedCount?: number;
  /** Where the first header that could not be read lies, if records may have been lost there. */
  gapAt?: number;
  /** Of the last record. */
  end: number;
}

/** `start` is where the master header lies. `checkpoint` is given the count of records so far. */
export function readArchive(
  archive: ByteRange,
  start: number,
  checkpoint: (count?: number) => void,
): NufxArchive {
  const found: NufxArchive = { records: [], statedCount: countAt(archive, start), end: start + MASTER.end };
  const { records, statedCount } = found;
  for (let offset = found.end; offset >= 0;) {
    checkpoint(records.length);
    const record = recordAt(archive, offset);
    const isExpected = records.length < (statedCount ?? 0);
    // A damaged header's lengths are believed only if they lead exactly to the next record, or to the end.
    const isBridged = (end: number): boolean =>
      isSoundAt(archive, end) || (records.length + 1 === statedCount && end <= archive.length);
    if (record && (record.checksumHolds || (isExpected && isBridged(record.end)))) {
      records.push({ ...record, wasSearchedFor: found.gapAt !== undefined });
      found.end = offset = record.end;
    } else if (isExpected || statedCount === undefined) {
      const next = searchFrom(archive, offset, checkpoint);
      if (next >= 0 || isExpected) found.gapAt ??= offset;
      offset = next;
    } else break;
  }
  return found;
}
