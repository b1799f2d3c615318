import * as v from 'valibot';
import type { Change, ComparisonCounts } from '../model/comparison-text';
import type { NameFacts } from '../details/name-table';
import type { Failure } from '../model/errors';
import type { UndoResult } from '../model/history';
import type { BagSummary, Destination, ItemResult, JobTally, Notice } from '../model/job';
import type { ConvertOptions, Target } from '../model/options';
import { REPORT_FORMATS } from '../model/report-formats';
import { PURPOSE_IDS } from '../purposes/purposes';
import type { CleanTally } from '../survey/cleaning';
import type { Survey } from '../survey/tally';
import { request } from './channel';
import { historyRequests } from './history-channels';
import { absolutePathSchema, optionsSchema, cleanChoices } from './job-schemas';
import { listFilterSchema, ROW_FILTERS, type RowFilter } from './list-filters';

export { ROW_FILTERS, type RowFilter };

export interface FolderTotals {
  files: number;
  macFiles: number;
  problems: number;
  bytes: number;
}

/** What a folder's line shows, besides its row. */
export interface FolderLine {
  /** Undefined when it holds nothing that the list would show. */
  isOpen: boolean | undefined;
  /** The job reported nothing for the folder itself. */
  isImplied: boolean;
  /** It is shown only for what it holds. */
  isContext: boolean;
  totals: FolderTotals;
}

export interface QueueRow {
  /** Stays the same for as long as the item is in the queue. */
  id: number;
  /** Changes whenever `result` does. */
  revision: number;
  /** The added path that the item was found under. */
  root: string;
  /** `planned` rows show a dry run, `queued` ones await their turn, and `settled` ones show what happened. */
  stage: 'planned' | 'queued' | 'settled';
  /** How far a large item is, while it is at work. */
  fraction?: number;
  result: ItemResult;
  /** Its batch put the result in the place of the original. */
  wasInPlace?: boolean;
  /** In a page: how many folders lie above it. */
  depth?: number;
  folder?: FolderLine;
}

export interface BatchProgress {
  done: number;
  /** While the scan lasts, the number found so far. */
  total: number;
  fraction: number;
  secondsLeft?: number;
  /** `waiting`: another job is at work in the same folders. */
  step: 'waiting' | 'scanning' | 'converting';
}

export type QueuePhase =
  | 'idle'
  | 'planning'
  | 'converting'
  | 'paused'
  | 'cancelling'
  | 'undoing'
  | 'changing'
  | 'recording'
  | 'verifying';

export type QueueAction =
  'convert' | 'pause' | 'cancel' | 'retry' | 'again' | 'undo' | 'edit' | 'find' | 'export';

export interface QueueStatus {
  phase: QueuePhase;
  counts: Record<RowFilter, number>;
  /** Files that the plan's scan has come across so far. */
  found: number;
  progress?: BatchProgress;
  /** Paths added while a batch runs; they are listed when it ends. */
  deferred: number;
  /** The paths of a batch that was cut short the last time the app ran. */
  interrupted?: string[];
  can: Record<QueueAction, boolean>;
}

/** How many rows pass the filters that no tally has a count for. */
export interface ListFigures {
  /** Mac files, and whatever has a problem or a notice. */
  notable: number;
  /** The other files, which the list leaves out at first. */
  hiddenFiles: number;
  loss: number;
  unfinished: number;
  /** Planned Mac files that have the target's form already. */
  inTargetForm: number;
  /** Planned files whose result is already there, from an earlier run. */
  doneBefore: number;
}

/** Options that would read what was left unread. */
export interface Remedy {
  options: Partial<ConvertOptions>;
  count: number;
  /** The first such item, and its notice. */
  name: string;
  message: string;
}

/** A bag, or a manifest with its folder, and how far verifying it has come. */
export interface Proof {
  path: string;
  isBag: boolean;
  /** Missing for a bag, and for a manifest until its folder is known. */
  folder?: string;
  /** Its `changes` are the first of the differences. */
  result?: ComparisonCounts & { changes: Change[]; bag?: { files: number; hasManifest: boolean } };
  error?: Failure;
}

/** A disk image that the list makes. */
export interface NewDisk extends NonNullable<Notice['room']> {
  path: string;
}

/** How the latest batch went. */
export interface Ending {
  tally: JobTally;
  cancelled: boolean;
  canUndo: boolean;
  /** Only after a clean. */
  removed?: CleanTally['removed'];
  isInPlace: boolean;
  to: Target;
  /** Why the destination refused the items that failed, when they all have one cause. */
  cause?: Failure;
  /** The result, or the folder that holds all of it. */
  place: string | undefined;
  bag?: BagSummary;
  /** The manifests that were saved before a replace, each verified after it. */
  proofs?: Proof[];
}

const cleaningSchema = v.object({ useful: v.boolean(), dsStore: v.boolean(), ...cleanChoices });
export type Cleaning = v.InferOutput<typeof cleaningSchema>;

/** Choices that hold for one list, and are not remembered. */
export interface ListChoices {
  /** The user has picked a purpose or a format. Until then, the overview's suggestion leads. */
  hasChosen?: boolean;
  /** The kind of job. The default is to convert. */
  action?: string;
  /** What a clean removes beyond housekeeping. */
  cleaning?: Cleaning;
  /** Remedies that the user has taken. They go over the saved options. */
  extraOptions: Partial<ConvertOptions>;
}

