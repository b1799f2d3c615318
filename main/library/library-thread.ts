// The library's work, away from its caller's thread, whose event loop the engine would block.
import { readBytes } from '../../shared/model/bytes';
import type { JobRequest, JobSummary } from '../../shared/model/job';
import { JobProgress } from '../../shared/model/job-progress';
import type { Survey } from '../../shared/survey/tally';
import type { ComparisonListener, ComparisonSummary } from '../engine/compare/comparer';
import { compareTrees } from '../engine/compare/compare-trees';
import { Control } from '../engine/control';
import { inspectPaths } from '../engine/details/inspect-paths';
import { openExtraction, saveExtraction, type Wanted } from '../engine/extract';
import { undoBatch } from '../engine/history/history';
import { verifyPaths } from '../engine/manifest/verify-bag';
import { writeManifest } from '../engine/manifest/write-manifest';
import { runJob } from '../engine/run-job';
import type { ReadSettings } from '../engine/scan/scan';
import { surveyPaths } from '../engine/survey/survey-paths';
import { serve } from '../engine/threads/thread';
import type {
  CompareResult,
  ConvertEvent,
  ExtractResult,
  InspectEvent,
  InspectSummary,
  ManifestResult,
  SurveyEvent,
} from './types';

/** They cross between threads in batches. */
export type Events = (ConvertEvent | SurveyEvent | InspectEvent)[];

async function collected(
  compare: (listener: ComparisonListener) => Promise<ComparisonSummary>,
): Promise<CompareResult> {
  const differences: CompareResult['differences'] = [];
  const { compared, unread } = await compare({ onMismatch: (mismatch) => void differences.push(mismatch) });
  return { same: differences.length === 0, compared, differences, ...(unread && { notices: unread }) };
}

const calls = {
  job(control: SharedArrayBuffer, request: JobRequest): Promise<JobSummary> {
    const progress = new JobProgress();
    return runJob(request, new Control(control, true), (event) => {
      progress.record(event);
      const { step, done, total, fraction } = progress;
      const results = event.type === 'items' ? event.results : [];
      emit([
        ...results.map((result) => ({ type: 'item' as const, ...result })),
        { type: 'progress', step, done, total, fraction },
      ]);
    });
  },

  survey(control: SharedArrayBuffer, paths: string[], reading: ReadSettings): Promise<Survey> {
    const report = (items: Omit<SurveyEvent, 'type'>[]): void =>
      emit(items.map((item) => ({ type: 'item', ...item })));
    return surveyPaths(paths, reading, report, new Control(control, true));
  },

  async inspect(control: SharedArrayBuffer, paths: string[], reading: ReadSettings): Promise<InspectSummary> {
    const summary = { files: 0, damaged: 0, failed: 0 };
    await inspectPaths(
      paths,
      reading,
      (file) => {
        summary['error' in file ? 'failed' : 'files']++;
        if ('damage' in file && file.damage.length > 0) summary.damaged++;
        emit(['error' in file ? { type: 'failure', ...file } : { type: 'file', ...file }]);
      },
      new Control(control, true),
    );
    return summary;
  },

  compare: (control: SharedArrayBuffer, first: string, second: string, settings: ReadSettings) =>
    collected((listener) => compareTrees([first, second], settings, listener, new Control(control, true))),

  verify: (
    control: SharedArrayBuffer,
    manifest: string,
    folder: string | undefined,
    given: Partial<ReadSettings>,
  ) => collected((listener) => verifyPaths(manifest, folder, given, listener, new Control(control, true))),

  async manifest(
    control: SharedArrayBuffer,
    folder: string,
    out: string,
    settings: ReadSettings,
  ): Promise<ManifestResult> {
    const problems: ManifestResult['problems'] = [];
    const onFailure = (source: string, message: string): void => void problems.push({ source, message });
    const { files, folders, bytes, unread } = await writeManifest(
      folder,
      out,
      settings,
      { onFailure },
      new Control(control, true),
    );
    return { files, folders, bytes, problems, ...(unread && { notices: unread }) };
  },

  async extract(
    _control: SharedArrayBuffer,
    path: string,
    wanted: Wanted,
    settings: ReadSettings & { salvage?: boolean },
    out: string | undefined,
  ): Promise<ExtractResult> {
    const extraction = await openExtraction(path, wanted, settings);
    try {
      const { source, bytes, notices } = extraction;
      const result = { source, bytes: bytes.length, notices };
      // A copy, since the bytes may be a view of a buffer that holds other files too.
      if (out === undefined) return { ...result, content: new Uint8Array(readBytes(bytes)) };
      saveExtraction(extraction, out);
      return result;
    } finally {
      extraction.close();
    }
  },

  undo: (_control: SharedArrayBuffer, batch: string | undefined) => undoBatch(batch),
};
export type LibraryCalls = typeof calls;

const emit: (events: Events) => void = serve(calls);
