import {
  asciiBytes,
  type ByteRange,
  EMPTY_RANGE,
  hasBytesAt,
  isAllZero,
  NO_BYTES,
  readBytes,
  sliceRange,
} from '../../model/bytes';
import type { Damage } from '../../model/errors';
import { FINDER_INFO_LENGTH, fitFinderInfo } from '../../model/finder-info';
import { LIMITS } from '../../model/limits';
import { emptyMetadata, EntryId, entryLabel, type MacMetadata } from '../../model/mac-file';
import { formatSize } from '../../model/text';
import { decodeAttributeBlock, hasAttributeBlock } from './attribute-block';
import { type AppleFileLayout, type Descriptor, readLayout } from './layout';

export interface AppleFile {
  layout: AppleFileLayout;
  /** Entry 1. A header file should have none, though some do. */
  dataFork: ByteRange;
  /** As stored: a carrier is still packed. */
  metadata: MacMetadata;
  /** When there is any, the rest holds only what was readable. */
  damage: Damage[];
}

/** Netatalk's device, inode, database stamp and file id, which mean nothing on another host. */
export const HOST_BOUND_IDS: readonly number[] = [0x80444556, 0x80494e4f, 0x8053594e, 0x8053567e];

const PLACEHOLDER_LENGTH = 286;
const PLACEHOLDER_MARKER = asciiBytes('This resource fork intentionally left blank');

/** The kernel's stand-in for no fork. A real empty fork has the same length, and no marker. */
export function isPlaceholderFork(fork: ByteRange): boolean {
  return fork.length === PLACEHOLDER_LENGTH && hasBytesAt(readBytes(fork), 16, PLACEHOLDER_MARKER);
}

function takeFinderInfo(decoded: AppleFile, entry: Uint8Array, { offset }: Descriptor): void {
  const { layout, metadata } = decoded;
  const broken = (fault: string): void => {
    const message = `the attribute block in ${entryLabel(EntryId.finderInfo)} ${fault}`;
    decoded.damage.push({ message, entryId: EntryId.finderInfo, offset: offset + FINDER_INFO_LENGTH });
  };
  let finderInfo = fitFinderInfo(entry);
  if (hasAttributeBlock(entry)) {
    const { attributes, faults } = decodeAttributeBlock(entry, offset);
    metadata.attributes = attributes;
    faults.forEach(broken);
  } else if (entry.length > FINDER_INFO_LENGTH) {
    if (layout.filler !== 'Mac OS X') finderInfo = entry;
    else if (!isAllZero(entry.subarray(FINDER_INFO_LENGTH))) broken('does not start with "ATTR"');
  }
  // A `._` file must have this entry, so zeros there say nothing.
  const isFiller = layout.kind === 'double' && layout.descriptors.length <= 2 && isAllZero(finderInfo);
  if (!isFiller) metadata.entries.set(EntryId.finderInfo, finderInfo);
}

/** The draft keeps Finder info in entry 7; the model always has it as entry 9. */
function liftDraftFinderInfo({ entries, dialect }: MacMetadata): void {
  const fileInfo = entries.get(EntryId.fileInfo);
  if (dialect.generation !== 'draft' || dialect.home !== 'mac') return;
  if (fileInfo?.length !== FINDER_INFO_LENGTH || entries.has(EntryId.finderInfo)) return;
  entries.set(EntryId.finderInfo, fileInfo);
  entries.delete(EntryId.fileInfo);
}

/** Reads either format in any generation. Undefined when the magic number is missing. */
export function decodeAppleFile(file: ByteRange): AppleFile | undefined {
  const layout = readLayout(file);
  if (!layout) return undefined;
  const metadata = emptyMetadata();
  metadata.dialect = layout.dialect;
  const decoded: AppleFile = { layout, dataFork: EMPTY_RANGE, metadata, damage: [...layout.damage] };
  const isHeader = layout.kind === 'double';
  const seen = new Set([0]);
  // Overlapping entries could otherwise multiply a small file into a large output.
  let budget = Math.min(LIMITS.metadataBytes, file.length);

  for (const descriptor of layout.descriptors) {
    const { id, offset } = descriptor;
    const length = Math.max(0, Math.min(descriptor.length, file.length - offset));
    if (seen.has(id) || (isHeader && HOST_BOUND_IDS.includes(id))) continue;
    if (length === 0 && descriptor.length > 0) continue;
    seen.add(id);
    const range = sliceRange(file, offset, length);
    const tooLong = (limit: number): void => {
      const message = `${entryLabel(id)} is ${formatSize(length)} long, past the limit of ${formatSize(limit)}`;
      decoded.damage.push({ message, entryId: id, offset });
    };

    if (id === EntryId.dataFork) decoded.dataFork = range;
    else if (id === EntryId.resourceFork) {
      if (length === 0 && !isHeader) metadata.entries.set(id, NO_BYTES);
      if (!isPlaceholderFork(range)) metadata.resourceFork = range;
    } else if (id === EntryId.realName && length > LIMITS.nameBytes) tooLong(LIMITS.nameBytes);
    else if (length > budget) {
      if (layout.damage.length === 0) tooLong(LIMITS.metadataBytes);
    } else {
      budget -= length;
      if (id === EntryId.finderInfo) takeFinderInfo(decoded, readBytes(range), descriptor);
      else metadata.entries.set(id, readBytes(range));
    }
  }
  liftDraftFinderInfo(metadata);
  return decoded;
}
