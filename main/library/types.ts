// What the library's callers see. docs/library.md explains it, and all of it is promised for good.
import type { FileDescription } from '../../shared/details/description';
import type { Failure } from '../../shared/model/errors';
import type { ItemResult, JobSummary } from '../../shared/model/job';
import type { ConvertOptions as EngineOptions, ReadingChoices } from '../../shared/model/options';
import type { CleanResult } from '../../shared/survey/cleaning';
import type { DescribedItem } from '../engine/describe-paths';

export interface Abortable {
  signal?: AbortSignal;
}

export interface ReadOptions
  extends Abortable, ReadingChoices, Partial<Pick<EngineOptions, 'encoding' | 'unpack'>> {}

export interface ConvertOptions extends Abortable, Partial<EngineOptions> {
  to: EngineOptions['to'];
  /** The folder for the results. With neither this nor `replace`, each goes beside its source. */
  out?: string;
  replace?: boolean;
  dryRun?: boolean;
  checksums?: boolean;
}

export interface CleanOptions extends Abortable, Partial<Pick<EngineOptions, 'encoding' | 'allowLoss'>> {
  dsStore?: boolean;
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
}

/**
 * Work that has begun. Iterate it for its events, once, and await it for its summary. Leaving the loop early
 * cancels it. Its unread events are kept for as long as anything refers to it.
 */
export interface Job<Event, Summary>
  extends AsyncIterable<Event>, Pick<Promise<Summary>, 'then' | 'catch' | 'finally'> {}

export type { JobSummary };
