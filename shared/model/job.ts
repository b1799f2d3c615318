import type { Appraisal, UsefulGroup } from '../survey/classes';
import type { CopyCounts, NoCopyCounts, NoCopyReason } from './copy-counts';
import type { Failure } from './errors';
import type { FinderEdit } from './finder-edit';
import type { ConvertOptions, Storage, Target } from './options';

export type Destination = { mode: 'beside' } | { mode: 'folder'; path: string } | { mode: 'replace' };

export type JobOrigin = 'command' | 'window' | 'tray' | 'watch';

/** What the window, the tray, watch folders and the command line all hand to the engine. */
export interface JobRequest {
  /** Absolute. Bytes that are not UTF-8 are escaped as `decodeRawName` does. */
  paths: string[];
  destination: Destination;
  options: ConvertOptions;
  origin: JobOrigin;
  /** Plan only: items come back as `planned`, and nothing is written. */
  dryRun?: boolean;
  /** Put a folder's contents, not the folder itself, into the destination. */
  mirror?: boolean;
  /**
   * Take only the items that one of these paths is a part of. A folder listed here brings its own
   * metadata, not its contents. Folders that lead to none of them are not read.
   */
  only?: string[];
  /** Leave out the items with these sources. A folder listed here is left out with its contents. */
  except?: string[];
  /**
   * Earlier outputs by the path of any part of their source. Their names count as free for that item, and
   * they move to the kept originals as its new output is committed.
   */
  supersede?: Record<string, string[]>;
  /** Add the SHA-256 of both forks to each result. */
  checksums?: boolean;
  /** Nobody will read a result's `appraisal` or `unopened`, which take a seventh of a conversion's time. */
  skipsSurvey?: boolean;
  /** The id of a kind in job-kinds.ts. The default is `convert`. */
  action?: 'convert' | 'clean' | (string & {});
  /** What a `set` changes. */
  edit?: FinderEdit;
  /** A clean also removes `.DS_Store` files. */
  dsStore?: boolean;
  /** A clean also removes the useful headers that hold only these groups. `allowLoss` stands for all. */
  groups?: UsefulGroup[];
  /** A clean also removes the folders that a Mac makes at the top of a disk. */
  litter?: boolean;
  /** A clean also takes headers out of zips. */
  inArchives?: boolean;
  /** The device that each of these folders must stay on. If a disk goes away, the job is cancelled. */
  devices?: Record<string, number>;
}

export type NoticeCode =
  /** The name on disk differs from the file's own name. */
  | 'renamed'
  /** Some metadata did not fit native attributes and is in a `._` file. */
  | 'fallback'
  /** Something is not in the output. */
  | 'loss'
  /** Two copies of the metadata disagree. */
  | 'conflict'
  /** A header with no data file. */
  | 'orphan'
  /** Only the readable part of a damaged file was taken. */
  | 'salvaged'
  /** Mac metadata that was seen and not read. */
  | 'unread'
  /** A cloud placeholder, whose content was not downloaded. */
  | 'not-on-disk'
  /** The output takes more room, because it cannot keep holes or hard links. */
  | 'growth'
  /** An export has no usable copy of the file as a whole. */
  | 'no-copy'
  /** One resource or other part of a file gave no usable copy. */
  | 'part-failed'
  | 'note';

export interface Notice {
  code: NoticeCode;
  message: string;
  /** The options that would deal with it. */
  remedy?: Partial<ConvertOptions>;
  /** It speaks of the whole job, so only the first item that has it reports it. */
  once?: boolean;
  /** A loss that was asked for by name, and needs no further consent. */
  wanted?: boolean;
  /** The output keeps something where its server's clients will not see it. In place, that is a `loss`. */
  unseen?: boolean;
  /** The size of a new disk's volume, and how much of it is free. */
  room?: { bytes: number; freeBytes: number };
  /** How much, for `growth`. */
  bytes?: number;
}

/** An archive that was not looked into, and shows no Mac metadata from outside. */
export interface UnopenedArchive {
  /** Such as `7z` or `zip`. */
  kind: string;
  /** The option `open` would read it. */
  canBeOpened: boolean;
}

export const ITEM_STATUSES = [
  /** Would be written: dry runs only. */
  'planned',
  /** Written, read back and found the same. */
  'converted',
  /** A plain file, link or folder, copied as it is. */
  'copied',
  /** The same result was there already, or there was nothing to do in place. */
  'unchanged',
  /** Something else has its name, and the policy is to skip. */
  'skipped',
  'failed',
  'cancelled',
] as const;
export type ItemStatus = (typeof ITEM_STATUSES)[number];

