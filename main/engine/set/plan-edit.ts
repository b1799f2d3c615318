// Which files and attributes of one item an edit changes, and how.
import { basename, dirname } from 'node:path';
import {
  type ByteRange,
  isAllZero,
  joinBytes,
  rangeOf,
  readBytes,
  sameBytes,
} from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { fileInfoOf, finderInfoOf } from '../../../shared/model/file-info';
import type { Edited } from '../../../shared/model/finder-edit';
import { fitFinderInfo } from '../../../shared/model/finder-info';
import { emptyMetadata, EntryId, FINDER_INFO_ATTRIBUTE, type MacFile } from '../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../shared/model/options';
import { statIfPresent } from '../../platform/files';
import type { Volume } from '../../platform/platform';
import { type Holder, patchedContent, patchesFor, type Patching } from '../../stores/finder-patches';
import { formatOf } from '../../stores/formats';
import { nativeStore } from '../../stores/native';
import type { Part, Stored } from '../../stores/read';
import type { Companion, FileLayout, Location } from '../../stores/store';
import { childPath } from '../paths';
import { partsOf } from '../scan/item';
import { predictOverflow } from '../volumes';

export type FileHolder = Holder & { place: Part };

const isChanged = ({ patches, addedFinderInfo }: Holder): boolean =>
  patches.length > 0 || addedFinderInfo !== undefined;

export interface EditPlan {
  change: Edited;
  /** The file as it is to read back, but for its Finder info. */
  wanted: MacFile;
  /** The files that are written again, with their patches. */
  rewritten: FileHolder[];
  /** All of the main file's attributes, if any changes. */
  attributes?: Map<string, ByteRange>;
  /** Sidecars that it did not have, each with its whole path. */
  added: Companion[];
}

export const folderOf = (location: Location): string => dirname(partsOf(location)[0] ?? '');

function changesNothing(file: MacFile, { finderInfo, prodos }: Edited): boolean {
  const now = fileInfoOf(file).prodos;
  const keepsType = !prodos || (prodos.fileType === now?.fileType && prodos.auxType === now.auxType);
  return keepsType && sameBytes(finderInfo, fitFinderInfo(finderInfoOf(file)));
}

/** How the file's own form would keep this Finder info alone. A form that Twofork only reads gets native attributes. */
async function layoutOfFinderInfo(
  stored: Stored,
  location: Location,
  finderInfo: Uint8Array,
  given: ConvertOptions,
): Promise<FileLayout> {
  const { target } = formatOf(stored.from) ?? {};
  const options = target?.adapt?.(given, [folderOf(location)], false)?.options ?? given;
  const store = (await target?.load(options))?.others ?? nativeStore;
  const bare = {
    ...stored.file,
    ...emptyMetadata(),
    entries: new Map([[EntryId.finderInfo, finderInfo]]),
    plain: false,
  };
  return store.lay(bare, { name: location.name, modifiedMs: bare.modifiedMs }, { ...options, carry: false });
}

function patchedAttributes({ attributes }: Stored, holders: Holder[]): Map<string, ByteRange> | undefined {
  let changed: Map<string, ByteRange> | undefined;
  for (const holder of holders) {
    const { place } = holder;
    if (typeof place !== 'string' || !isChanged(holder)) continue;
    const value = joinBytes(patchedContent(holder).map((range) => readBytes(range)));
    changed ??= new Map(attributes);
    // macOS takes blank Finder info for none, and would not give it back.
    if (place === FINDER_INFO_ATTRIBUTE && isAllZero(value)) changed.delete(place);
    else changed.set(place, rangeOf(value));
  }
  return changed;
}

/** An empty file in a header's place holds nothing, and makes way. */
function placed(companion: Companion, folder: string, { headers }: Location): Companion {
  const path = companion.path.split('/').reduce(childPath, folder);
  if (statIfPresent(path) && !headers.some((header) => header.empty && header.path === path))
    throw new TwoforkError(
      'in-the-way',
      `Another file has the name "${basename(path)}", which its header needs.`,
      'Rename that file.',
    );
  return { ...companion, path };
}

type Additions = Pick<FileLayout, 'attributes' | 'companions'>;

/** Makes room for Finder info that the file has never had. It may give one of the holders a new entry instead. */
function roomFor(
  finderInfo: Uint8Array,
  layout: FileLayout,
  { holders, current }: Patching,
  takesAttributes: boolean,
): Additions {
  const tables = holders.filter((holder) => holder.layout && holder.finderInfoAt === undefined);
  const inAttribute = tables.find(({ place }) => typeof place === 'string');
  const { attributes = new Map(), companions } = layout;
  if (takesAttributes && !inAttribute) return { attributes, companions: [] };
  const table = inAttribute ?? (current.length === 0 ? tables[0] : undefined);
  if (table) table.addedFinderInfo = finderInfo;
  if (table || current.length > 0) return { companions: [] };
  return { companions: attributes.size > 0 ? (layout.overflow?.(attributes) ?? []) : companions };
}

/** Undefined when the file is as the edit wants it. */
export async function planEdit(
  stored: Stored,
  location: Location,
  change: Edited,
  options: ConvertOptions,
  volume: Volume,
): Promise<EditPlan | undefined> {
  if (changesNothing(stored.file, change)) return undefined;
  const { finderInfo } = change;
  const patching = patchesFor(stored, location, change);
  const { holders, current, wanted } = patching;

  // Blank room in a header is not enough where the file's form keeps Finder info in an attribute.
  const hadAny = stored.file.entries.has(EntryId.finderInfo);
  const hasRoom = current.some(({ place }) => hadAny || typeof place === 'string');
  // A ProDOS type stands for its codes, so an edit of that alone needs no Finder info.
  const isImplied = sameBytes(finderInfo, fitFinderInfo(finderInfoOf(wanted)));
  let added: Additions = { companions: [] };
  if (!hasRoom && !isImplied) {
    const layout = await layoutOfFinderInfo(stored, location, finderInfo, options);
    const isOwnForm = formatOf(stored.from)?.target !== undefined || !holders.some((holder) => holder.layout);
    const fits = location.path !== undefined && predictOverflow(layout.attributes, volume).size === 0;
    added = roomFor(finderInfo, layout, patching, Boolean(layout.attributes?.size) && isOwnForm && fits);
  }

  const patched = patchedAttributes(stored, holders);
  return {
    change,
    wanted,
    rewritten: holders.filter(
      (holder): holder is FileHolder => typeof holder.place !== 'string' && isChanged(holder),
    ),
    attributes: added.attributes
      ? new Map([...(patched ?? stored.attributes), ...added.attributes])
      : patched,
    added: added.companions.map((companion) => placed(companion, folderOf(location), location)),
  };
}
