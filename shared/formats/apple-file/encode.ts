import { allocateBytes, asciiBytes, type ByteRange, rangeOf, viewOf } from '../../model/bytes';
import { TwoforkError } from '../../model/errors';
import { fitFinderInfo } from '../../model/finder-info';
import { MAX_UINT32 } from '../../model/limits';
import { type Dialect, EntryId, entryLabel, type MacMetadata, VERSION_2 } from '../../model/mac-file';
import { formatSize } from '../../model/text';
import { encodeAttributeBlock } from './attribute-block';
import { type AppleFileKind, type Descriptor, DRAFT_SHAPE, LATER_SHAPE, MAGIC } from './layout';

/** A file as the runs of bytes to write, in order. */
export type Encoded = ByteRange[];

/** Content that depends on where it lands gets its offset. */
type Entry = [id: number, content: ByteRange | ((offset: number) => ByteRange)];

/** The fixed header and the descriptors. `label` is the home system, or version 2's filler. */
export function encodeTable(
  kind: AppleFileKind,
  { generation }: Dialect,
  label: string,
  descriptors: readonly Descriptor[],
): Uint8Array {
  const { headerLength, idLength, descriptorLength } = generation === 'draft' ? DRAFT_SHAPE : LATER_SHAPE;
  const bytes = allocateBytes(headerLength + descriptors.length * descriptorLength);
  const view = viewOf(bytes);
  view.setUint32(0, MAGIC[kind]);
  view.setUint16(4, generation === '2' ? 2 : 1);
  if (generation === 'draft') bytes.set(asciiBytes(label.padEnd(4)), 6);
  else if (label !== '') bytes.set(asciiBytes(label.padEnd(16)), 8);
  view.setUint16(headerLength - 2, descriptors.length);
  descriptors.forEach(({ id, offset, length }, index) => {
    const position = headerLength + index * descriptorLength;
    if (idLength === 2) view.setUint16(position, id);
    else view.setUint32(position, id);
    view.setUint32(position + idLength, offset);
    view.setUint32(position + idLength + 4, length);
  });
  return bytes;
}

function encodeEntries(kind: AppleFileKind, dialect: Dialect, label: string, entries: Entry[]): Encoded {
  const { headerLength, descriptorLength } = dialect.generation === 'draft' ? DRAFT_SHAPE : LATER_SHAPE;
  let offset = headerLength + entries.length * descriptorLength;
  const descriptors: Descriptor[] = [];
  const contents = entries.map(([id, content]) => {
    const range = typeof content === 'function' ? content(offset) : content;
    if (offset > MAX_UINT32 || range.length > MAX_UINT32) {
      const reach = formatSize(Math.max(offset, range.length));
      const format = kind === 'single' ? 'AppleSingle' : 'AppleDouble';
      throw new TwoforkError('too-large', `${format} counts to 4 GiB, and ${entryLabel(id)} needs ${reach}.`);
    }
    descriptors.push({ id, offset, length: range.length });
    offset += range.length;
    return range;
  });
  return [rangeOf(encodeTable(kind, dialect, label, descriptors)), ...contents];
}

function finderInfoEntry({ entries, attributes }: MacMetadata): Entry {
  const finderInfo = fitFinderInfo(entries.get(EntryId.finderInfo));
  return [EntryId.finderInfo, (offset) => rangeOf(encodeAttributeBlock(finderInfo, attributes, offset))];
}

/** Everything but the forks, by ascending id, in the generation that the metadata names. */
function smallEntries(metadata: MacMetadata): Entry[] {
  const { entries, attributes, dialect } = metadata;
  const inEntry7 = dialect.generation === 'draft' && dialect.home === 'mac' && !entries.has(EntryId.fileInfo);
  const list: Entry[] = attributes.size > 0 ? [finderInfoEntry(metadata)] : [];
  for (const [id, bytes] of entries) {
    if (id === EntryId.dataFork || id === EntryId.resourceFork) continue;
    if (id !== EntryId.finderInfo) list.push([id, rangeOf(bytes)]);
    else if (attributes.size === 0) list.push([inEntry7 ? EntryId.fileInfo : id, rangeOf(bytes)]);
  }
  return list.sort(([a], [b]) => a - b);
}

/** The data fork goes last, where it can grow. */
export function encodeAppleSingle(metadata: MacMetadata, dataFork: ByteRange): Encoded {
  const entries = smallEntries(metadata);
  if (metadata.resourceFork.length > 0 || metadata.entries.has(EntryId.resourceFork)) {
    entries.push([EntryId.resourceFork, metadata.resourceFork]);
  }
  entries.push([EntryId.dataFork, dataFork]);
  return encodeEntries('single', metadata.dialect, metadata.dialect.home, entries);
}

/** A header with every entry, and the resource fork last. */
export function encodeFullHeader(metadata: MacMetadata): Encoded {
  const entries: Entry[] = [...smallEntries(metadata), [EntryId.resourceFork, metadata.resourceFork]];
  return encodeEntries('double', metadata.dialect, metadata.dialect.home, entries);
}

/**
 * The `._` file of macOS: entry 9 with its attribute block, then entry 2, and no other. The block is
 * there even when empty, because the kernel ignores a file shorter than 84 bytes.
 */
export function encodeMacosHeader(metadata: MacMetadata): Encoded {
  const entries: Entry[] = [finderInfoEntry(metadata), [EntryId.resourceFork, metadata.resourceFork]];
  return encodeEntries('double', VERSION_2, 'Mac OS X', entries);
}