/** All that the Convert screen shows, but for the rows. */
export interface ListStatus extends QueueStatus, ListChoices {
  /** The first few of the paths that were added, and how many there are. */
  added: { paths: string[]; count: number };
  /** What the list's job is given, after the purpose, the kind of job and the remedies have had their say. */
  options: ConvertOptions;
  destination: Destination;
  /** Why the list as a whole could not be planned. */
  planFailure?: Failure;
  /** The bags and manifests that were dropped, until the user closes them. */
  dropped?: { proofs: Proof[]; compared: number };
  /** The fullest of the disk images, and how many there are. */
  disks?: { fullest: NewDisk; count: number };
  /** The first cause for which the destination refuses a planned item. */
  refusal?: Failure;
  /** Changes whenever the list is planned again or run. */
  revision: number;
  /** Of the rows that show a dry run, and of those that show what happened. */
  planned: JobTally;
  settled: JobTally;
  /** The kind of the interrupted batch. */
  interruptedAction?: string;
  figures: ListFigures;
  survey: Survey;
  cleanTally: CleanTally;
  remedies: Remedy[];
  ending?: Ending;
}

export interface QueuePage {
  /** How many lines the list has, under its filter and search. */
  total: number;
  start: number;
  rows: QueueRow[];
  /** Missing when that row is gone or does not pass. */
  current?: { index: number; row: QueueRow; parentIndex?: number };
}

export interface Losses {
  count: number;
  examples: string[];
}

const index = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const ids = v.array(index);
const range = { filter: listFilterSchema, search: v.string(), start: index, end: index };

/** `unfinished` is every row that failed or was cancelled. */
const rowChoice = v.union([v.picklist(['planned', 'unfinished']), ids]);
const startSchema = v.object({
  rows: rowChoice,
  salvage: v.exactOptional(v.boolean()),
  allowLoss: v.exactOptional(v.boolean()),
  /** The `revision` of the list that the user agreed to. Nothing starts if the list has changed since. */
  revision: v.exactOptional(index),
});
export type StartRequest = v.InferOutput<typeof startSchema>;

export const queueRequests = {
  'queue:status': request<ListStatus>()(v.undefined()),
  'queue:page': request<QueuePage>()(v.object({ ...range, current: v.optional(index) })),
  'queue:ids': request<number[]>()(v.object(range)),
  /** Opens or closes one folder, or without an id all. */
  'queue:set-open': request()(v.object({ isOpen: v.boolean(), id: v.optional(index) })),
  /** The other rows in this row's folder. */
  'queue:siblings': request<NameFacts[]>()(index),
  /** Which of these rows can be salvaged, and which retried. */
  'queue:mendable': request<{ salvageable: number[]; unfinished: number[] }>()(ids),
  'queue:add': request()(v.array(absolutePathSchema)),
  'queue:choose': request()(v.picklist(['files', 'folders'])),
  'queue:add-samples': request()(v.undefined()),
  'queue:remove': request()(ids),
  'queue:clear': request()(v.undefined()),
  /** Waits for the plan, as `queue:start` does. Undefined if the list or the choices changed meanwhile. */
  'queue:losses': request<(Losses & { revision: number; canRecord: boolean }) | undefined>()(rowChoice),
  'queue:start': request()(startSchema),
  /** Asks where to save a manifest of each added folder, and starts once they are saved. */
  'queue:start-with-manifest': request()(startSchema),
  /** Asks for the bag's folder. */
  'queue:choose-bag': request()(v.undefined()),
  /** Asks for the folder to verify this dropped manifest against. */
  'queue:choose-proof-folder': request()(absolutePathSchema),
  /** With true, the dropped bags join the list. */
  'queue:close-proofs': request()(v.boolean()),
  /** Each of these three also plans a finished list again. */
  'queue:purpose': request()(
    v.object({ id: v.picklist(PURPOSE_IDS), to: v.optional(optionsSchema.entries.to) }),
  ),
  /** Undefined goes back to converting. */
  'queue:cleaning': request()(v.optional(cleaningSchema)),
  'queue:extra-options': request()(v.partial(optionsSchema)),
  'queue:dismiss-ending': request()(v.undefined()),
  'queue:plan-again': request()(v.undefined()),
  'queue:pause': request()(v.boolean()),
  'queue:cancel': request()(v.undefined()),
  'queue:undo': request<UndoResult | undefined>()(v.undefined()),
  'queue:answer-interrupted': request()(v.picklist(['resume', 'discard'])),
  'queue:show-in-folder': request()(index),
  'queue:context-menu': request()(ids),
  'queue:export': request()(v.picklist(REPORT_FORMATS)),
  ...historyRequests,
};

/** What a menu asks the Convert screen to do. */
export type MenuCommand =
  | 'convert'
  | 'retry'
  | 'retry-selected'
  | 'salvage'
  | 'undo'
  | 'remove'
  | 'show-in-folder'
  | 'find'
  | 'options'
  | 'export-html'
  | 'export-csv'
  | 'export-json';

export interface QueueEvents {
  /** At most ten a second. The rows stay in the main process; a window asks for those it shows. */
  'queue:changed': ListStatus;
  'queue:command': MenuCommand;
}