/** One line of `--json`, and one row of the window's queue. */
export interface ItemResult {
  /**
   * Identifies the item across runs: the path of its data file or folder, or of an orphan header. A member
   * of a zip or a mail is the container's path followed by the member's.
   */
  source: string;
  /** The `source` of the folder that holds it. Missing at the top. A name can hold a slash, so split no path. */
  parent?: string;
  /** Every file on disk that the item was read from. */
  inputs: string[];
  /** What was or would be written, the data file first. */
  outputs: string[];
  kind: 'file' | 'folder' | 'link';
  /** The file's own name, which a file system's rules may have changed. */
  name: string;
  from: Storage;
  to: Target;
  status: ItemStatus;
  notices: Notice[];
  error?: Failure;
  /** The error is the source's own, and not the destination's. */
  unreadable?: boolean;
  /** What it adds to the tally's `bytes`, where that is not the size of its forks. */
  bytes?: number;
  dataBytes: number;
  resourceBytes: number;
  fileType?: string;
  creator?: string;
  checksums?: { data: string; resource: string };
  /** What its metadata is worth. Missing for a plain file. */
  appraisal?: Appraisal;
  /** In place of `appraisal`, with `skipsSurvey`. */
  unappraised?: boolean;
  unopened?: UnopenedArchive;
  /** How much more room it takes, because the output cannot keep its holes or hard links. */
  growthBytes?: number;
  /** In an export: what its `outputs` are. A text and its styled page count as one. */
  copies?: CopyCounts;
  /** In an export: why the file as a whole has no usable copy. */
  noCopy?: NoCopyReason;
}

export type JobEvent =
  /** Another job is at work in the same folders; this one starts when that ends. */
  | { type: 'waiting' }
  /** Batches that a crash had cut short were put in order first. */
  | { type: 'recovered'; batches: number }
  | { type: 'scanning'; found: number }
  /** The scan is over. In a large job, the results that needed no writing have begun to arrive before it. */
  | { type: 'planned'; items: number; bytes: number }
  /** Sent a few times a second while one large item is at work. */
  | { type: 'progress'; source: string; fraction: number }
  /** Every item is in exactly one of these. */
  | { type: 'items'; results: ItemResult[] };

/** A link counts as a file. The Mac files are among the files. */
export interface ItemCounts {
  files: number;
  macFiles: number;
  folders: number;
}

/** The sum of some results. job-tally.ts adds them up. */
export interface JobTally {
  total: number;
  counts: Record<ItemStatus, number>;
  /** Of what was written. */
  bytes: number;
  /** How many `unread` notices the items have. */
  unread: number;
  /** How many of the items with an output have an `unseen` notice. */
  unseen: number;
  growthBytes: number;
  /** How many of the failed items could not be read. */
  unreadable: number;
  /** How many of the failed items were refused because they would lose something. Missing at 0. */
  refused?: number;
  found: ItemCounts;
  /** Or, in a dry run, to be written. */
  written: ItemCounts;
  /** How many of the items with an output have a notice of each code. A loss that was asked for is left out. */
  withNotice: Partial<Record<NoticeCode, number>>;
  /** In an export: the copies of the items with an output, whichever run wrote them. */
  copies?: CopyCounts;
  /** In an export: how many files have no usable copy, for each reason. */
  noCopy?: NoCopyCounts;
}

/** A job's summary has its whole tally, less `unseen` and `growthBytes` where they are 0. */
export interface JobSummary extends Partial<JobTally> {
  /** The history entry, when anything was written. */
  batch?: string;
  total: number;
  counts: Record<ItemStatus, number>;
  bytes: number;
  seconds: number;
  cancelled: boolean;
  /** With the option `bag`, once the bag is complete. */
  bag?: BagSummary;
}

export interface BagSummary {
  path: string;
  /** Of the whole payload, with what earlier jobs put there. */
  files: number;
  bytes: number;
  /** Paths that some BagIt programs misread: with a line break, a percent sign, a final space, or not UTF-8. */
  oddNames: number;
  /** Items that its manifest records as damaged or unreadable. */
  unreadable: number;
}

export interface JobHandle {
  pause(): void;
  resume(): void;
  /** The item at work is rolled back, and the rest come back as `cancelled`. */
  cancel(): void;
  /** Rejects only when the job as a whole cannot run, as with an unwritable history folder. */
  done: Promise<JobSummary>;
}

/** A dry run that keeps its plan. Call `run` or `discard`, once. */
export interface PlanHandle extends JobHandle {
  /**
   * Carries out the plan, once it is complete. Only what has changed since, on disk or through `changes`, is
   * read and decided again.
   */
  run(changes: Partial<JobRequest>, onEvent: (event: JobEvent) => void): JobHandle;
  /** Also cancels a dry run that is still going. */
  discard(): void;
}
