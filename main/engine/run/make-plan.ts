// Plans a job as its scan goes on. What needs no writing is reported and forgotten, so only the work is kept.
import { dirname } from 'node:path';
import { isInSidecarFolder } from '../../stores/sidecar-paths';
import type { RunRecord } from '../history/run-record';
import { growthNotice } from '../plan/growth';
import { type Plan, type PlannedFolder, Planner } from '../plan/planner';
import type { Planned } from '../plan/task';
import type { Session } from '../plan/session';
import { VolumeFolders } from '../plan/volume-folders';
import { flatten, type Item, partsOf } from '../scan/item';
import { foldersAndLinksIn } from '../scan/listings';
import { type DescribingScan, FIRST_BATCH_ITEMS, scanInBatches } from '../scan/stream';
import { convertFiles, plannedRenames } from './execute';
import type { Job } from './job';
import type { Results } from './job-results';

/** In a large job, once this many results are ready, they do not wait for the end of the scan. */
const RESULTS_HELD = 250;

export interface WholePlan {
  /** It leaves out the items that have been reported already. */
  plan: Plan;
  items: number;
  bytes: number;
  /** The items that may leave a container or a sidecar folder empty, when converted in place. */
  toTidy: Item[];
}

/** A named file that is gone because an interrupted run of this job had replaced it is done, not missing. */
function creditEarlierRun(plan: Plan, record: RunRecord | undefined): void {
  if (!record || record.earlier.length === 0) return;
  const outputs = new Map<string, string[]>();
  for (const { steps } of record.earlier) {
    const made = steps
      .flatMap((step) => (step.op === 'publish' || step.op === 'move' ? [step.to] : []))
      .reverse();
    for (const step of steps) if (step.op === 'keep' || step.op === 'move') outputs.set(step.from, made);
  }
  for (const decided of plan.decided) {
    const made = decided.outcome.error?.code === 'not-found' ? outputs.get(decided.item.source) : undefined;
    if (made) decided.outcome = { status: 'unchanged', outputs: made };
  }
}

function mayLeaveSomethingEmpty({ container, hasSidecarFolders, location }: Item): boolean {
  if (container || hasSidecarFolders) return true;
  return (
    (location.headers.length > 0 || location.attributeFiles !== undefined) &&
    partsOf(location).some(isInSidecarFolder)
  );
}

/** The run has nothing to do for it, not even to give it its times back. */
function isLeftAlone({ item, task, outcome, path }: PlannedFolder): boolean {
  return outcome?.status === 'unchanged' && !item.hasSidecarFolders && task.folder.top !== dirname(path);
}

/** Reports what needs no writing, and in a dry run the files too. */
async function reportEarly(plan: Plan, oldFolders: number, job: Job): Promise<void> {
  for (const folder of plan.folders.splice(oldFolders)) {
    if (folder.outcome && isLeftAlone(folder))
      plan.decided.push({ item: folder.item, outcome: folder.outcome });
    else plan.folders.push(folder);
  }
  job.report(plan.decided.splice(0));
  if (job.context.dryRun) await convertFiles(plan.files.splice(0), job);
}

/** An archive holds each name of a file in full. */
function noteGrowthInArchives({ archives }: Plan, { factsOf }: Job): void {
  const seen = new Set<string>();
  for (const item of flatten(archives.map((planned) => planned.item))) {
    const { inode } = factsOf(item);
    if (!inode) continue;
    const notice = growthNotice(
      inode.bytes,
      'an archive holds each hard link in full, less what compression saves',
    );
    if (seen.has(inode.key) && inode.bytes > 0) item.planNotices = [notice];
    seen.add(inode.key);
  }
}

export async function makePlan(
  scan: DescribingScan,
  { stores, steps }: Pick<Session, 'stores' | 'steps'>,
  job: Job,
  results: Results,
): Promise<WholePlan> {
  const { request, context, factsOf } = job;
  const planner = new Planner(request, stores, factsOf, steps !== undefined);
  const { plan } = planner;
  const volumeFolders = new VolumeFolders(request.options, stores.wrapper !== undefined, job.control, steps);
  const whole: WholePlan = { plan, items: 0, bytes: 0, toTidy: [] };
  const tidies = request.destination.mode === 'replace' && !context.dryRun;
  const hardLinked: Planned[] = [];
  let oldFolders = 0;

  // The plan's search for symbolic links would list a slow share one folder at a time.
  const listed = scan.asksAhead && !request.only ? foldersAndLinksIn(request.paths, job.control) : undefined;

  for await (const { groups, folders, items } of scanInBatches(scan, request)) {
    for (const item of items) {
      if (tidies && mayLeaveSomethingEmpty(item)) whole.toTidy.push(item);
      if (item.passing) continue;
      const { dataBytes, resourceBytes } = factsOf(item);
      whole.items++;
      whole.bytes += dataBytes + resourceBytes;
    }
    const before = { folders: plan.folders.length, files: plan.files.length };
    if (groups) {
      if (listed) planner.breakage.links.listed = await listed;
      planner.start(groups);
      creditEarlierRun(plan, job.record);
    }
    for (const folder of folders) planner.resume(folder);
    await planner.placeVolumes(volumeFolders);
    for (const [path, name] of plannedRenames({ folders: plan.folders.slice(before.folders) }))
      results.renames.set(path, name);
    // What becomes of one name of a file depends on its others, which may be anywhere.
    for (const planned of plan.files.splice(before.files))
      (factsOf(planned.item).inode ? hardLinked : plan.files).push(planned);

    for (const folder of items.filter(({ plainFiles }) => plainFiles)) {
      const { plainFiles = [] } = folder;
      folder.plainFiles = undefined;
      whole.items += plainFiles.length;
      for (const { bytes } of plainFiles) whole.bytes += bytes;
      results.addUnchanged(plainFiles);
    }

    if (
      plan.decided.length + (context.dryRun ? plan.files.length : 0) + results.waiting < RESULTS_HELD ||
      whole.items < FIRST_BATCH_ITEMS
    )
      continue;
    await reportEarly(plan, oldFolders, job);
    oldFolders = plan.folders.length;
  }
  plan.files = plan.files.concat(hardLinked);
  noteGrowthInArchives(plan, job);
  return whole;
}
