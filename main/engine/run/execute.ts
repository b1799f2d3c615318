// Carries out a plan: folders are made, files are converted in parallel, then folders from the inside out.
import { afterRenames } from '../paths';
import type { Plan, Planned, PlannedFolder } from '../plan/plan';
import { failed, type Outcome } from '../plan/task';
import { flatten } from '../scan/item';
import { finishFolders, makeFolders } from './folders';
import type { Job } from './job';

const CHUNK_BYTES = 32 * 1024 * 1024;
const CHUNK_ITEMS = 200;
/** Each chunk of a replace costs a flush, so they are larger. */
const FLUSHED_CHUNK_ITEMS = 1000;
/** Up to this much is done without starting a thread. */
const SMALL_JOB = { items: 32, bytes: 4 * 1024 * 1024 };

/** While it converted more than this, the job's own thread would hear no signal, and feed no worker. */
const LONG_ITEM_BYTES = 1024 * 1024;

const CANCELLED: Outcome = { status: 'cancelled', outputs: [] };

function startThreads(sizes: number[], { pool }: Job): void {
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
  if (sizes.length <= SMALL_JOB.items && bytes <= SMALL_JOB.bytes) return;
  if (sizes.some((size) => size > LONG_ITEM_BYTES)) pool.delegate(sizes.length);
  else pool.start(sizes.length);
}

function chunksOf(files: Planned[], job: Job): Planned[][] {
  const sizes = files.map(({ item }) => job.factsOf(item).dataBytes + job.factsOf(item).resourceBytes);
  if (!job.context.dryRun) startThreads(sizes, job);
  const most = job.request.destination.mode === 'replace' ? FLUSHED_CHUNK_ITEMS : CHUNK_ITEMS;

  const chunks: Planned[][] = [];
  for (let start = 0; start < files.length;) {
    // Chunks shrink towards the end, so that the threads finish together.
    const share = job.pool.size > 1 ? Math.ceil((files.length - start) / (job.pool.size * 2)) : most;
    const limit = Math.min(files.length, start + Math.min(most, Math.max(SMALL_JOB.items, share)));
    let end = start + 1;
    for (let size = sizes[start] ?? 0; end < limit && (size += sizes[end] ?? 0) <= CHUNK_BYTES;) end++;
    chunks.push(files.slice(start, end));
    start = end;
  }
  return chunks;
}

const isRenamed = ({ task, item }: PlannedFolder): boolean =>
  task.replaces === true && task.choice.name !== item.location.name;

/** Inner folders first. A rename goes alone, since it changes the paths of whatever is inside. */
function folderChunks(folders: PlannedFolder[]): PlannedFolder[][] {
  const chunks: PlannedFolder[][] = [];
  for (const folder of [...folders].reverse()) {
    const last = chunks.at(-1);
    if (last?.[0] && last.length < CHUNK_ITEMS && !isRenamed(folder) && !isRenamed(last[0]))
      last.push(folder);
    else chunks.push([folder]);
  }
  return chunks;
}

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

/** The stages that the caller adds, which come before folders get their final times. */
export interface Extras {
  archives(archives: Planned[]): Promise<void>;
  /** `currentPath` says where a path is after the renames that took place. */
  tidy(currentPath: (path: string) => string): Promise<void>;
}

/** The folders that a plan renames in place: the new name by the old path. */
export function plannedRenames(plan: Plan): [string, string][] {
  return plan.folders
    .filter((folder) => !folder.outcome && isRenamed(folder))
    .map(({ path, task }) => [path, task.choice.name]);
}

export async function execute(plan: Plan, job: Job, extras?: Extras): Promise<void> {
  const { dryRun } = job.context;
  const { journal } = await job.pool.local.session(job.context);
  const { mirror, paths } = job.request;
  if (!dryRun) job.folderTimes.note(plan, mirror ? paths : [], journal);
  const unmade = dryRun ? new Map<string, never>() : makeFolders(plan, job, journal);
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
  await convert(
    chunksOf(
      possible(plan.files, ({ task }) => task.folder.path),
      job,
    ),
    job,
    false,
  );
  await extras?.archives(possible(plan.archives, ({ task }) => task.folder.path));

  const settled = folders.flatMap(({ item, outcome }) => (outcome ? [{ item, outcome }] : []));
  const copied = settled.filter(({ outcome }) => outcome.status === 'copied').length;
  job.record?.add({ committed: copied, keptBytes: 0, unresolved: false });
  job.report(settled);

  const renamed = new Map<string, string>();
  await convert(folderChunks(folders.filter(({ outcome }) => !outcome)), job, true, (folder, { status }) => {
    if (isRenamed(folder) && (status === 'converted' || status === 'copied'))
      renamed.set(folder.path, folder.task.choice.name);
  });
  if (dryRun) return;
  const currentPath = (path: string): string => afterRenames(path, renamed);
  // Emptied header folders are kept for undo, and need their times back before they go.
  job.folderTimes.restore(currentPath);
  await extras?.tidy(currentPath);
  job.folderTimes.restore(currentPath);
  finishFolders(plan, currentPath);
}
