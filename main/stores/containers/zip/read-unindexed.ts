// Without an index, members are found by walking from the start, and none can be vouched for.
import type { ByteRange } from '../../../../shared/model/bytes';
import { littleUint32At, rangeAt } from '../buffers';
import { checkMemberCount, expansionLimit, tooMuchExpansion } from '../limits';
import type { ContainerSource, ListedMember } from '../listing';
import { unreadable } from '../unreadable';
import { describe } from './describe';
import { expand } from './expand';
import { readLocalHeader } from './local-header';
import { memberOf } from './member';
import { describeFault } from './packed';
import { FLAG, METHOD, SIGNATURE } from './records';

/** Signature, checksum and two sizes of four or eight bytes; the signature is optional. */
const DESCRIPTOR_LENGTHS = [16, 24, 12, 20];

/** The checksum that follows a member's data, and where the next member starts, if one does. */
function readDescriptor(content: ByteRange, start: number): { crc?: number; next: number } {
  const crc = littleUint32At(
    content,
    littleUint32At(content, start) === SIGNATURE.descriptor ? start + 4 : start,
  );
  const length = DESCRIPTOR_LENGTHS.find((each) => littleUint32At(content, start + each) === SIGNATURE.local);
  return { crc, next: length ? start + length : content.length };
}

export async function listUnindexed(source: ContainerSource, indexFault: string): Promise<ListedMember[]> {
  const { content } = source;
  const members: ListedMember[] = [];
  let room = expansionLimit(source);
  for (let offset = 0, local; (local = readLocalHeader(content, offset));) {
    source.checkpoint();
    const { entry: record, dataStart } = local;
    const described = describe(record, source.encoding);
    const sizesFollow = (record.generalPurposeBitFlag & FLAG.descriptor) !== 0;
    const findsOwnEnd = sizesFollow && record.compressionMethod === METHOD.deflated;
    const packed = rangeAt(content, dataStart, findsOwnEnd ? Infinity : record.compressedSize);
    const output = source.scratch.create();
    const expanded = await expand(packed, record.compressionMethod, room, output);
    if (expanded.fault === 'overrun') throw tooMuchExpansion(source);
    room -= output.length;
    const end = dataStart + expanded.used;
    const { crc, next } = sizesFollow ? readDescriptor(content, end) : { crc: record.crc32, next: end };
    const fault = describeFault(expanded.fault, output.length, record.uncompressedSize, crc === expanded.crc);
    checkMemberCount(
      members.push(
        described.kind === 'folder' ? described : memberOf(described, output.pieces(), offset, fault),
      ),
    );
    offset = next;
  }
  const files = members.filter(({ kind }) => kind !== 'folder');
  if (files.length === 0) throw unreadable(`The archive ${indexFault}.`);
  for (const file of files) file.damage?.push({ message: `the archive ${indexFault}` });
  return members;
}
