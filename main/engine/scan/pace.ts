// How many requests a job keeps waiting at once. On a network share each one is a round trip.
import { OWN_PREFIX } from '../../../shared/naming/own-names';
import { statIfReachable } from '../../platform/files';
import { widenNodeThreads } from '../../platform/open-ahead';
import { MOST_JOBS } from '../../../shared/model/options';
import { ancestry, childPath } from '../paths';

/** A local disk answers from memory, and a local FUSE driver within this. */
const LONGEST_LOCAL_MS = 0.25;
/** What the processor spends on one request. It stays busy if as many wait as it could serve in one delay. */
const WORK_PER_REQUEST_MS = 0.04;
/** A worker waits for one request at a time, and takes 20 MB. A few will do where Node's threads do the waiting. */
const MOST_WORKERS = { waiting: 8, computing: 4 };
const PROBES = 3;
const PATHS_PROBED = 4;

export interface Pace {
  threads: number;
  /** Node's own threads open and read an order's files together, before its worker needs them. */
  opensAhead: boolean;
}

/** The least time that it takes to learn that a name is absent. No cache knows that of a new name. */
function delayAt(path: string): number {
  const folder = [...ancestry(path)].find((each) => statIfReachable(`${each}/.`)?.isDirectory()) ?? path;
  let least = Infinity;
  for (let probe = 0; probe < PROBES && least > LONGEST_LOCAL_MS; probe++) {
    const absent = childPath(folder, `${OWN_PREFIX}${Math.random().toString(36).slice(2)}.tmp`);
    const started = process.hrtime.bigint();
    statIfReachable(absent);
    least = Math.min(least, Number(process.hrtime.bigint() - started) / 1e6);
  }
  return least;
}

/** Zero for local disks. */
function inFlightAt(paths: readonly string[]): number {
  const delay = Math.max(0, ...paths.slice(0, PATHS_PROBED).map(delayAt));
  return delay > LONGEST_LOCAL_MS ? Math.min(MOST_JOBS, Math.ceil(delay / WORK_PER_REQUEST_MS)) : 0;
}

/**
 * Undefined for local disks, where the number of cores decides. `jobs` is the user's choice. Call it before any
 * other asynchronous use of the disk, which would start Node's threads in their usual number.
 */
export function paceFor(
  read: readonly string[],
  jobs: number | undefined,
  written: readonly string[] = [],
): Pace | undefined {
  const writing = inFlightAt(written);
  const inFlight = jobs ?? Math.max(read === written ? 0 : inFlightAt(read), writing);
  if (inFlight === 0) return undefined;
  const opensAhead = inFlight > 1 && widenNodeThreads(inFlight);
  const most = opensAhead && writing === 0 ? MOST_WORKERS.computing : MOST_WORKERS.waiting;
  return { threads: Math.min(inFlight, most), opensAhead };
}

export const waitsForMany = (pace: Pace | undefined): boolean => pace !== undefined && pace.threads > 1;
