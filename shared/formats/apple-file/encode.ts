import {
  allocateBytes,
  asciiBytes,
  type ByteRange,
  EMPTY_RANGE,
  put16,
  put32,
  rangeOf,
} from '../../model/bytes';
import { TwoforkError } from '../../model/errors';
import { fitFinderInfo } from '../../model/finder-info';
import { MAX_UINT32 } from '../../model/limits';
import { type Dialect, EntryId, entryLabel, type MacMetadata, VERSION_2 } from '../../model/mac-file';
import { formatSize } from '../../model/text';
import { encodeAttributeBlock } from './attribute-block';
import { type AppleFileKind, type Descriptor, MAGIC, shapeOf } from './layout';

/** A file as the runs of bytes to write, in order. */
export type Encoded = ByteRange[];

interface Entry {
  id: number;
  /** Content that depends on where it lands gets its offset. */
  content: ByteRange | ((offset: number) => ByteRange);
}

/** The fixed header and the descriptors. `label` is the home system, or version 2's filler. */
export function encodeTable(
  kind: AppleFileKind,
  dialect: Dialect,
  label: string,
  descriptors: readonly Descriptor[],
): Uint8Array {
  const { headerLength, idLength, descriptorLength } = shapeOf(dialect);
  const bytes = allocateBytes(headerLength + descriptors.length * descriptorLength);
  put32(bytes, 0, MAGIC[kind]);
  put16(bytes, 4, dialect.generation === '2' ? 2 : 1);
  if (dialect.generation === 'draft') bytes.set(asciiBytes(label.padEnd(4)), 6);
  else if (label !== '') bytes.set(asciiBytes(label.padEnd(16)), 8);
  put16(bytes, headerLength - 2, descriptors.length);
  descriptors.forEach(({ id, offset, length }, index) => {
    const position = headerLength + index * descriptorLength;
    (idLength === 2 ? put16 : put32)(bytes, position, id);
    put32(bytes, position + idLength, offset);
    put32(bytes, position + idLength + 4, length);
  });
  return bytes;
}

function tooLarge(kind: AppleFileKind, id: number, reach: number): TwoforkError {
  const format = kind === 'single' ? 'AppleSingle' : 'AppleDouble';
  return new TwoforkError(
    'too-large',
    `${format} counts to 4 GiB, and ${entryLabel(id)} needs ${formatSize(reach)}.`,
  );
}

function encodeEntries(kind: AppleFileKind, dialect: Dialect, label: string, entries: Entry[]): Encoded {
  const { headerLength, descriptorLength } = shapeOf(dialect);
  let offset = headerLength + entries.length * descriptorLength;
  const descriptors: Descriptor[] = [];
  const encoded = [EMPTY_RANGE];
  entries.forEach(({ id, content }) => {
    const range = typeof content === 'function' ? content(offset) : content;
    if (offset > MAX_UINT32 || range.length > MAX_UINT32)
      throw tooLarge(kind, id, Math.max(offset, range.length));
    descriptors.push({ id, offset, length: range.length });
    encoded.push(range);
    offset += range.length;
  });
  encoded[0] = rangeOf(encodeTable(kind, dialect, label, descriptors));
  return encoded;
}

function finderInfoEntry({ entries, attributes }: MacMetadata): Entry {
  const finderInfo = fitFinderInfo(entries.get(EntryId.finderInfo));
  return {
    id: EntryId.finderInfo,
    content: (offset) => rangeOf(encodeAttributeBlock(finderInfo, attributes, offset)),
  };
}

function resourceForkEntry({ resourceFork }: MacMetadata): Entry {
  return { id: EntryId.resourceFork, content: resourceFork };
}

/** Everything but the forks, by ascending id, in the generation that the metadata names. */
function smallEntries(metadata: MacMetadata): Entry[] {
  const { entries, attributes, dialect } = metadata;
  const inEntry7 = dialect.generation === 'draft' && dialect.home === 'mac' && !entries.has(EntryId.fileInfo);
  const list: Entry[] = attributes.size > 0 ? [finderInfoEntry(metadata)] : [];
  entries.forEach((bytes, id) => {
    if (id === EntryId.dataFork || id === EntryId.resourceFork) return;
    if (id !== EntryId.finderInfo) list.push({ id, content: rangeOf(bytes) });
    else if (attributes.size === 0)
      list.push({ id: inEntry7 ? EntryId.fileInfo : id, content: rangeOf(bytes) });
  });
  return list.sort((a, b) => a.id - b.id);
}

/** The data fork goes last, where it can grow. */
export function encodeAppleSingle(metadata: MacMetadata, dataFork: ByteRange): Encoded {
  const entries = smallEntries(metadata);
  if (metadata.resourceFork.length > 0 || metadata.entries.has(EntryId.resourceFork)) {
    entries.push(resourceForkEntry(metadata));
  }
  entries.push({ id: EntryId.dataFork, content: dataFork });
  return encodeEntries('single', metadata.dialect, metadata.dialect.home, entries);
}

/** A header with every entry, and the resource fork last. */
export function encodeFullHeader(metadata: MacMetadata): Encoded {
  const entries: Entry[] = [...smallEntries(metadata), resourceForkEntry(metadata)];
  return encodeEntries('double', metadata.dialect, metadata.dialect.home, entries);
}

/**
 * The `._` file of macOS: entry 9 with its attribute block, then entry 2, and no other. The block is
 * there even when empty, because the kernel ignores a file shorter than 84 bytes.
 */
export function encodeMacosHeader(metadata: MacMetadata): Encoded {
  const entries: Entry[] = [finderInfoEntry(metadata), resourceForkEntry(metadata)];
  return encodeEntries('double', VERSION_2, 'Mac OS X', entries);
}
