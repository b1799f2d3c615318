import {
  BINARY_II_BLOCK,
  type BinaryIIHeader,
  decodeBinaryIIHeader,
} from '../../../../shared/formats/binary-ii/binary-ii';
import { isFiller } from '../../../../shared/formats/macbinary/filler';
import { expandSqueezedFile, isSqueezedFile } from '../../../../shared/formats/squeeze/squeeze';
import { asciiText } from '../../../../shared/model/bytes';
import type { Notice } from '../../../../shared/model/job';
import { counted, decodeMacRoman } from '../../../../shared/model/text';
import { appleIIMember, Expander } from '../apple-ii';
import { bufferAt, rangeAt, withReadAhead } from '../buffers';
import { FOUND_AFTER_DAMAGE, unlistedMembers } from '../failures';
import { lossOfRecorded } from '../recorded-losses';
import { checkMemberCount } from '../limits';
import type { ContainerSource, ListedMember, Listing } from '../listing';

const SLASH = 0x2f;
/** It marks a file that was squeezed before it was archived. */
const SQUEEZED_SUFFIX = /(?<=[^/])\.qq$/i;
const ENCODED: Notice = {
  code: 'note',
  message:
    'The archive marks it as encrypted or packed by a method that it does not name, so it comes out as stored.',
};

/** `offset` is where its data starts. */
function memberOf(
  header: BinaryIIHeader,
  offset: number,
  source: ContainerSource,
  expander: Expander,
): ListedMember {
  const { path, isFolder, length, prodos, created, modified, nativeName, nativeType } = header;
  const stored = rangeAt(source.content, offset, length);
  const suffixAt = asciiText(path).search(SQUEEZED_SUFFIX);
  const isSqueezed = (header.isSqueezed || suffixAt >= 0) && isSqueezedFile(stored);
  const ownPath = isSqueezed && suffixAt >= 0 ? path.subarray(0, suffixAt) : path;
  const member = appleIIMember(source, isFolder ? 'folder' : 'file', ownPath, SLASH, {
    prodos,
    created,
    modified,
  });
  member.notices = lossOfRecorded([
    ...(nativeName.length > 0 ? [`its name on another system, "${decodeMacRoman(nativeName)}"`] : []),
    ...(nativeType === 0 ? [] : [`its type on another system, ${nativeType}`]),
  ]);
  if (header.isEncoded || (header.isSqueezed && !isSqueezed)) member.notices.push(ENCODED);
  if (isFolder) return member;

  const expanded = isSqueezed ? expander.expand((write) => expandSqueezedFile(stored, write)) : undefined;
  member.content = expanded?.pieces ?? (stored.length > 0 ? [{ offset, length: stored.length }] : []);
  let fault =
    expanded?.fault &&
    `its squeezed data ${expanded.fault === 'garbled' ? 'is garbled' : 'fails its checksum'}`;
  if (stored.length < length)
    fault = `it is cut short after ${stored.length} of its ${counted(length, 'byte')}`;
  if (fault) member.damage = [{ message: fault, offset }];
  return member;
}

export function list(opened: ContainerSource): Listing {
  const source = { ...opened, content: withReadAhead(opened.content) };
  const { content } = source;
  const expander = new Expander(source);
  const members: ListedMember[] = [];
  let [offset, statedCount] = [0, 0];
  let gapAt: number | undefined;
  while (offset < content.length) {
    source.checkpoint();
    const header = decodeBinaryIIHeader(bufferAt(content, offset, BINARY_II_BLOCK));
    if (!header && members.length >= statedCount) break;
    if (!header) gapAt ??= offset;
    offset += BINARY_II_BLOCK;
    if (!header) continue;
    statedCount ||= 1 + header.following;
    const member = memberOf(header, offset, source, expander);
    if (gapAt !== undefined) member.notices?.push(FOUND_AFTER_DAMAGE);
    checkMemberCount(members.push(member));
    offset += Math.ceil(header.length / BINARY_II_BLOCK) * BINARY_II_BLOCK;
  }
  if (gapAt !== undefined || members.length < statedCount) {
    const fault = gapAt === undefined ? 'is cut short' : `has a damaged header at byte ${gapAt}`;
    const counts = `It states ${counted(statedCount, 'file')}, and shows ${members.length}.`;
    members.push(unlistedMembers(`The archive ${fault}, so files may be missing. ${counts}`));
  }
  return { members, literal: true, extras: isFiller(rangeAt(content, offset, Infinity)) ? [] : ['data'] };
}
