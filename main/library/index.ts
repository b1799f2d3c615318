// The library: the commands as functions. docs/library.md explains it.
import type { UndoResult } from '../../shared/model/history';
import type { Destination, JobRequest, JobSummary } from '../../shared/model/job';
import { DEFAULT_OPTIONS } from '../../shared/model/options';
import type { Survey } from '../../shared/survey/tally';
import type { ReadSettings } from '../engine/scan/scan';
import { checked, SCHEMAS } from './options';
import { Running } from './running';
import type {
  Abortable,
  CleanEvent,
  CleanOptions,
  CompareResult,
  ConvertEvent,
  ConvertOptions,
  ExportOptions,
  ExtractOptions,
  ExtractResult,
  InspectEvent,
  InspectSummary,
  Job,
  ManifestOptions,
  ManifestResult,
  ReadOptions,
  SetOptions,
  SurveyEvent,
} from './types';

export { type ErrorCode, TwoforkError } from '../../shared/model/errors';
export type { Survey, UndoResult };
export type * from './types';

const pathsOf = (paths: string | readonly string[]): string[] => checked(SCHEMAS.paths, [paths].flat());

function readingOf(options: ReadOptions): [ReadSettings, AbortSignal | undefined] {
  const { signal, ...reading } = checked(SCHEMAS.read, options);
  return [{ encoding: DEFAULT_OPTIONS.encoding, ...reading }, signal];
}

/** A file that fails is an item with an `error`. The job itself fails only when it cannot run at all. */
export function convert(
  paths: string | readonly string[],
  options: ConvertOptions,
): Job<ConvertEvent, JobSummary> {
  const { out, replace, dryRun, checksums, signal, ...chosen } = checked(SCHEMAS.convert, options);
  const destination: Destination =
    out === undefined ? { mode: replace ? 'replace' : 'beside' } : { mode: 'folder', path: out };
  const request: JobRequest = {
    paths: pathsOf(paths),
    destination,
    options: { ...DEFAULT_OPTIONS, ...chosen },
    origin: 'command',
    dryRun,
    checksums,
  };
  return new Running('job', [request], signal);
}

/** Makes copies that today's programs open. `export` itself is a reserved word. */
export function exportCopies(
  paths: string | readonly string[],
  options: ExportOptions,
): Job<ConvertEvent, JobSummary> {
  const { out, dryRun, signal, ...chosen } = checked(SCHEMAS.export, options);
  const request: JobRequest = {
    action: 'export',
    paths: pathsOf(paths),
    destination: { mode: 'folder', path: out },
    options: { ...DEFAULT_OPTIONS, ...chosen },
    origin: 'command',
    dryRun,
  };
  return new Running('job', [request], signal);
}

/** Removes headers that hold only housekeeping. `undo` brings them back. */
export function clean(
  paths: string | readonly string[],
  options: CleanOptions = {},
): Job<CleanEvent, JobSummary> {
  const { dsStore, litter, inZips, groups, dryRun, signal, ...chosen } = checked(SCHEMAS.clean, options);
  const request: JobRequest = {
    action: 'clean',
    paths: pathsOf(paths),
    destination: { mode: 'replace' },
    options: { ...DEFAULT_OPTIONS, ...chosen },
    origin: 'command',
    dryRun,
    dsStore,
    litter,
    inArchives: inZips,
    groups,
  };
  return new Running('job', [request], signal);
}

/** Changes types, creators, flags and labels, in the form that each file has. `undo` takes it back. */
export function set(paths: string | readonly string[], options: SetOptions): Job<ConvertEvent, JobSummary> {
  const {
    dryRun,
    signal,
    exclude,
    jobs,
    encoding = DEFAULT_OPTIONS.encoding,
    ...edit
  } = checked(SCHEMAS.set, options);
  const request: JobRequest = {
    action: 'set',
    paths: pathsOf(paths),
    destination: { mode: 'replace' },
    options: { ...DEFAULT_OPTIONS, encoding, exclude, jobs },
    origin: 'command',
    dryRun,
    edit,
  };
  return new Running('job', [request], signal);
}

export function inspect(
  paths: string | readonly string[],
  options: ReadOptions = {},
): Job<InspectEvent, InspectSummary> {
  const [reading, signal] = readingOf(options);
  return new Running('inspect', [pathsOf(paths), reading], signal);
}

/** Its events are the Mac files and the problems. Plain files are only counted. */
export function survey(
  paths: string | readonly string[],
  options: ReadOptions = {},
): Job<SurveyEvent, Survey> {
  const [reading, signal] = readingOf(options);
  return new Running('survey', [pathsOf(paths), reading], signal);
}

/** Whether both hold the same Mac files, whatever their formats. */
export async function compare(
  first: string,
  second: string,
  options: ReadOptions = {},
): Promise<CompareResult> {
  const [reading, signal] = readingOf(options);
  return new Running(
    'compare',
    [checked(SCHEMAS.path, first), checked(SCHEMAS.path, second), reading],
    signal,
  );
}

/** Records checksums of a folder that still hold once its files change form. */
export async function manifest(folder: string, options: ManifestOptions): Promise<ManifestResult> {
  const { out, ...rest } = checked(SCHEMAS.manifest, options);
  const [settings, signal] = readingOf(rest);
  return new Running('manifest', [checked(SCHEMAS.path, folder), out, settings], signal);
}

/** What `compare` would have said against the original. The options that the manifest was made with hold. */
export function verify(manifest: string, folder: string, options?: ReadOptions): Promise<CompareResult>;
/** Checks a bag's bytes, and then its Mac files. */
export function verify(bag: string, options?: ReadOptions): Promise<CompareResult>;
export async function verify(
  path: string,
  second?: string | ReadOptions,
  third?: ReadOptions,
): Promise<CompareResult> {
  const [folder, options] =
    typeof second === 'string' ? [checked(SCHEMAS.path, second), third] : [undefined, second];
  const { signal, ...given } = checked(SCHEMAS.read, options ?? {});
  return new Running('verify', [checked(SCHEMAS.path, path), folder, given], signal);
}

/** The bare bytes of one fork, attribute, entry or resource. */
export async function extract(path: string, options: ExtractOptions): Promise<ExtractResult> {
  const { fork, attribute, entry, resource, out, salvage, ...rest } = checked(SCHEMAS.extract, options);
  const wanted = fork
    ? { fork }
    : resource
      ? { resource }
      : entry === undefined
        ? { attribute: attribute ?? '' }
        : { entry };
  const [settings, signal] = readingOf(rest);
  return new Running('extract', [checked(SCHEMAS.path, path), wanted, { ...settings, salvage }, out], signal);
}

/** Takes back a batch, the newest by default. Once it has begun, it runs to its end. */
export async function undo(batch?: string, options: Abortable = {}): Promise<UndoResult> {
  const given = checked(SCHEMAS.undo, { ...options, batch });
  return new Running('undo', [given.batch], given.signal);
}
