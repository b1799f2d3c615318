// V8 lets a busy thread keep 48 MB for new objects, and 128 MB from Node 24 on. Only a worker can be given less.
import type { JobEvent, JobHandle, JobRequest } from '../../shared/model/job';
import { listFolder } from '../platform/files';
import { isPlaceholder } from '../platform/placeholders';
import { startJobInThread } from './in-thread';
import type { EngineSetup } from './job-thread';
import { childPath } from './paths';
import { isSlow } from './scan/pace';
import { startJob } from './start';
import { storesFor } from './targets';

/** With fewer, a job ends before that room has grown. */
const MANY_NAMES = 100_000;
/** The job's own thread reads all of an archive's members, and their buffers stay for as long as its new objects do. */
const MANY_MEMBERS = 10_000;
const BOUNDED = {
  resourceLimits: { maxYoungGenerationSizeMb: 12 },
  workerData: { keepsPriority: true } satisfies EngineSetup,
};

function holdsNames(paths: readonly string[], least: number): boolean {
  const folders = [...paths];
  let names = 0;
  for (let folder; names < least && (folder = folders.pop()) !== undefined;) {
    try {
      const listing = isPlaceholder(folder) ? [] : listFolder(folder);
      names += listing.length;
      for (const { name, kind } of listing) if (kind === 'folder') folders.push(childPath(folder, name));
    } catch {
      // It is a file, or the job will report it.
    }
  }
  return names >= least;
}

async function needsLimit({ paths, options }: JobRequest): Promise<boolean> {
  const growsFurther = parseInt(process.versions.node) >= 24;
  const { archive } = await storesFor(options);
  if (!archive && !growsFurther) return false;
  // On a share the workers leave little to spare, and counting would take long.
  return isSlow(paths) || holdsNames(paths, archive ? MANY_MEMBERS : MANY_NAMES);
}

/** Runs a job in the calling thread, unless its memory needs that limit. */
export async function startBoundedJob(
  request: JobRequest,
  onEvent: (event: JobEvent) => void,
): Promise<JobHandle> {
  return (await needsLimit(request))
    ? startJobInThread(request, onEvent, BOUNDED)
    : startJob(request, onEvent);
}
