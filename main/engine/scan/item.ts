import type { Stats } from 'node:fs';
import type { Damage, Failure } from '../../../shared/model/errors';
import type { ItemResult, Notice, UnopenedArchive } from '../../../shared/model/job';
import type { Storage } from '../../../shared/model/options';
import type { Appraisal } from '../../../shared/survey/classes';
import type { Location } from '../../stores/store';
import type { Fingerprint } from './fingerprint';
import type { PlainFile } from './plain-files';

/** What one look at an item tells: enough to name it and to list it. Plain data. */
export interface Facts {
  name: string;
  from: Storage;
  plain: boolean;
  dataBytes: number;
  resourceBytes: number;
  /** An upper bound on the room that it would take as attributes. */
  attributeBytes: number;
  fileType?: string;
  creator?: string;
  isText?: boolean;
  /** It is stored as the target wants already. */
  inForm?: boolean;
  salvaged?: boolean;
  /** Its only file turned out to be a header. */
  isHeader?: boolean;
  /** Its data fork starts as a header does. */
  startsAsHeader?: boolean;
  /** Its data is a container, or goes by a name that was not tried. */
  mayBeContainer?: boolean;
  /** It is a header with no file and no fork, and stays a header. */
  isStale?: boolean;
  /** It has Mac metadata that was not read, so it must stay as it is. */
  unread?: boolean;
  /** Its content is in a cloud, and was not read. */
  notOnDisk?: boolean;
  /** Set when its main file has other names too. */
  inode?: { key: string; names: number; bytes: number };
  /** Attributes that take privileges to write. */
  privileged?: string[];
  /** For a kind of job that makes new files: their names, and what it adds to the item's result. */
  newFiles?: { name: string; folder?: string }[];
  details?: Partial<ItemResult>;
  appraisal?: Appraisal;
  unappraised?: boolean;
  unopened?: UnopenedArchive;
  /** For a comparison or a manifest, which ask for it in place of the other facts. */
  fingerprint?: Fingerprint;
  /** The version of its files that these facts are about, for a plan that is kept. */
  version?: string;
  notices?: Notice[];
  error?: Failure;
}

/** For an item that has not been read. */
export function blankFacts(name: string, error?: Failure): Facts {
  const facts: Facts = {
    name,
    from: 'plain',
    plain: true,
    dataBytes: 0,
    resourceBytes: 0,
    attributeBytes: 0,
  };
  if (error) facts.error = error;
  return facts;
}

const CARRIER_ALLOWANCE = 1024;

/** The room that a carrier may take, with this name in it. */
export const carrierBytes = (name: string): number => 3 * name.length + CARRIER_ALLOWANCE;

export function factsOfBareFile(name: string, dataBytes: number): Facts {
  const attributeBytes = carrierBytes(name);
  return { name, from: 'plain', plain: true, dataBytes, resourceBytes: 0, attributeBytes };
}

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

/** The item's files, without the sidecars that it shares with other files. */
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
