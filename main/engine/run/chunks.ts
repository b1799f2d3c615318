// Divides a plan's work into chunks. One thread takes a chunk, and commits it as one.
import { isWithin } from '../paths';
import type { PlannedFolder } from '../plan/planner';
import type { Planned } from '../plan/task';
import type { Job } from './job';

const CHUNK_BYTES = 32 * 1024 * 1024;
const CHUNK_ITEMS = { least: 32, most: 200 };
/** A cancel waits for the chunks at work to be committed, and a share flushes each file by itself anyway. */
const SLOW_CHUNK_ITEMS = { least: 8, most: 32 };
/** Each chunk of a replace costs flushes, so they are larger. */
const FLUSHED_CHUNK_ITEMS = { least: 200, most: 1000 };
/** Up to this much is done without starting a thread. */
const SMALL_JOB = { items: 32, bytes: 4 * 1024 * 1024 };
/** While it converted more than this, the job's own thread would hear no signal, and feed no worker. */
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
