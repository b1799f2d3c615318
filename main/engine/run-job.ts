// One job from start to end: scan, plan, write, verify, commit.
import { relative } from 'node:path';
import { TwoforkError } from '../../shared/model/errors';
import type { JobEvent, JobRequest, JobSummary } from '../../shared/model/job';
import { twoforkHome } from '../platform/home';
import type { Control } from './control';
import { asError, failureWhile } from './failure';
import { release } from './history/claims';
import { regionsOf } from './history/regions';
import { RunRecord } from './history/run-record';
import { takeTurn } from './history/turn';
import { childPath, isWithin, realPath } from './paths';
import { type Facts, unreadFacts } from './plan/describe';
import { type Plan, planJob } from './plan/plan';
import { describeAll } from './run/describe-all';
import { execute, plannedRenames } from './run/execute';
import { FolderTimes } from './run/folder-times';
import type { Job } from './run/job';
import { Results } from './run/results';
import { emptiedContainers, emptiedHeaderFolders, retire } from './run/retire';
import { flatten, type Item, type RootGroup } from './scan/item';
import { scanRoots } from './scan/roots';
import type { Scan } from './scan/scan';
import type { JobContext } from './session';
import { removeTree } from './spool';
import { loadStores } from './targets';
import { Pool } from './threads/pool';

type OnEvent = (event: JobEvent) => void;

/** From this many items on, workers are worth starting, and they load while the scan goes on. */
const MANY_ITEMS = 200;
/** V8 lets garbage grow with what is live, so the thread that holds a plan this large should make little. */
const GREAT_MANY_ITEMS = 20_000;
const SCAN_REPORT_STEP = 500;

/** The destination and the home folder, as a walk of the sources would spell them. */
function foldersToAvoid({ paths, destination }: JobRequest): Set<string> {
  const avoided = new Set<string>();
  const folders = [twoforkHome(), ...(destination.mode === 'folder' ? [destination.path] : [])].map(realPath);
  for (const path of paths) {
    const real = realPath(path);
    for (const folder of folders.filter((each) => isWithin(each, real))) {
      // Converting a folder into itself puts the output under the folder's own name.
      avoided.add(
        childPath(path, folder === real ? relative(childPath(real, '..'), real) : relative(real, folder)),
      );
    }
  }
  return avoided;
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

/** Which items have their output in the folder that they lie in. */
function amongSources({ destination }: JobRequest, groups: RootGroup[]): (item: Item) => boolean {
  const ontoItself =
    destination.mode === 'folder' &&
    groups.some(({ folder }) => realPath(folder) === realPath(destination.path));
  if (destination.mode === 'replace' || ontoItself) return () => true;
  const beside = new Set(destination.mode === 'beside' ? groups.flatMap(({ items }) => items) : []);
  return (item) => beside.has(item);
}

async function convertAll(
  base: Omit<Job, 'factsOf' | 'report'>,
  scan: Scan,
  results: Results,
  onEvent: OnEvent,
): Promise<void> {
  const { request } = base;
  const inPlace = request.destination.mode === 'replace';
  const groups = await scanRoots(scan, request);
  const items = flatten(groups.flatMap((group) => group.items));
  const facts = await describeAll(items, amongSources(request, groups), base);
  const factsOf = (item: Item): Facts => facts.get(item) ?? unreadFacts(item.location.name);
  const job: Job = { ...base, factsOf, report: (ended) => results.send(ended, factsOf) };

  const plan = planJob(groups, request, await loadStores(request.options), factsOf);
  creditEarlierRun(plan, job.record);
  for (const [path, name] of plannedRenames(plan)) results.renames.set(path, name);
  const counted = items.filter(({ passing }) => !passing).map(factsOf);
  const bytes = counted.reduce((sum, { dataBytes, resourceBytes }) => sum + dataBytes + resourceBytes, 0);
  onEvent({ type: 'planned', items: counted.length, bytes });

  await execute(plan, job, {
    async archives(archives) {
      if (archives.length > 0) await (await import('./run/archive')).writeArchives(archives, job);
    },
    async tidy(currentPath) {
      if (!inPlace) return;
      await retire(emptiedContainers(items, job, results, currentPath), job);
      await retire(emptiedHeaderFolders(items, job, currentPath), job);
    },
  });
}

async function openRecord(request: JobRequest, control: Control, onEvent: OnEvent): Promise<RunRecord> {
  let announced = false;
  const onWaiting = (): void => {
    if (control.cancelled) control.checkpoint();
    if (!announced) onEvent({ type: 'waiting' });
    announced = true;
  };
  try {
    const { claim, recovered } = await takeTurn(regionsOf(request), onWaiting);
    if (recovered > 0) onEvent({ type: 'recovered', batches: recovered });
    try {
      return new RunRecord(request, claim);
    } catch (error) {
      release(claim);
      throw error;
    }
  } catch (error) {
    if (error instanceof TwoforkError) throw error;
    const failure = failureWhile(`keep a history in ${twoforkHome()}`, error);
    throw asError({ ...failure, advice: 'Make that folder writable, or set TWOFORK_HOME to another.' });
  }
}

export async function runJob(request: JobRequest, control: Control, onEvent: OnEvent): Promise<JobSummary> {
  const started = process.uptime();
  const { options, dryRun = false, checksums = false } = request;
  const results = new Results(request, onEvent);
  const pool = new Pool(control, (source, fraction) => onEvent({ type: 'progress', source, fraction }));
  let found = 0;
  const onFound = (count: number): void => {
    if (Math.floor((found + count) / SCAN_REPORT_STEP) > Math.floor(found / SCAN_REPORT_STEP))
      onEvent({ type: 'scanning', found: found + count });
    found += count;
    if (found >= GREAT_MANY_ITEMS) pool.delegate();
    else if (found >= MANY_ITEMS) pool.start();
  };
  const scan: Scan = {
    encoding: options.encoding,
    unpack: options.unpack,
    control,
    avoid: foldersToAvoid(request),
    onFound,
    spools: [],
  };

  let record: RunRecord | undefined;
  let fault: { error: unknown } | undefined;
  try {
    record = dryRun ? undefined : await openRecord(request, control, onEvent);
    const context: JobContext = { options, dryRun, checksums, batch: record?.batch };
    await convertAll(
      { request, context, control, pool, record, folderTimes: new FolderTimes() },
      scan,
      results,
      onEvent,
    );
  } catch (error) {
    if (!(error instanceof TwoforkError && error.code === 'cancelled')) fault = { error };
  }
  await pool.close();
  scan.spools.forEach(removeTree);
  if (fault) {
    record?.leaveToRecovery();
    throw fault.error;
  }
  const { total, counts, bytes } = results;
  const batch = record?.finish(counts.failed);
  return {
    batch,
    total,
    counts,
    bytes,
    seconds: Math.round((process.uptime() - started) * 1000) / 1000,
    cancelled: control.cancelled,
  };
}
