// What `twofork inspect --json` prints and the details pane shows. docs/details.md is its reference.
import type { EntryFields } from '../formats/apple-file/entry-fields';
import type { AttributeValue } from '../formats/attribute-values/decode';
import type { ResourceContent } from '../formats/resource-fork/contents';
import type { ResourceForkFormat } from '../formats/resource-fork/resource';
import type { FileDates } from '../model/dates';
import type { LABELS } from '../model/finder-info';
import type { Notice } from '../model/job';
import type { Generation } from '../model/mac-file';
import type { Storage } from '../model/options';
import type { Appraisal } from '../survey/classes';

/** Raised when a field goes or changes its meaning; a new field leaves it as it is. */
export const DESCRIPTION_VERSION = 1;

export interface Extent {
  offset: number;
  length: number;
}

export interface ForkDescription {
  length: number;
  /** Null in the window until asked for, when the forks are large. */
  sha256: string | null;
}

/** One of the files on disk that the Mac file is stored in. */
export interface PartDescription {
  path: string;
  role: 'data' | 'single' | 'header';
  length: number;
  /** The fixed header and the table of entries. 0 for a data file. */
  headerLength: number;
  /** Bytes that belong to no entry. */
  holes: Extent[];
}

export interface EntryDescription {
  id: number;
  name: string;
  /** An index into `parts`. Null, as is `offset`, when no table of entries lists it. */
  part: number | null;
  offset: number | null;
  /** As declared: a damaged file may hold less. */
  length: number;
  fields: EntryFields;
}

export interface AttributeDescription {
  name: string;
  length: number;
  value: AttributeValue;
}

export interface ResourceDescription extends Extent {
  type: string;
  id: number;
  name: string | null;
  flags: string[];
  /** For a compressed resource that could be expanded. `length` is as it is stored. */
  expandedLength?: number;
  damaged: boolean;
  content: ResourceContent | null;
}

export interface DamageDescription {
  message: string;
  path: string;
  entryId: number | null;
  /** From the start of the file at `path`. */
  offset: number | null;
  /** From the start of the resource fork, for a fault inside it. */
  forkOffset: number | null;
}

export interface FileDescription {
  source: string;
  kind: 'file' | 'folder';
  format: Storage;
  /** What people call the format. */
  formatTitle?: string;
  version: Generation | '3' | '4' | null;
  byteOrder: 'big-endian' | 'little-endian' | null;
  homeSystem: string | null;
  name: string;
  realName: string | null;
  kindDescription: string;
  fileType: string | null;
  creator: string | null;
  /** A ProDOS file's own type and auxiliary type, such as `S16` and `$DB07`. */
  prodos?: { fileType: string; auxType: string | null };
  flags: string[];
  label: (typeof LABELS)[number];
  dates: Record<keyof FileDates, string | null>;
  comment: string | null;
  dataFork: ForkDescription & { isText: boolean };
  resourceFork: ForkDescription & { format: ResourceForkFormat };
  parts: PartDescription[];
  /** The other files that hold its metadata, which have no table of entries. */
  sidecars?: string[];
  entries: EntryDescription[];
  attributes: AttributeDescription[];
  resources: ResourceDescription[];
  /** They are in the data fork, as in a `.dfont` or a bare `.rsrc`. */
  resourcesInData?: boolean;
  /** Null for a plain file. */
  appraisal?: Appraisal | null;
  notices: Notice[];
  damage: DamageDescription[];
}

/** Names a run of a file's bytes, to view, draw or save. Indexes are into the description's lists. */
export type Selection =
  | { of: 'dataFork' | 'resourceFork' }
  | { of: 'part' | 'header' | 'entry' | 'resource'; index: number }
  | { of: 'attribute'; name: string }
  | { of: 'hole'; part: number; index: number };

export interface BytePage {
  /** Of the whole selection. */
  length: number;
  bytes: Uint8Array;
  text: string;
}
