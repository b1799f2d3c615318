import type { Stats } from 'node:fs';
import type { Damage, Failure } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import type { Storage } from '../../../shared/model/options';
import type { Facts } from './facts';
import type { Location } from '../../stores/store';
import type { PlainFile } from './plain-files';

/** A container that has been opened. Its members' content lies in a spool until the job ends. */
export interface OpenedContainer {
  path: string;
  from: Storage;
  /** As it was before it was opened. */
  stats: Stats;
  /** Some of its members were left out of the job. */
  partial: boolean;
  /** It has text or metadata of its own, which its members do not bring along. */
  holdsMore: boolean;
  headers: string[];
  /** It holds more than its files, so it is never removed. */
  stays?: boolean;
  version?: string;
}

/** One Mac file, folder or link that a scan found. */
export interface Item {
  source: string;
  kind: 'file' | 'folder' | 'link';
  location: Location;
  children?: Item[];
  /** The source of the folder whose child it is. A scan in batches sets it. */
  parent?: string;
  /** It cannot be converted, and the scan knows why. */
  error?: Failure;
  notices?: Notice[];
  /** Faults that its container found in it. */
  damage?: Damage[];
  container?: OpenedContainer;
  /** A header for which no data file was found. */
  orphan?: boolean;
  /** It is the top folder of a disk's volume. `imageName` is for a volume that has its image to itself. */
  volume?: { imageName?: string };
  /** For folders. */
  mode?: number;
  /** A folder that only leads to the items asked for. It gets no result of its own. */
  passing?: boolean;
  /** Set while a folder is still to be listed. Until then its `children` are empty. */
  list?: () => Promise<Item[] | undefined>;
  /** Files in a folder that need nothing but a result, and are not among its `children`. */
  plainFiles?: PlainFile[];
  /** The names in a folder, until it is planned, if the job takes all of them and has no sidecars elsewhere. */
  listed?: string[];
  /** A folder with sidecar folders in it, which a conversion in place may empty. */
  hasSidecarFolders?: boolean;
  /** It lies in a sidecar folder, where no server respells a name. */
  keepsName?: boolean;
  /** Once it has been described. */
  facts?: Facts;
  /** What the plan has to say of it: what its new name would break, or how much it grows. */
  planNotices?: Notice[];
}

/** The items of one folder that were named, or with `mirrored` all its contents. */
export interface RootGroup {
  folder: string;
  items: Item[];
  mirrored: boolean;
}

/** For a file on disk that has no other part. */
export function loneItem({ source, name }: { source: string; name: string }): Item {
  return {
    source,
    kind: 'file',
    location: { kind: 'file', path: source, name, headers: [] },
    facts: undefined,
  };
}

export function partsOf({ path, headers, attributeFiles }: Location): string[] {
  const parts = path === undefined ? [] : [path];
  for (const header of headers) parts.push(header.path);
  for (const file of attributeFiles ?? []) parts.push(file.path);
  return parts;
}

/** Less the sidecars that it shares with other files. */
export function ownPartsOf(location: Location): string[] {
  const { attributeFiles } = location;
  return partsOf(
    attributeFiles
      ? { ...location, attributeFiles: attributeFiles.filter(({ sharedBy }) => !sharedBy) }
      : location,
  );
}

export function inputsOf(item: Item): string[] {
  return item.container ? [item.container.path] : partsOf(item.location);
}

/** Each folder before its contents. */
export function flatten(items: readonly Item[], into: Item[] = []): Item[] {
  for (const item of items) {
    into.push(item);
    if (item.children) flatten(item.children, into);
  }
  return into;
}
