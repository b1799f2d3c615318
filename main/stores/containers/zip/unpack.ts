import type { Entry } from 'yauzl';
import { type ByteRange, EMPTY_RANGE, sliceRange } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { counted, formatSize } from '../../../../shared/model/text';
import { uint32At } from '../buffers';
import type { Member } from '../container';
import { allowedExpansion, checkMemberCount, CONTAINER_LIMITS, UNPACK_ELSEWHERE } from '../limits';
import type { Spool, SpoolFile } from '../spool';
import { unreadable } from '../unreadable';
import { type Described, describe } from './describe';
import { expand, type Expanded } from './expand';
import { Extras } from './extras';
import { readLocalHeader } from './local-header';
import { readIndex } from './read-index';
import { FLAG, LOCAL_HEADER_LENGTH, METHOD, SIGNATURE } from './records';

/** Signature, checksum and two sizes of four or eight bytes; the signature is optional. */
const DESCRIPTOR_LENGTHS = [16, 24, 12, 20];

function tooMuchExpansion(content: ByteRange): TwoforkError {
  const [size, limit] = [content.length, allowedExpansion(content.length)].map(formatSize);
  return new TwoforkError(
    'limit',
    `It expands past ${limit}, the limit for an archive of ${size}.`,
    UNPACK_ELSEWHERE,
  );
}

/** Members that share their data are how a small archive gets past Deflate's own ratio. */
function checkSizes(entries: Entry[], content: ByteRange): void {
  let reached = 0;
  let expanded = 0;
  for (const entry of [...entries].sort(
    (a, b) => a.relativeOffsetOfLocalHeader - b.relativeOffsetOfLocalHeader,
  )) {
    const { relativeOffsetOfLocalHeader: offset, compressedSize, uncompressedSize } = entry;
    if (offset < reached) throw unreadable('Its members overlap one another.');
    reached = offset + LOCAL_HEADER_LENGTH + compressedSize;
    expanded += uncompressedSize;
  }
  if (expanded > allowedExpansion(content.length)) throw tooMuchExpansion(content);
}

function packedAt(content: ByteRange, start: number, length: number): ByteRange {
  return sliceRange(content, start, Math.min(length, content.length - start));
}

function faultOf(
  { fault, crc }: Expanded,
  present: number,
  size: number,
  storedCrc?: number,
): string | undefined {
  if (fault === 'overrun') return `holds more than its stated ${counted(size, 'byte')}`;
  if (fault === 'garbled') return `has compressed data that is garbled after ${counted(present, 'byte')}`;
  if (fault === 'cut-short' || present < size) return `is cut short after ${counted(present, 'byte')}`;
  return crc === storedCrc ? undefined : 'fails its checksum';
}

function memberOf(
  { segments, kind, modifiedMs, mode }: Described,
  output: SpoolFile,
  offset: number,
  fault?: string,
): Member {
  const isOverlong = kind === 'link' && output.length > CONTAINER_LIMITS.linkTargetBytes;
  const cause = fault ?? (isOverlong ? 'is a link whose target is too long to be a path' : undefined);
  return {
    segments,
    kind: cause ? 'file' : kind,
    ...output.finish(modifiedMs, mode),
    damage: cause ? [{ message: `the zip member ${cause}`, offset }] : [],
  };
}

async function unpackIndexed(content: ByteRange, entries: Entry[], spool: Spool): Promise<Member[]> {
  checkSizes(entries, content);
  const listed = entries.map((entry) => ({ entry, described: describe(entry, spool.request.encoding) }));
  const members: Member[] = [];
  const extras = new Extras(content);
  for (const { entry, described } of listed) {
    const { relativeOffsetOfLocalHeader: offset, uncompressedSize: size } = entry;
    const local = readLocalHeader(content, offset);
    extras.add(entry, local);
    if (described.kind === 'folder') {
      members.push(described);
      continue;
    }
    const packed = local ? packedAt(content, local.dataStart, entry.compressedSize) : EMPTY_RANGE;
    const output = spool.create();
    const expanded = await expand(packed, entry.compressionMethod, size, output);
    const fault = local ? faultOf(expanded, output.length, size, entry.crc32) : 'is not where the index says';
    members.push(memberOf(described, output, offset, fault));
  }
  const found = extras.finish();
  for (const member of members) Object.assign(member, found);
  return members;
}

/** The checksum that follows a member's data, and where the next member starts, if one does. */
function readDescriptor(content: ByteRange, start: number): { crc?: number; next: number } {
  const crc = uint32At(content, uint32At(content, start) === SIGNATURE.descriptor ? start + 4 : start);
  const length = DESCRIPTOR_LENGTHS.find((each) => uint32At(content, start + each) === SIGNATURE.local);
  return { crc, next: length ? start + length : content.length };
}

/** Without an index, members are found by walking from the start, and none can be vouched for. */
async function unpackUnindexed(content: ByteRange, indexFault: string, spool: Spool): Promise<Member[]> {
  const members: Member[] = [];
  let room = allowedExpansion(content.length);
  for (let offset = 0, local; (local = readLocalHeader(content, offset));) {
    const { entry, dataStart } = local;
    const described = describe(entry, spool.request.encoding);
    const sizesFollow = (entry.generalPurposeBitFlag & FLAG.descriptor) !== 0;
    const findsOwnEnd = sizesFollow && entry.compressionMethod === METHOD.deflated;
    const packed = packedAt(content, dataStart, findsOwnEnd ? Infinity : entry.compressedSize);
    const output = spool.create();
    const expanded = await expand(packed, entry.compressionMethod, room, output);
    if (expanded.fault === 'overrun') throw tooMuchExpansion(content);
    room -= output.length;
    const end = dataStart + expanded.used;
    const { crc, next } = sizesFollow ? readDescriptor(content, end) : { crc: entry.crc32, next: end };
    const fault = faultOf(expanded, output.length, entry.uncompressedSize, crc);
    const member = described.kind === 'folder' ? described : memberOf(described, output, offset, fault);
    checkMemberCount(members.push(member));
    offset = next;
  }
  const files = members.filter(({ kind }) => kind !== 'folder');
  if (files.length === 0) throw unreadable(`The archive ${indexFault}.`);
  for (const file of files) file.damage?.push({ message: `the archive ${indexFault}` });
  return members;
}

export async function unpackZip(content: ByteRange, spool: Spool): Promise<Member[]> {
  const index = await readIndex(content, spool.request.checkpoint);
  const members = await ('fault' in index
    ? unpackUnindexed(content, index.fault, spool)
    : unpackIndexed(content, index, spool));
  // "./" is the archive itself.
  return members.filter(({ segments }) => segments.length > 0);
}
