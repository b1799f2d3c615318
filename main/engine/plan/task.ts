import type { CopyKind } from '../../../shared/model/copy-counts';
import type { Failure } from '../../../shared/model/errors';
import type { ItemResult, ItemStatus, Notice } from '../../../shared/model/job';
import type { ConvertOptions } from '../../../shared/model/options';
import type { NameChoice } from '../../../shared/naming/types';
import type { Volume } from '../../platform/platform';
import type { ArchiveSink, MemberOutline } from '../../stores/sink';
import type { Location } from '../../stores/store';
import type { BatchGain } from '../commit/committer';
import type { CommitFolder } from '../commit/item-transaction';
import type { Item } from '../scan/item';

/** Shared by all the tasks that write there. */
export interface OutputFolder extends CommitFolder {
  /** Its listing showed no name that a sidecar could have, so none needs looking for. */
  lacksSidecars?: boolean;
}

/** A folder being filled, and how. */
export interface Site {
  folder: OutputFolder;
  /** Set for a folder inside an archive. */
  sink?: ArchiveSink;
  /** It does not exist yet. */
  fresh: boolean;
  volume: Volume;
  /** Its items are the ones that the user named. */
  named: boolean;
  /** The folder that its items come from. */
  origin?: string;
  /** Its items lie in a folder that is a container, or is in one. */
  inContainer?: boolean;
  /** All the names in it, where the scan has them and every sidecar among them is the job's own. */
  listed?: string[];
  /** What is in it, once `namesAt` has been asked. */
  names?: { inFolder: Set<string>; inHeaderTree: string[] };
}

/** One item's work, as a thread gets it. */
export interface Task {
  source: string;
  kind: 'file' | 'folder' | 'link';
  location: Location;
  folder: OutputFolder;
  choice: NameChoice;
  /** The names that it would rather have had, best first. Existing files have them. */
  occupied?: NameChoice[];
  /**
   * By occupied name: the sidecars of the file there. It `isFixed` if some are shared or unread, and cannot go. Those
   * that are `spared` are left to another item, as a link's header is an item of its own.
   */
  occupants?: Map<string, { sidecars: string[]; isFixed: boolean; spared: string[] }>;
  onConflict?: ConvertOptions['onConflict'];
  /** The source goes once the output is safe. */
  replaces?: boolean;
  /** The container that it comes from, which must outlast an undo of it. */
  container?: string;
  /** Its source, or its container, is to go, so the output is flushed and a loss needs consent. */
  final?: boolean;
  /** The source was damaged when it was planned, and the user knows. */
  salvaged?: boolean;
  /** Reading it has lost something already, as when a zip records more than a file can have. */
  isLossy?: boolean;
  superseded?: string[];
  /** Replaces the file's own name, as for the "Photos (AppleDouble)" that is made beside "Photos". */
  newName?: string;
  /** The folder that is its output is made by this job. */
  isNewFolder?: boolean;
  /** Its main file has other names. `leftBehind`: some of them are not converted with it. */
  hardLink?: { key: string; leftBehind: boolean };
  /** For a link in a container: it leads to a folder there, which Windows has to be told. */
  linksToFolder?: boolean;
  isNamedAfterImage?: boolean;
  /** For a kind of job that makes new files: the names of each, in place of `choice` and `occupied`. */
  newNames?: Pick<Task, 'choice' | 'occupied'>[];
  /** For one of those files. */
  countsAs?: CopyKind;
  /** Its place in an archive. `mode` is a folder's. */
  member?: MemberOutline & { mode?: number };
  /** The identical result that a dry run found for it. */
  sighting?: Sighting;
}

/** The files of an identical result, and the version that they and their source had when they were compared. */
export interface Sighting {
  paths: string[];
  version: string;
}

export interface Planned {
  item: Item;
  task: Task;
  /** The style of the header that it gets. */
  header?: string;
}

export interface Ended {
  item: Item;
  outcome: Outcome;
}

export interface Outcome {
  status: ItemStatus;
  outputs: string[];
  notices?: Notice[];
  error?: Failure;
  checksums?: ItemResult['checksums'];
  /** Of the new files that were made of it. */
  details?: Pick<ItemResult, 'copies' | 'bytes'>;
  /** From a dry run whose plan is kept. */
  sighting?: Sighting;
}

export interface ChunkResult extends BatchGain {
  outcomes: Outcome[];
}

/** Whether its own files go. In place, a folder that only a header tree knows of is made anew, but its header goes. */
export const takesOwnFiles = ({ replaces, final, kind, container }: Task): boolean =>
  replaces === true || (final === true && kind === 'folder' && !container);

export const SKIPPED: Outcome = { status: 'skipped', outputs: [] };
export const CANCELLED: Outcome = { status: 'cancelled', outputs: [] };

export function failed(error: Failure, notices?: Notice[]): Outcome {
  return error.code === 'cancelled' ? CANCELLED : { status: 'failed', outputs: [], error, notices };
}

export function skipped({ name }: NameChoice): Outcome {
  const message = `"${name}" is there already, with other content.`;
  return { status: 'skipped', outputs: [], notices: [{ code: 'note', message }] };
}
