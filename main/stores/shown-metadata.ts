// Which of a file's metadata a form can show to other programs. The carrier holds the rest.
import { MAX_BLOCK_ATTRIBUTES, MAX_BLOCK_NAME_BYTES } from '../../shared/formats/apple-file/attribute-block';
import type { Encoded } from '../../shared/formats/apple-file/encode';
import { withoutPadding } from '../../shared/formats/apple-file/entry-fields';
import { entriesInGeneration } from '../../shared/formats/apple-file/generations';
import type { AppleFileLayout } from '../../shared/formats/apple-file/layout';
import { CARRIER_ENTRY_IDS } from '../../shared/formats/carrier/carrier';
import { pack, type AsStored } from '../../shared/formats/carrier/pack';
import { isAllZero } from '../../shared/model/bytes';
import { spellsName } from '../../shared/model/encodings';
import { finderInfoOf } from '../../shared/model/file-info';
import { fitFinderInfo } from '../../shared/model/finder-info';
import {
  CARRIER_ATTRIBUTE,
  EntryId,
  FINDER_INFO_ATTRIBUTE,
  type Generation,
  type MacFile,
  type MacMetadata,
  RESOURCE_FORK_ATTRIBUTE,
  VERSION_2,
} from '../../shared/model/mac-file';
import { encodeRawName } from '../../shared/model/text';
import type { Placement } from './store';

export interface AppleFileOptions {
  carry: boolean;
  header?: Generation;
}

export interface AppleFileOutput {
  encoded: Encoded;
  readsBackAs: MacFile;
}

const RESERVED_ATTRIBUTES = [FINDER_INFO_ATTRIBUTE, RESOURCE_FORK_ATTRIBUTE, CARRIER_ATTRIBUTE];

type AttributeTest = (name: string, value: Uint8Array) => boolean;

/** The attributes that macOS accepts in an attribute block, with one place left for the carrier. */
export function showableAttributes(file: MacFile, accepts?: AttributeTest): Map<string, Uint8Array> {
  const shown = new Map<string, Uint8Array>();
  file.attributes.forEach((value, name) => {
    if (shown.size === MAX_BLOCK_ATTRIBUTES - 1) return;
    const fits = name !== '' && !name.includes('\0') && encodeRawName(name).length <= MAX_BLOCK_NAME_BYTES;
    if (fits && !RESERVED_ATTRIBUTES.includes(name) && (accepts?.(name, value) ?? true))
      shown.set(name, value);
  });
  return shown;
}

export function hasGeneration({ dialect, littleEndian }: AppleFileLayout, generation: Generation): boolean {
  return dialect.generation === generation && !littleEndian;
}

/** For AppleSingle, and for a header that may have any entries. */
export function shownInFull(file: MacFile, generation: Generation): MacMetadata {
  const { entries, dialect } = entriesInGeneration(file, generation);
  // No table may list id 0, but a carrier can hold it.
  for (const id of [0, EntryId.dataFork, CARRIER_ENTRY_IDS[generation]]) entries.delete(id);

  const realName = entries.get(EntryId.realName);
  const stored = realName && withoutPadding(realName);
  if (!stored || (stored.length > 0 && !spellsName(stored, file.name))) {
    entries.set(EntryId.realName, encodeRawName(file.name));
  }

  const attributes = generation === '2' ? showableAttributes(file) : new Map<string, Uint8Array>();
  const isMacFile = !entries.has(EntryId.prodosInfo) && ['', 'Macintosh', 'mac'].includes(dialect.home);
  const isPlaceTaken = generation === 'draft' && entries.has(EntryId.fileInfo);
  if (attributes.size > 0 || (isMacFile && !isPlaceTaken && !entries.has(EntryId.finderInfo))) {
    entries.set(EntryId.finderInfo, fitFinderInfo(entries.get(EntryId.finderInfo) ?? finderInfoOf(file)));
  }
  return { resourceFork: file.resourceFork, entries, attributes, dialect };
}

export function asStored(
  file: MacFile,
  placement: Placement,
  metadata: MacMetadata,
  wrapped: boolean,
): AsStored {
  const { name, modifiedMs } = placement;
  return { kind: file.kind, name, modifiedMs, dataFork: file.dataFork, metadata, wrapped };
}

interface MacosOptions {
  carry: boolean;
  wrapped: boolean;
  accepts?: AttributeTest;
  keptFinderInfo?: (finderInfo: Uint8Array) => Uint8Array;
}

/** What macOS itself keeps: Finder info, the resource fork and attributes, the carrier among them. */
export function macosMetadataFor(
  file: MacFile,
  placement: Placement,
  { carry, wrapped, accepts, keptFinderInfo }: MacosOptions,
): { metadata: MacMetadata; readsBackAs: MacFile } {
  const whole = finderInfoOf(file);
  const kept = whole && (keptFinderInfo?.(whole) ?? whole);
  const entries = new Map<number, Uint8Array>();
  if (kept && !isAllZero(kept)) entries.set(EntryId.finderInfo, kept);
  const attributes = showableAttributes(file, accepts);
  const metadata: MacMetadata = { resourceFork: file.resourceFork, entries, attributes, dialect: VERSION_2 };
  const stored = asStored(file, placement, metadata, wrapped);
  const { carrier, readsBackAs } = pack(file, stored, { carry, bareData: true });
  if (carrier) metadata.attributes.set(CARRIER_ATTRIBUTE, carrier);
  return { metadata, readsBackAs };
}
