import { isFiller } from '../../../../shared/formats/macbinary/filler';
import { type Described, describeRecord } from '../../../../shared/formats/nufx/describe';
import { type NufxArchive, type NufxRecord, readArchive } from '../../../../shared/formats/nufx/records';
import { EXTRACTOR, findArchive } from '../../../../shared/formats/nufx/start';
import { totalLength } from '../../../../shared/model/bytes';
import { type Damage, TwoforkError } from '../../../../shared/model/errors';
import type { Notice } from '../../../../shared/model/job';
import { counted } from '../../../../shared/model/text';
import { appleIIMember, Expander } from '../apple-ii';
import { rangeAt, withReadAhead } from '../buffers';
import { failedMember, FOUND_AFTER_DAMAGE, unlistedMembers } from '../failures';
import { lossOfRecorded } from '../recorded-losses';
import { checkExpansion, checkMemberCount } from '../limits';
import type { ContainerSource, ListedMember, Listing } from '../listing';
import { unreadable } from '../unreadable';
import { isReadable, readFork, refusalOf } from './forks';

/** A transfer may fill its last block with any bytes. */
const TRANSFER_BLOCK = 128;

function pathOf({ path, mayBeHighAscii }: Described, { encoding }: ContainerSource): Uint8Array {
  const isHighAscii =
    mayBeHighAscii && encoding === 'auto' && path.every((byte) => byte >= 0xa0 && byte < 0xff);
  return isHighAscii ? path.map((byte) => byte & 0x7f) : path;
}

class Members {
  uncheckedForks = 0;
  private readonly expander: Expander;

  constructor(private readonly source: ContainerSource) {
    this.expander = new Expander(source);
  }

  memberOf(record: NufxRecord, described: Described): ListedMember {
    const { source } = this;
    const { separator, isFolder, facts, data, resource, unread } = described;
    const { offset, version, checksumHolds, wasSearchedFor, threads } = record;
    source.checkpoint();
    const member = appleIIMember(
      source,
      isFolder ? 'folder' : 'file',
      pathOf(described, source),
      separator,
      facts,
    );
    member.notices = [...lossOfRecorded(unread), ...(wasSearchedFor ? [FOUND_AFTER_DAMAGE] : [])];
    const damage: Damage[] = (member.damage = []);
    if (!checksumHolds) damage.push({ message: 'its header in the archive fails its checksum', offset });
    const isTextCut = threads.some(
      (thread) =>
        ['name', 'comment'].includes(thread.type) && thread.offset + thread.length > source.content.length,
    );
    if (isTextCut) damage.push({ message: 'the archive ends inside its name or comment', offset });
    if (isFolder) return member;

    const refused = [data, resource].find((thread) => thread && !isReadable(thread));
    if (refused && checksumHolds) return failedMember(member.segments, 'unsupported', ...refusalOf(refused));
    [member.content, member.mac.resourceFork] = [data, resource].map((thread) => {
      if (!thread || !isReadable(thread)) return [];
      const { pieces, fault, hasNoChecksum } = readFork(source.content, thread, version, this.expander);
      if (fault) damage.push({ message: `its ${thread.type} ${fault}`, offset: thread.offset });
      if (hasNoChecksum) this.uncheckedForks++;
      return pieces;
    });
    return member;
  }
}

/** What may be missing, as a sentence. */
function gapIn({ records, statedCount, gapAt, end }: NufxArchive, length: number): string | undefined {
  if (gapAt === undefined) return undefined;
  const fault = gapAt >= length || end > length ? 'is cut short' : `has a damaged header at byte ${gapAt}`;
  const stated =
    statedCount === undefined
      ? ''
      : ` It states ${counted(statedCount, 'file')}, and shows ${records.length}.`;
  return `The archive ${fault}, so files may be missing.${stated}`;
}

export function list(opened: ContainerSource): Listing {
  const source = { ...opened, content: withReadAhead(opened.content) };
  const { content } = source;
  const start = findArchive(content, source.name);
  if (start === undefined) throw new TwoforkError('source-changed', 'It is no longer a NuFX archive.');
  const archive = readArchive(content, start, (count = 0) => {
    source.checkpoint();
    checkMemberCount(count);
  });
  const gap = gapIn(archive, content.length);
  if (archive.records.length === 0) throw unreadable(gap ?? 'The archive holds no files.');

  const all = archive.records.map((record) => ({ record, described: describeRecord(content, record) }));
  const stated = all.flatMap(({ record, described: { data, resource } }) =>
    record.checksumHolds ? [data ?? [], resource ?? []] : [],
  );
  checkExpansion(source, totalLength(stated));
  const found = new Members(source);
  const members = all.map(({ record, described }) => found.memberOf(record, described));
  if (gap) members.push(unlistedMembers(gap));

  const notes: string[] = [];
  if (archive.statedCount === undefined)
    notes.push(
      "The archive's first header is damaged, so files that are missing from its end would not show.",
    );
  if (found.uncheckedForks > 0)
    notes.push(
      `The archive has no checksum for ${counted(found.uncheckedForks, 'fork')}, so damage there would not show.`,
    );
  const hasTrailer = !gap && !isFiller(rangeAt(content, archive.end + TRANSFER_BLOCK, Infinity));
  return {
    members,
    literal: true,
    extras: start >= EXTRACTOR.length || hasTrailer ? ['data'] : [],
    notices: notes.map((message): Notice => ({ code: 'note', message })),
  };
}
