// From Node 24 on, V8 lets a busy thread keep 128 MB for new objects, and only a worker can be given a lower limit.
import type { JobEvent, JobHandle, JobRequest } from '../../shared/model/job';
import { listFolder } from '../platform/files';
import { isPlaceholder } from '../platform/placeholders';
import { startJobInThread } from './in-thread';
import type { EngineSetup } from './job-thread';
import { childPath } from './paths';
import { isSlow } from './scan/pace';
import { startJob } from './start';

/** With fewer, a job ends before that room has grown. */
const MANY_NAMES = 100_000;
const BOUNDED = {
  resourceLimits: { maxYoungGenerationSizeMb: 12 },
  workerData: { keepsPriority: true } satisfies EngineSetup,
};

function holdsManyNames(paths: readonly string[]): boolean {
  const folders = [...paths];
  let names = 0;
  for (let folder; names < MANY_NAMES && (folder = folders.pop()) !== undefined;) {
    try {
      const listing = isPlaceholder(folder) ? [] : listFolder(folder);
      names += listing.length;
      for (const { name, kind } of listing) if (kind === 'folder') folders.push(childPath(folder, name));
    } catch {
      // It is a file, or the job will report it.
    }
  }
  return names >= MANY_NAMES;
}

/** Runs a job in the calling thread, unless its memory needs that limit. On a share, the workers leave little to spare. */
export function startBoundedJob(request: JobRequest, onEvent: (event: JobEvent) => void): JobHandle {
  const { paths } = request;
  const needsLimit = parseInt(process.versions.node) >= 24 && (isSlow(paths) || holdsManyNames(paths));
  return needsLimit ? startJobInThread(request, onEvent, BOUNDED) : startJob(request, onEvent);
}
