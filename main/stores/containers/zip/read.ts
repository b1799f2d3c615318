import type { Entry } from 'yauzl';
import { totalLength } from '../../../../shared/model/bytes';
import type { Notice } from '../../../../shared/model/job';
import { rangeAt, withReadAhead } from '../buffers';
import { checkExpansion } from '../limits';
import type { ContainerSource, Decoded, Extra, ListedMember, Listing } from '../listing';
import type { Packed } from '../pieces';
import { unreadable } from '../unreadable';
import { type Described, describe } from './describe';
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

const UNREAD_FIELDS: Notice = {
  code: 'unread',
  message:
    'Its members have Mac extra fields in a form that Twofork does not read. Keep the zip, or open it on a classic Mac.',
};

/** Members that share their data are how a small archive gets past Deflate's own ratio. */
function checkSizes(entries: Entry[], source: ContainerSource): void {
  let reached = 0;
  for (const entry of [...entries].sort(
    (a, b) => a.relativeOffsetOfLocalHeader - b.relativeOffsetOfLocalHeader,
  )) {
    const { relativeOffsetOfLocalHeader: offset, compressedSize } = entry;
    if (offset < reached) throw unreadable('Its members overlap one another.');
    reached = offset + LOCAL_HEADER_LENGTH + compressedSize;
  }
  checkExpansion(source, totalLength(entries.map(({ uncompressedSize: length }) => ({ length }))));
}

/** A small file is checked when it is read. Any other is checked now, and only a damaged one is copied. */
async function fileOf(
  entry: Entry,
  described: Described,
  { dataStart }: LocalHeader,
  source: ContainerSource,
): Promise<ListedMember> {
  const {
    relativeOffsetOfLocalHeader: header,
    uncompressedSize: length,
    compressionMethod: method,
    crc32: crc,
  } = entry;
  const packed = rangeAt(source.content, dataStart, entry.compressedSize);
  const deflated = method === METHOD.deflated;
  const piece: Packed = { offset: dataStart, length, packedLength: packed.length, deflated };
  if (described.kind === 'file' && Math.max(length, packed.length) <= SMALL_MEMBER) {
    piece.crc = crc;
    return memberOf(described, [piece], header);
  }

  const faultAfter = async (output: Pick<Decoded, 'length' | 'write'>): Promise<string | undefined> => {
    const expanded = await expand(packed, method, length, output);
    return describeFault(expanded.fault, output.length, length, expanded.crc === crc);
  };
  const counter = {
    length: 0,
    write(chunk: Uint8Array) {
      source.checkpoint();
      counter.length += chunk.length;
    },
  };
  if (!(await faultAfter(counter)))
    return memberOf(described, [deflated ? piece : { offset: dataStart, length }], header);
  const readable = source.scratch.create();
  const fault = await faultAfter(readable);
  return memberOf(described, readable.pieces(), header, fault);
}

async function listIndexed(entries: Entry[], source: ContainerSource): Promise<Listing> {
  checkSizes(entries, source);
  const listed = entries.map((entry) => ({ entry, described: describe(entry, source.encoding) }));
  const members: ListedMember[] = [];
  const fields = new Map<ListedMember, MacField>();
  const found = new Extras(source.content);
  let hasUnreadField = false;
  for (const { entry, described } of listed) {
    source.checkpoint();
    const offset = entry.relativeOffsetOfLocalHeader;
    const local = readLocalHeader(source.content, offset);
    const extraFields = [...(local?.entry.extraFields ?? []), ...entry.extraFields];
    const field = macFieldOf(extraFields);
    hasUnreadField ||= !field && hasMacField(extraFields);
    found.add(entry, local, field?.id);
    let member: ListedMember = described;
    if (described.kind !== 'folder')
      member = local
        ? await fileOf(entry, described, local, source)
        : memberOf(described, [], offset, 'is not where the index says');
    members.push(member);
    if (field) fields.set(member, field);
  }
  const { amidText, amidData, hasUnreadMetadata } = found.finish();
  const extras = new Set<Extra>();
  if (amidText) extras.add('text');
  if (amidData) extras.add('data');
  if (hasUnreadMetadata) extras.add('metadata');
  return {
    members: fields.size > 0 ? withMacFields(members, fields, source, extras) : members,
    extras: [...extras],
    notices: hasUnreadField ? [UNREAD_FIELDS] : [],
  };
}

export async function list(opened: ContainerSource): Promise<Listing> {
  const source = { ...opened, content: withReadAhead(opened.content) };
  const index = await readIndex(source.content, source.checkpoint);
  const listing =
    'fault' in index
      ? { members: await listUnindexed(source, index.fault) }
      : await listIndexed(index, source);
  // "./" is the archive itself.
  return { ...listing, members: listing.members.filter(({ segments }) => segments.length > 0) };
}
