// Finds the bytes that hold a file's Finder info and ProDOS type, in whatever form it lies, to change only those.
import { afpFinderInfoAt, INFO_STREAM } from '../../shared/formats/afp-info/afp-info';
import type { Encoded } from '../../shared/formats/apple-file/encode';
import { entriesInGeneration } from '../../shared/formats/apple-file/generations';
import { withEntryInserted } from '../../shared/formats/apple-file/insert-entry';
import { type AppleFileLayout, readLayout } from '../../shared/formats/apple-file/layout';
import { checksum, decodeCarrier, encodeCarrier } from '../../shared/formats/carrier/carrier';
import { decodeAppleFile } from '../../shared/formats/apple-file/decode';
import { METADATA_ATTRIBUTE } from '../../shared/formats/netatalk/headers';
import { type ByteRange, lazyRange, readBytes, readHead, sameBytes } from '../../shared/model/bytes';
import type { Difference } from '../../shared/model/differences';
import { finderInfoOf } from '../../shared/model/file-info';
import { EDITED_LENGTH, type Edited } from '../../shared/model/finder-edit';
import { fitFinderInfo } from '../../shared/model/finder-info';
import { EntryId, FINDER_INFO_ATTRIBUTE, type Generation, type MacFile } from '../../shared/model/mac-file';
import { encodeProdosInfo } from '../../shared/model/prodos';
import { formatOf } from './formats';
import { layerOf } from './layer';
import { CONFLICT_PREFIX } from './merge';
import type { Part, Stored } from './read';
import type { Location } from './store';

export interface Patch {
  at: number;
  bytes: Uint8Array;
}

/** A file or a native attribute that holds some of a Mac file's metadata. */
export interface Holder {
  /** Its file, or the attribute's name. */
  place: Part | string;
  content: ByteRange;
  layout?: AppleFileLayout;
  finderInfoAt?: number;
  patches: Patch[];
  /** For a table of entries that has no Finder info, and is to get this. */
  addedFinderInfo?: Uint8Array;
}

/** Where each entry that can hold a ProDOS type has it. */
const PRODOS_TYPE_AT = new Map<number, number>([
  [EntryId.prodosInfo, 0],
  [EntryId.fileInfo, 8],
]);

/** For an attribute, or a sidecar that stands for one. */
function finderInfoOffset(name: string, content: ByteRange): number | undefined {
  if (name.toLowerCase().includes(INFO_STREAM.toLowerCase())) return afpFinderInfoAt(content);
  return name === FINDER_INFO_ATTRIBUTE ? 0 : undefined;
}

function withTable(place: Holder['place'], content: ByteRange, layout: AppleFileLayout | undefined): Holder {
  const { generation, home } = layout?.dialect ?? {};
  const ids: number[] = [
    EntryId.finderInfo,
    ...(generation === 'draft' && home === 'mac' ? [EntryId.fileInfo] : []),
  ];
  const [entry] = ids.flatMap((id) => layout?.descriptors.find((each) => each.id === id) ?? []);
  return {
    place,
    content,
    layout,
    finderInfoAt: entry && entry.length >= EDITED_LENGTH ? entry.offset : undefined,
    patches: [],
  };
}

function holdersOf({ parts, attributes }: Stored, { attributeFiles = [] }: Location): Holder[] {
  const inAttributes = [...attributes].map(([name, content]): Holder =>
    name === METADATA_ATTRIBUTE
      ? withTable(name, content, readLayout(content))
      : { place: name, content, finderInfoAt: finderInfoOffset(name, content), patches: [] },
  );
  const inFiles = parts.flatMap((part): Holder[] => {
    const { content, layout } = part;
    if (part.role !== 'attributes') return layout ? [withTable(part, content, layout)] : [];
    const { suffix = '', format = '' } = attributeFiles.find(({ path }) => path === part.path) ?? {};
    const finderInfoAt =
      formatOf(format)?.sidecars?.finderInfoAt?.(suffix) ?? finderInfoOffset(suffix, content);
    return [{ place: part, content, finderInfoAt, patches: [] }];
  });
  return [...inFiles, ...inAttributes];
}

function withProdosType(file: MacFile, { prodos }: Edited): MacFile {
  if (!prodos) return file;
  const entries = new Map(file.entries);
  for (const [id, at] of PRODOS_TYPE_AT) {
    const entry = entries.get(id);
    if (!entry || (id === EntryId.fileInfo && file.dialect.home !== 'ProDOS')) continue;
    const changed = Uint8Array.from(entry);
    changed.set(encodeProdosInfo(prodos), at);
    entries.set(id, changed);
  }
  return { ...file, entries };
}

