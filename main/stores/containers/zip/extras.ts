// Finds what an archive holds that its members do not bring along.
import type { Entry as ZipRecord } from 'yauzl';
import { isFiller } from '../../../../shared/formats/macbinary/filler';
import { type ByteRange, isAllZero, sliceRange } from '../../../../shared/model/bytes';
import { bufferAt, littleUint32At } from '../buffers';
import type { LocalHeader } from './local-header';
import { findEnd, hasComments, lengthInIndex } from './read-index';
import { EXTRA, FLAG, SIGNATURE } from './records';

const END64_LENGTH = 56;
const LOCATOR64_LENGTH = 20;

/** The fields for owners: Unix's in four forms, and Windows'. They mean nothing away from the machine that made the archive. */
const OWNER_FIELDS = [0x000d, 0x756e, 0x7855, 0x7875, 0x4453];
const ALIGNMENT_FIELDS = [0xa11e, 0xa220, 0xd935];
/** Any field that is not among these may hold metadata. */
const ROUTINE_FIELDS = new Set([...Object.values(EXTRA), ...OWNER_FIELDS, ...ALIGNMENT_FIELDS]);

function hasUnreadField({ extraFields }: ZipRecord, read: number | undefined): boolean {
  return extraFields.some(({ id, data }) => id !== read && !ROUTINE_FIELDS.has(id) && !isAllZero(data));
}

/** A member ends after its data, or after the checksum and sizes if those follow the data. */
function endOfMember(content: ByteRange, record: ZipRecord, local: LocalHeader): number {
  const dataEnd = local.dataStart + record.compressedSize;
  if (!(local.entry.generalPurposeBitFlag & FLAG.descriptor)) return dataEnd;
  const sizesStart = dataEnd + (littleUint32At(content, dataEnd) === SIGNATURE.descriptor ? 8 : 4);
  const sizes = bufferAt(content, sizesStart, 16);
  const isWide =
    sizes.length === 16 &&
    Number(sizes.readBigUInt64LE(0)) === record.compressedSize &&
    Number(sizes.readBigUInt64LE(8)) === record.uncompressedSize;
  return sizesStart + (isWide ? 16 : 8);
}

/** Is told of each member as it is listed, so that no header is read twice. */
export class Extras {
  private readonly spans: [start: number, end: number][] = [];
  private readonly records: ZipRecord[] = [];
  private indexLength = 0;
  private hasUnreadMetadata = false;

  constructor(private readonly content: ByteRange) {}

  /** `read` is the id of the Mac field that was read, if any. */
  add(record: ZipRecord, local: LocalHeader | undefined, read?: number): void {
    this.indexLength += lengthInIndex(record);
    this.records.push(record);
    this.hasUnreadMetadata ||=
      hasUnreadField(record, read) || (local !== undefined && hasUnreadField(local.entry, read));
    if (local)
      this.spans.push([record.relativeOffsetOfLocalHeader, endOfMember(this.content, record, local)]);
  }

  finish(): Record<'amidText' | 'amidData' | 'hasUnreadMetadata', boolean> {
    const end = findEnd(this.content);
    if (end) this.spans.push([this.indexEnd(end.offset) - this.indexLength, end.length]);
    return {
      amidText: hasComments(this.content, this.records),
      amidData: this.hasDataBetweenSpans(),
      hasUnreadMetadata: this.hasUnreadMetadata,
    };
  }

  /** Measured back from the end record, so that anything between the two shows as a gap. */
  private indexEnd(endRecord: number): number {
    const locator = endRecord - LOCATOR64_LENGTH;
    const isZip64 = locator >= 0 && littleUint32At(this.content, locator) === SIGNATURE.locator64;
    return isZip64 ? locator - END64_LENGTH : endRecord;
  }

  private hasDataBetweenSpans(): boolean {
    const { content } = this;
    let reached = 0;
    for (const [start, end] of this.spans.sort(([a], [b]) => a - b)) {
      if (start > reached && !isFiller(sliceRange(content, reached, start - reached))) return true;
      reached = Math.max(reached, end);
    }
    return reached < content.length && !isFiller(sliceRange(content, reached));
  }
}
