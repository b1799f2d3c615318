// Writing a manifest and verifying against one, as calls of the job's thread.
import { type Change, changeOf, type ComparisonCounts } from '../../shared/model/comparison-text';
import type { JobEvent } from '../../shared/model/job';
import type { ConvertOptions } from '../../shared/model/options';
import type { ComparisonSummary, Mismatch } from './compare/comparer';
import type { Control } from './control';
import { verifyPaths } from './manifest/verify-bag';
import { type ManifestSummary, writeManifest } from './manifest/write-manifest';
import { openingOf } from './targets';

const MAX_CHANGES = 200;
const PROGRESS_INTERVAL_MS = 100;

export interface Verified extends ComparisonCounts, Pick<ComparisonSummary, 'bag'> {
  /** The first of the differences. */
  changes: Change[];
}

type Emit = (event: JobEvent) => void;

function progressTo(emit: Emit): (found: number) => void {
  let last = 0;
  return (found) => {
    if (Date.now() - last < PROGRESS_INTERVAL_MS) return;
    last = Date.now();
    emit({ type: 'scanning', found });
  };
}

/** Reads the folder as `options` will have to once it is converted, so that a zip made of it is opened. */
export async function record(
  folder: string,
  out: string,
  options: ConvertOptions,
  control: Control,
  emit: Emit,
): Promise<ManifestSummary> {
  const settings = { ...options, ...(await openingOf(options)) };
  const show = progressTo(emit);
  return writeManifest(folder, out, settings, { onProgress: ({ files }) => show(files) }, control);
}

/** Without a folder, `path` is a bag. */
export async function verify(
  path: string,
  folder: string | undefined,
  control: Control,
  emit: Emit,
): Promise<Verified> {
  const found = { differences: 0, unsure: 0, changes: [] as Change[] };
  const onMismatch = (mismatch: Mismatch): void => {
    found.differences++;
    if (mismatch.unsure) found.unsure++;
    if (found.changes.length < MAX_CHANGES) found.changes.push(changeOf(mismatch));
  };
  const listener = { onMismatch, onProgress: progressTo(emit) };
  const { unread, ...summary } = await verifyPaths(path, folder, {}, listener, control);
  return { ...summary, ...found, hasUnread: unread !== undefined };
}
