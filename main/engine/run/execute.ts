// Carries out a plan: folders are made, files are converted in parallel, then folders from the inside out.
import { afterRenames, isWithin } from '../paths';
import type { Plan, PlannedFolder } from '../plan/planner';
import { CANCELLED, failed, type Outcome, type Planned } from '../plan/task';
import { flatten } from '../scan/item';
import type { Job } from './job';
import { finishFoldersTogether, makeFoldersStepwise } from './new-folders';

// Divides a plan's work into chunks. One thread takes a chunk, and commits it as one.

const CHUNK_BYTES = 32 * 1024 * 1024;
const CHUNK_ITEMS = { least: 32, most: 200 };
/** A cancel waits for the chunks at work to be committed, and a share flushes each file by itself anyway. */
const SLOW_CHUNK_ITEMS = { least: 8, most: 16 };
/** Each chunk of a replace costs flushes, so they are larger. */
const FLUSHED_CHUNK_ITEMS = { least: 200, most: 1000 };
/** Up to this much is done without starting a thread. */
const SMALL_JOB = { items: 32, bytes: 4 * 1024 * 1024 };
/** The job's own thread converts no more than this at once: meanwhile it cannot handle signals or send work to workers. */
const LONG_ITEM_BYTES = 1024 * 1024;
/** V8 lets garbage grow with what is live, so the thread that holds a plan this large should make little. */
const GREAT_MANY_ITEMS = 50_000;

function startThreads(sizes: number[], { pool }: Job): void {
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
  if (sizes.length <= SMALL_JOB.items && bytes <= SMALL_JOB.bytes) return;
  if (sizes.length >= GREAT_MANY_ITEMS || sizes.some((size) => size > LONG_ITEM_BYTES))
    pool.delegate(sizes.length);
  else pool.start(sizes.length);
}

/** The names of one file follow each other, each marked as such. */
function withHardLinksTogether(files: Planned[], { factsOf }: Job): Planned[] {
  const groups = new Map<string, Planned[]>();
  const single = files.filter((planned) => {
    const { inode } = factsOf(planned.item);
    if (!inode) return true;
    const group = groups.get(inode.key) ?? [];
    group.push(planned);
    groups.set(inode.key, group);
    return false;
  });
  for (const [key, group] of groups) {
    for (const planned of group) {
      planned.task.hardLink = { key, leftBehind: group.length < (factsOf(planned.item).inode?.names ?? 0) };
      single.push(planned);
    }
  }
  return single;
}

export function fileChunks(planned: Planned[], job: Job): Planned[][] {
  const files = withHardLinksTogether(planned, job);
  const sizes = files.map(({ item }) => job.factsOf(item).dataBytes + job.factsOf(item).resourceBytes);
  const { dryRun } = job.context;
  if (!dryRun) startThreads(sizes, job);
  const onLocalDisk =
    job.request.destination.mode === 'replace' && !dryRun ? FLUSHED_CHUNK_ITEMS : CHUNK_ITEMS;
  const { least, most } = job.pool.waitsForMany ? SLOW_CHUNK_ITEMS : onLocalDisk;
  const continuesGroup = (at: number): boolean =>
    files[at]?.task.hardLink !== undefined &&
    files[at].task.hardLink.key === files[at - 1]?.task.hardLink?.key;

  const chunks: Planned[][] = [];
  for (let start = 0; start < files.length;) {
    // Chunks shrink towards the end, so that the threads finish together.
    const share = job.pool.size > 1 ? Math.ceil((files.length - start) / (job.pool.size * 2)) : most;
    const limit = Math.min(files.length, start + Math.min(most, Math.max(least, share)));
    let end = start + 1;
    for (let size = sizes[start] ?? 0; end < limit && (dryRun || (size += sizes[end] ?? 0) <= CHUNK_BYTES);)
      end++;
    while (continuesGroup(end)) end++;
    chunks.push(files.slice(start, end));
    start = end;
  }
  return chunks;
}

export const isRenamed = ({ task, item }: PlannedFolder): boolean =>
  task.replaces === true && task.choice.name !== item.location.name;

/** Inner folders first. A rename changes the paths of whatever is inside, so it waits for the chunk that has those. */
export function folderChunks(folders: PlannedFolder[]): PlannedFolder[][] {
  const chunks: PlannedFolder[][] = [];
  for (const folder of [...folders].reverse()) {
    const last = chunks.at(-1);
    const waits = isRenamed(folder) && last?.some(({ path }) => isWithin(path, folder.path));
    if (last && last.length < CHUNK_ITEMS.most && !waits) last.push(folder);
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
