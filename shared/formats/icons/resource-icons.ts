import { readHead, rangeOf, viewOf } from '../../model/bytes';
import { finderInfoOf } from '../../model/file-info';
import { fourCharacterCode } from '../../model/finder-info';
import { EntryId, type MacFile } from '../../model/mac-file';
import { expandedIfPossible } from '../dcmp/expand';
import { decodeResourceFork } from '../resource-fork/decode';
import { findResource, isDecodable, type Resource } from '../resource-fork/resource';
import { CLASSIC_ICON_TYPES, decodeClassicIcon, decodeIconEntry, MAX_CLASSIC_BYTES } from './classic';
import { decodeIcns } from './icns';
import type { IconImage } from './icon-image';

export const CUSTOM_ICON_ID = -16455;
const MAX_BUNDLE_BYTES = 4096;
/** `ICON` and `SICN` are for dialogs and menus; their ids say nothing about a family. */
const FAMILY_TYPES = ['icns', ...CLASSIC_ICON_TYPES.filter((type) => type !== 'ICON' && type !== 'SICN')];

export function isIconType(type: string): boolean {
  return type === 'icns' || CLASSIC_ICON_TYPES.includes(type);
}

/** What one resource draws. Its mask is in the resource of the same id among `resources`. */
export function resourceIcons(stored: Resource, resources: readonly Resource[]): IconImage[] {
  const resource = expandedIfPossible(stored);
  if (!isDecodable(resource)) return [];
  if (resource.type === 'icns') return decodeIcns(resource.data);
  const image = decodeClassicIcon(resource.type, (type) => {
    const found = type === resource.type ? resource : findResource(resources, type, resource.id);
    const member = found && expandedIfPossible(found);
    return member && isDecodable(member) ? readHead(member.data, MAX_CLASSIC_BYTES) : undefined;
  });
  return image ? [image] : [];
}

/** What entry 5 or 6 draws. Entry 6 has no specified layout, and is drawn only when it is an `icns`. */
export function entryIcons(id: number, entry: Uint8Array): IconImage[] {
  if (id === EntryId.colourIcon) return decodeIcns(rangeOf(entry));
  const image = id === EntryId.icon ? decodeIconEntry(entry) : undefined;
  return image ? [image] : [];
}

export function familyIcons(resources: readonly Resource[], id: number | undefined): IconImage[] {
  return FAMILY_TYPES.flatMap((type) => {
    const resource = id === undefined ? undefined : findResource(resources, type, id);
    return resource ? resourceIcons(resource, resources) : [];
  });
}

/** A `BNDL`: a signature and its id, then for each type its pairs of local id and resource id. */
function bundleIds(bundle: Uint8Array, wanted: string): Map<number, number> {
  const view = viewOf(bundle);
  const ids = new Map<number, number>();
  for (let position = 8; position + 6 <= bundle.length;) {
    const type = fourCharacterCode(bundle, position);
    const end = Math.min(bundle.length, position + 6 + (view.getUint16(position + 4) + 1) * 4);
    for (position += 6; position + 4 <= end; position += 4) {
      if (type === wanted) ids.set(view.getInt16(position), view.getInt16(position + 2));
    }
  }
  return ids;
}

/** The icon that a program gives to its own file type: a `FREF` names a local id, the `BNDL` its icon. */
function bundleIconId(resources: readonly Resource[], fileType: string): number | undefined {
  const resource = resources.find(({ type }) => type === 'BNDL');
  if (!resource || !isDecodable(resource)) return undefined;
  const bundle = readHead(resource.data, MAX_BUNDLE_BYTES);
  const references = new Set(bundleIds(bundle, 'FREF').values());
  for (const { type, id, data } of resources) {
    if (type !== 'FREF' || !references.has(id) || data.length < 6) continue;
    const reference = readHead(data, 6);
    if (fourCharacterCode(reference, 0) === fileType) {
      return bundleIds(bundle, 'ICN#').get(viewOf(reference).getInt16(4));
    }
  }
  return undefined;
}

/** Every size of the icon that the Finder would show for this file; none when it has no icon of its own. */
export function ownIcons(file: MacFile): IconImage[] {
  const wanted = (type: string): boolean => isIconType(type) || type === 'BNDL' || type === 'FREF';
  const { resources } = decodeResourceFork(file.resourceFork, wanted);
  const finderInfo = finderInfoOf(file);
  const fileType = finderInfo ? fourCharacterCode(finderInfo, 0) : '';
  const fromEntry = (id: number): IconImage[] => {
    const entry = file.entries.get(id);
    return entry ? entryIcons(id, entry) : [];
  };
  const sources = [
    () => familyIcons(resources, CUSTOM_ICON_ID),
    () => familyIcons(resources, bundleIconId(resources, fileType)),
    () => fromEntry(EntryId.colourIcon),
    () => fromEntry(EntryId.icon),
  ];
  for (const source of sources) {
    const images = source();
    if (images.length > 0) return images;
  }
  return [];
}
