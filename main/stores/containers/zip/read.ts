import type { Entry as ZipRecord } from 'yauzl';
import { totalLength } from '../../../../shared/model/bytes';
import type { Notice } from '../../../../shared/model/job';
import { rangeAt, withReadAhead } from '../buffers';
import { checkExpansion, expansionLimit, tooMuchExpansion } from '../limits';
import type { ContainerSource, Extra, ListedMember, Listing } from '../listing';
import type { Packed } from '../pieces';
import { lossOfRecorded, SET_ID } from '../recorded-losses';
import { unreadable } from '../unreadable';
import { createdOf, describe, type Described, isFromUnix, isHiddenOnWindows, isSetId } from './describe';
import { expand } from './expand';
import { Extras } from './extras';
import { type LocalHeader, readLocalHeader } from './local-header';
import { hasMacField, type MacField, macFieldOf } from './mac-fields';
import { withMacFields } from './mac-members';
import { memberOf } from './member';
import { describeFault, SMALL_MEMBER } from './packed';
import { readIndex } from './read-index';
import { listUnindexed } from './read-unindexed';
import { LOCAL_HEADER_LENGTH, METHOD } from './records';
import { mayHaveWrappedSize, WRAP } from './wrapped-sizes';

const UNREAD_FIELDS: Notice = {
  code: 'unread',
  message:
    'Its members have Mac extra fields in a form that Twofork does not read. Keep the zip, or open it on a classic Mac.',
};

const WINDOWS_FACTS: Notice = {
  code: 'note',
  message: "Windows' own creation dates and hidden flags in this zip are left out.",
};

/** Members that share their data are how a small archive gets past Deflate's own ratio. */
function checkSizes(records: ZipRecord[], source: ContainerSource): void {
  let reached = 0;
  for (const record of [...records].sort(
    (a, b) => a.relativeOffsetOfLocalHeader - b.relativeOffsetOfLocalHeader,
  )) {
    const { relativeOffsetOfLocalHeader: offset, compressedSize } = record;
    if (offset < reached) throw unreadable('Its members overlap one another.');
    reached = offset + LOCAL_HEADER_LENGTH + compressedSize;
  }
  checkExpansion(source, totalLength(records.map(({ uncompressedSize: length }) => ({ length }))));
}

/** A small file is checked when it is read. Any other is checked now, and only a damaged one is copied. */
async function fileOf(
  record: ZipRecord,
  described: Described,
  { dataStart }: LocalHeader,
  source: ContainerSource,
): Promise<ListedMember> {
  const {
    relativeOffsetOfLocalHeader: header,
    uncompressedSize: length,
    compressionMethod: method,
    crc32: crc,
  } = record;
  const packed = rangeAt(source.content, dataStart, record.compressedSize);
  const deflated = method === METHOD.deflated;
  const piece: Packed = { offset: dataStart, length, packedLength: packed.length, deflated };
  if (described.kind === 'file' && Math.max(length, packed.length) <= SMALL_MEMBER) {
    piece.crc = crc;
    return memberOf(described, [piece], header);
  }

  const counter = {
    length: 0,
    write(chunk: Uint8Array) {
      source.checkpoint();
      counter.length += chunk.length;
    },
  };
  const room = mayHaveWrappedSize(record) ? Math.max(length, expansionLimit(source)) : length;
  const checked = await expand(packed, method, room, counter);
  if (checked.fault === 'overrun' && room > length && room >= WRAP) throw tooMuchExpansion(source);
  const isWrapped = counter.length > length && counter.length % WRAP === length;
  if (isWrapped) piece.length = counter.length;
  const overrun = counter.length > piece.length ? 'overrun' : undefined;
  const fault = describeFault(overrun ?? checked.fault, counter.length, piece.length, checked.crc === crc);
  if (!fault) return memberOf(described, [deflated ? piece : { offset: dataStart, length }], header);
  const readable = source.scratch.create();
  await expand(packed, method, piece.length, readable);
  return memberOf(described, readable.pieces(), header, fault);
}

/** A name has no checksum, but it is stored twice. Writers differ on separators and encodings between the two. */
function namesAgree(indexed: ZipRecord, local: ZipRecord): boolean {
  if (indexed.fileNameRaw.equals(local.fileNameRaw)) return true;
  const [first, second] = [indexed, local].map(({ fileNameRaw }) =>
    fileNameRaw
      .toString('latin1')
      .replaceAll('\\', '/')
      .replace(/[^\0-\x7f]+/g, '?'),
  );
  return first === second;
}

async function listIndexed(records: ZipRecord[], source: ContainerSource): Promise<Listing> {
  checkSizes(records, source);
  const listed = records.map((record) => ({ record, described: describe(record, source.encoding) }));
  const members: ListedMember[] = [];
  const fields = new Map<ListedMember, MacField>();
  const found = new Extras(source.content);
  const notices = new Set<Notice>();
  for (const { record, described } of listed) {
    source.checkpoint();
    const offset = record.relativeOffsetOfLocalHeader;
    const local = readLocalHeader(source.content, offset);
    const extraFields = [...(local?.entry.extraFields ?? []), ...record.extraFields];
    const field = macFieldOf(extraFields);
    if (!field && hasMacField(extraFields)) notices.add(UNREAD_FIELDS);
    found.add(record, local, field?.id);
    let member: ListedMember = described;
    if (described.kind !== 'folder')
      member = local
        ? await fileOf(record, described, local, source)
        : memberOf(described, [], offset, 'is not where the index says');
    if (local && !namesAgree(record, local.entry))
      member.damage?.push({
        message: 'the zip member has another name in the index than in its own header',
        offset,
      });
    const createdMs = createdOf(record);
    if (createdMs !== undefined && isFromUnix(record)) member.hostInfo = { createdMs };
    else if (createdMs !== undefined || isHiddenOnWindows(record)) notices.add(WINDOWS_FACTS);
    if (member.kind === 'file' && isSetId(record)) member.notices = lossOfRecorded([SET_ID.name]);
    members.push(member);
    if (field) fields.set(member, field);
  }
  checkExpansion(source, totalLength(members.flatMap(({ content }) => content ?? [])));
  const { amidText, amidData, hasUnreadMetadata } = found.finish();
  const extras = new Set<Extra>();
  if (amidText) extras.add('text');
  if (amidData) extras.add('data');
  if (hasUnreadMetadata) extras.add('metadata');
  return {
    members: fields.size > 0 ? withMacFields(members, fields, source, extras) : members,
    extras: [...extras],
    notices: [...notices],
  };
}

export async function list(opened: ContainerSource): Promise<Listing> {
  const source = { ...opened, content: withReadAhead(opened.content) };
  const index = await readIndex(source.content, source.checkpoint);
  return 'fault' in index
    ? { members: await listUnindexed(source, index.fault) }
    : listIndexed(index, source);
}