/** The carrier that an AppleSingle file, a header, an attribute or a sidecar has, with its offset there. */
function carrierIn({ content, layout }: Holder, { carrier }: Stored): Patch | undefined {
  if (!layout) {
    // A server keeps a byte after each attribute, so the value may be longer.
    const bytes = carrier && encodeCarrier(carrier);
    return bytes && sameBytes(readHead(content, bytes.length), bytes) ? { at: 0, bytes } : undefined;
  }
  const metadata = decodeAppleFile(content)?.metadata;
  const bytes = metadata && layerOf('', 'header', metadata, []).carrier?.bytes;
  if (!bytes) return undefined;
  for (const { id, offset, length } of layout.descriptors) {
    const isFork = id === EntryId.dataFork || id === EntryId.resourceFork;
    const at = isFork ? -1 : Buffer.from(readBytes(content, offset, length)).indexOf(bytes);
    if (at >= 0) return { at: offset + at, bytes };
  }
  return undefined;
}

function patchProdosType(holder: Holder, stored: Stored, wanted: MacFile): void {
  const { layout, content, patches } = holder;
  const generation: Generation = layout?.dialect.generation ?? '2';
  const [shown, toShow] = [stored.file, wanted].map((each) => entriesInGeneration(each, generation).entries);
  for (const { id, offset, length } of layout?.descriptors ?? []) {
    const [was, bytes] = [shown?.get(id), toShow?.get(id)];
    if (PRODOS_TYPE_AT.has(id) && was && bytes && sameBytes(was, readBytes(content, offset, length)))
      patches.push({ at: offset, bytes });
  }
  const packed = carrierIn(holder, stored);
  if (!packed) return;
  const carrier = decodeCarrier(packed.bytes);
  for (const entry of carrier.entries.filter(({ id }) => PRODOS_TYPE_AT.has(id))) {
    const standIn = toShow?.get(entry.id);
    entry.original &&= wanted.entries.get(entry.id);
    if (entry.standIn !== undefined && standIn) entry.standIn = checksum(standIn);
  }
  patches.push({ at: packed.at, bytes: encodeCarrier(carrier) });
}

export interface Patching {
  holders: Holder[];
  /** The holders that had the Finder info, or blank room for it. A copy that lost a conflict is none of them. */
  current: Holder[];
  /** The file as it is to read back, but for its Finder info. */
  wanted: MacFile;
}

export function patchesFor(stored: Stored, location: Location, change: Edited): Patching {
  const { file } = stored;
  const holders = holdersOf(stored, location);
  const wanted = withProdosType(file, change);
  const known = [fitFinderInfo(file.entries.get(EntryId.finderInfo)), fitFinderInfo(finderInfoOf(file))];
  const current = holders.filter(({ content, finderInfoAt: at }) => {
    if (at === undefined) return false;
    const present = fitFinderInfo(readBytes(content, at, Math.min(EDITED_LENGTH, content.length - at)));
    return known.some((info) =>
      sameBytes(info.subarray(0, EDITED_LENGTH), present.subarray(0, EDITED_LENGTH)),
    );
  });
  for (const { finderInfoAt: at = 0, patches } of current)
    patches.push({ at, bytes: change.finderInfo.subarray(0, EDITED_LENGTH) });
  if (change.prodos) for (const holder of holders) patchProdosType(holder, stored, wanted);
  return { holders, current, wanted };
}

/** Its content from now on. Patches do not overlap, and the last may reach past the end. */
export function patchedContent({ content, layout, patches, addedFinderInfo }: Holder): Encoded {
  const length = patches.reduce((end, { at, bytes }) => Math.max(end, at + bytes.length), content.length);
  const whole = lazyRange(length, (target, position) => {
    if (position < content.length) content.readInto(target.subarray(0, content.length - position), position);
    for (const { at, bytes } of patches) {
      const [start, end] = [Math.max(at, position), Math.min(at + bytes.length, position + target.length)];
      if (start < end) target.set(bytes.subarray(start - at, end - at), start - position);
    }
  });
  return layout && addedFinderInfo
    ? withEntryInserted(whole, layout, EntryId.finderInfo, addedFinderInfo)
    : [whole];
}

/** Whether an edit of the Finder info explains this difference: some attributes only repeat or dispute it. */
export function followsFromEdit({ entryId, what }: Difference): boolean {
  const repeats = [INFO_STREAM, `${CONFLICT_PREFIX}entry-${EntryId.finderInfo}`];
  return entryId === EntryId.finderInfo || repeats.some((name) => what.includes(name));
}
