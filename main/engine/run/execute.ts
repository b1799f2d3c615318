// Carries out a plan: folders are made, files are converted in parallel, then folders from the inside out.
import { afterRenames } from '../paths';
import type { Plan, PlannedFolder } from '../plan/planner';
import { CANCELLED, failed, type Outcome, type Planned } from '../plan/task';
import { flatten } from '../scan/item';
import { fileChunks, folderChunks, isRenamed } from './chunks';
import type { Job } from './job';
import { finishFoldersTogether, makeFoldersStepwise } from './new-folders';

async function convert<Each extends Planned>(
  chunks: Each[][],
  job: Job,
  inOrder: boolean,
  onOutcome?: (planned: Each, outcome: Outcome) => void,
): Promise<void> {
  await job.pool.run<Each[], 'convert'>(
    chunks,
    (chunk) => {
      if (!job.control.cancelled) {
        const sequence = job.record?.nextSequence() ?? 0;
        return { type: 'convert', context: job.context, tasks: chunk.map(({ task }) => task), sequence };
      }
      job.report(chunk.map(({ item }) => ({ item, outcome: CANCELLED })));
      return undefined;
    },
    (chunk, result) => {
      job.record?.add(result);
      if (onOutcome) chunk.forEach((planned, at) => onOutcome(planned, result.outcomes[at] as Outcome));
      job.report(chunk.map(({ item }, at) => ({ item, outcome: result.outcomes[at] as Outcome })));
    },
    inOrder,
  );
}

/** A dry run with a cache leaves the identical results that it finds there, for the real run. */
export function convertFiles(files: Planned[], job: Job): Promise<void> {
  const sightings = job.cache?.sightings;
  if (sightings?.size) for (const { task } of files) task.sighting = sightings.get(task.source);
  return convert(fileChunks(files, job), job, false, ({ task }, { sighting }) => {
    if (sighting) sightings?.set(task.source, sighting);
  });
}

/** The stages that the caller adds, which come before folders get their final times. */
export interface Extras {
  archives(archives: Planned[]): Promise<void>;
  /** `currentPath` says where a path is after the renames that took place. */
  tidy(currentPath: (path: string) => string): Promise<void>;
}

/** The folders that a plan renames in place: the new name by the old path. */
export function plannedRenames({ folders }: Pick<Plan, 'folders'>): [string, string][] {
  return folders
    .filter((folder) => !folder.outcome && isRenamed(folder))
    .map(({ path, task }) => [path, task.choice.name]);
}

export async function execute(plan: Plan, job: Job, extras?: Extras): Promise<void> {
  const { dryRun } = job.context;
  const session = await job.pool.local.session(job.context);
  const { mirror, paths } = job.request;
  if (session.cancelIfDiskGone()) job.control.checkpoint();
  if (!dryRun) job.folderTimes.note(plan, mirror ? paths : [], session.journal);
  const making = makeFoldersStepwise(plan, job, session.journal, session.keeper);
  let step = making.next();
  for (; !step.done; step = making.next()) await job.control.breathe();
  const unmade = step.value;
  const possible = <Each extends Planned>(all: Each[], pathOf: (planned: Each) => string): Each[] => {
    if (unmade.size === 0) return all;
    for (const planned of all) {
      const failure = unmade.get(pathOf(planned));
      const items = plan.archives.includes(planned) ? flatten([planned.item]) : [planned.item];
      if (failure) job.report(items.map((item) => ({ item, outcome: failed(failure) })));
    }
    return all.filter((planned) => !unmade.has(pathOf(planned)));
  };
  const folders = possible(plan.folders, ({ path }) => path);

  job.report(plan.decided);
  await convertFiles(
    possible(plan.files, ({ task }) => task.folder.path),
    job,
  );
  await extras?.archives(possible(plan.archives, ({ task }) => task.folder.path));

  const settled = folders.flatMap(({ item, outcome }) => (outcome ? [{ item, outcome }] : []));
  const copied = settled.filter(({ outcome }) => outcome.status === 'copied').length;
  job.record?.add({ committed: copied, keptBytes: 0, unresolved: false });
  job.report(settled);

  const renamed = new Map<string, string>();
  await convert<PlannedFolder>(
    folderChunks(folders.filter(({ outcome }) => !outcome)),
    job,
    true,
    (folder, { status }) => {
      if (isRenamed(folder) && (status === 'converted' || status === 'copied'))
        renamed.set(folder.path, folder.task.choice.name);
    },
  );
  if (dryRun || session.cancelIfDiskGone()) return;
  const currentPath = (path: string): string => afterRenames(path, renamed);
  // Emptied header folders are kept for undo, and need their times back before they go.
  job.folderTimes.restore(currentPath);
  await extras?.tidy(currentPath);
  job.folderTimes.restore(currentPath);
  await finishFoldersTogether(plan, currentPath, job);
}
