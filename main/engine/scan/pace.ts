// How many requests a job keeps waiting at once. On a network share each one is a round trip.
import { statIfReachable } from '../../platform/files';
import { temporaryIn } from '../own-files';
import { ancestry } from '../paths';

/** A local disk answers from memory, and a local FUSE driver within this. */
const LONGEST_LOCAL_MS = 0.25;
/** Processor time for one request. The share's delay divided by this is how many requests to keep waiting. */
const WORK_PER_REQUEST_MS = 0.06;
/** A worker waits for one request at a time, and takes 20 MB. More start only if the user asks for them. */
const USUAL_MOST_WORKERS = 7;
/** The threads that serve Node's asynchronous calls cost next to nothing. */
const NODE_THREADS = 4;
const PROBES = 3;
const PATHS_PROBED = 4;

export interface Pace {
  workers: number;
  /** The job's own thread takes orders too, and has Node's threads open their files. */
  opensAhead: boolean;
}

/** The least time that it takes to learn that a name is absent. No cache knows that of a new name. */
function delayAt(path: string): number {
  const folder = [...ancestry(path)].find((each) => statIfReachable(`${each}/.`)?.isDirectory()) ?? path;
  let least = Infinity;
  for (let probe = 0; probe < PROBES && least > LONGEST_LOCAL_MS; probe++) {
    const absent = temporaryIn(folder);
    const started = process.hrtime.bigint();
    statIfReachable(absent);
    least = Math.min(least, Number(process.hrtime.bigint() - started) / 1e6);
  }
  return least;
}

function measuredInFlight(paths: readonly string[]): number | undefined {
  const delay = Math.max(0, ...paths.slice(0, PATHS_PROBED).map(delayAt));
  if (delay <= LONGEST_LOCAL_MS) return undefined;
  return Math.min(USUAL_MOST_WORKERS + NODE_THREADS, Math.ceil(delay / WORK_PER_REQUEST_MS));
}

export const isSlow = (paths: readonly string[]): boolean => measuredInFlight(paths) !== undefined;

/** `jobs` is the user's choice. Undefined for local disks, where the number of cores decides. */
export function paceFor(paths: readonly string[], jobs: number | undefined): Pace | undefined {
  const inFlight = jobs ?? measuredInFlight(paths);
  if (inFlight === undefined) return undefined;
  const workers = Math.min(inFlight, Math.max(USUAL_MOST_WORKERS, inFlight - NODE_THREADS));
  return { workers, opensAhead: inFlight > workers };
}

export const waitsForMany = (pace: Pace | undefined): boolean => pace !== undefined && pace.workers > 1;
