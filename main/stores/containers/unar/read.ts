import { chunksOf } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { failedMember, UNLISTED } from '../failures';
import { checkExpansion, checkMemberCount } from '../limits';
import { withLinksContained } from '../links';
import type { ContainerSource, ListedMember, Listing } from '../listing';
import type { Piece } from '../pieces';
import { crc32 } from '../zip/crc32';
import { withCopy } from './copy';
import { measureShift } from './dates';
import { extractForks, hasUnknownMethod, uncheckedForks, withExtracted } from './extract';
import {
  ENCRYPTED_STUFFIT_X,
  listingFault,
  NO_LIST,
  otherForksNotice,
  partlyReadNotice,
  uncheckedNotice,
} from './faults';
import { type LsarRow, lsar, sizeOf } from './lsar';
import { ArchiveMembers, groupForks, isEncrypted } from './members';
import { isDiskDoublerFile, isStuffItX } from './recognise';
import { mended } from './stuffit-x/mend';
import { type Outline, outlineOf } from './stuffit-x/outline';

/** Compact Pro has one checksum for both forks, which unar checks only for a file that has one fork. */
function failsSharedChecksum(stated: number, pieces: Piece[]): boolean {
  return withExtracted(pieces, (forks) => {
    let crc = 0;
    for (const chunk of chunksOf(forks)) crc = crc32(chunk, crc);
    return ~crc !== (stated | 0);
  });
}

function membersOf(
  source: ContainerSource,
  rows: LsarRow[],
  extracted: Map<LsarRow, Piece[]>,
  dateShiftMs: number,
  outline?: Outline,
): ListedMember[] {
  if (isDiskDoublerFile(source.content)) for (const row of rows) row.XADFileName = '';
  const found = new ArchiveMembers(
    { ...source, name: source.name.replace(/(?<=.)\.dd$/i, '') },
    extracted,
    dateShiftMs,
  );
  return groupForks(rows).map((file) => {
    const member = found.memberOf(file);
    const stated = file.row.CompactProSharedCRC32;
    const forks = [file.resource, file.data].flatMap((fork) => (fork && extracted.get(fork)) ?? []);
    if (stated !== undefined && member.damage?.length === 0 && failsSharedChecksum(stated, forks))
      member.damage.push({ message: 'its forks fail their checksum' });
    // StuffIt X keeps a file's forks far apart, and lsar lists only those that it gets to.
    const listedForks = [file.resource, file.data].filter(Boolean).length;
    if (listedForks < (outline?.forkCounts.get(file.row.StuffItXID) ?? 0))
      member.damage?.push({ message: 'one of its forks is missing from the archive' });
    return member;
  });
}

export async function listArchive(
  source: ContainerSource,
  title: string,
  extension: string,
): Promise<Listing> {
  const { content, scratch, checkpoint } = source;
  const outline = isStuffItX(content) ? outlineOf(content, checkpoint) : undefined;
  if (outline?.isEncrypted) throw new TwoforkError(...ENCRYPTED_STUFFIT_X);
  const job = { folder: scratch.folder(), archive: `archive${extension}`, scratch, checkpoint };
  return withCopy(outline ? await mended(content, outline, job) : content, job, async () => {
    const listed = await lsar(job.archive, { ...job, workBytes: content.length });
    if (!listed) throw new TwoforkError(...NO_LIST);
    const rows = listed.lsarContents;
    const fault = listingFault(listed, title, outline?.items);
    if (fault && rows.length === 0) throw new TwoforkError(...fault);
    checkMemberCount(rows.length);
    checkExpansion(source, sizeOf(rows));
    const forks = rows.filter((row) => row.XADFileSize > 0 && !row.XADIsDirectory && !isEncrypted(row));
    // StuffIt X's dates are in UTC.
    const dateShiftMs = outline ? 0 : await measureShift(job);
    const members = membersOf(source, rows, await extractForks(forks, job), dateShiftMs, outline);
    const unchecked = uncheckedForks(forks).length;
    if (fault) members.push(failedMember([UNLISTED], ...fault));
    return {
      members: withLinksContained(members),
      literal: true,
      extras: listed.lsarProperties.XADComment ? ['text'] : [],
      notices: [
        ...(fault || forks.some(hasUnknownMethod) ? [partlyReadNotice(title)] : []),
        ...(unchecked > 0 ? [uncheckedNotice(unchecked)] : []),
        ...(outline?.otherForks ? [otherForksNotice(outline.otherForks)] : []),
      ],
    };
  });
}
