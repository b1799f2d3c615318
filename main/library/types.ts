// What the library's callers see. docs/library.md explains it, and all of it is promised for good.
import type { FileDescription } from '../../shared/details/description';
import type { Failure } from '../../shared/model/errors';
import type { FinderEdit } from '../../shared/model/finder-edit';
import type { ItemResult, JobSummary, Notice } from '../../shared/model/job';
import type { ConvertOptions as EngineOptions, ReadingChoices } from '../../shared/model/options';
import type { UsefulGroup } from '../../shared/survey/classes';
import type { CleanResult } from '../../shared/survey/cleaning';
import type { DescribedItem } from '../engine/describe-paths';
import type { Wanted } from '../engine/extract';

export interface Abortable {
  signal?: AbortSignal;
}

export interface ReadOptions
  extends Abortable, ReadingChoices, Partial<Pick<EngineOptions, 'encoding' | 'unpack'>> {}

export interface ConvertOptions extends Abortable, Partial<Omit<EngineOptions, 'resources'>> {
  to: EngineOptions['to'];
  /** The folder for the results. With neither this nor `replace`, each goes beside its source. */
  out?: string;
  replace?: boolean;
  dryRun?: boolean;
  checksums?: boolean;
}

export interface ExportOptions
  extends
    ReadOptions,
    Partial<Pick<EngineOptions, 'names' | 'onConflict' | 'folderName' | 'salvage' | 'resources'>> {
  /** The folder for the copies. */
  out: string;
  dryRun?: boolean;
}

export interface CleanOptions
  extends Abortable, Partial<Pick<EngineOptions, 'encoding' | 'exclude' | 'jobs' | 'allowLoss'>> {
  dsStore?: boolean;
  litter?: boolean;
  inZips?: boolean;
  groups?: UsefulGroup[];
  dryRun?: boolean;
}

export interface SetOptions
  extends Abortable, FinderEdit, Partial<Pick<EngineOptions, 'encoding' | 'exclude' | 'jobs'>> {
  dryRun?: boolean;
}

/** While the scan lasts, `total` is the number found so far. `waiting`: another job is at work in its folders. */
export interface Progress {
  type: 'progress';
  step: 'waiting' | 'scanning' | 'converting';
  done: number;
  total: number;
  fraction: number;
}

export type ConvertEvent = Progress | ({ type: 'item' } & ItemResult);
export type CleanEvent = Progress | ({ type: 'item' } & CleanResult);
export type SurveyEvent = { type: 'item' } & DescribedItem;
export type InspectEvent =
  ({ type: 'file' } & FileDescription) | { type: 'failure'; source: string; error: Failure };

export interface InspectSummary {
  files: number;
  damaged: number;
  failed: number;
}

export interface CompareResult {
  same: boolean;
  compared: number;
  differences: { first?: string; second?: string; reasons: string[]; unsure?: boolean }[];
  /** Each `unread` notice once, with the first file that has it and how many do. */
  notices?: (Notice & { source: string; count: number })[];
}

export interface ManifestOptions extends ReadOptions {
  /** A new file to write to. */
  out: string;
}

export interface ManifestResult extends Pick<CompareResult, 'notices'> {
  files: number;
  folders: number;
  bytes: number;
  /** The items that were damaged or could not be read. They never verify. */
  problems: { source: string; message: string }[];
}

export type ExtractOptions = Omit<ReadOptions, 'exclude'> &
  Wanted & {
    /** A new file to write to. Without it, the result has the bytes. */
    out?: string;
    salvage?: boolean;
  };

export interface ExtractResult {
  source: string;
  /** How many. */
  bytes: number;
  content?: Uint8Array;
  notices: Notice[];
}

/**
 * Work that has begun. Iterate it for its events, once, and await it for its summary. Leaving the loop early
 * cancels it. Its unread events are kept for as long as anything refers to it.
 */
export interface Job<Event, Summary>
  extends AsyncIterable<Event>, Pick<Promise<Summary>, 'then' | 'catch' | 'finally'> {}

export type { JobSummary };
