// One job from start to end: scan, plan, write, verify, commit.
import { dirname } from 'node:path';
import { TwoforkError } from '../../shared/model/errors';
import type { BagSummary, JobEvent, JobRequest, JobSummary } from '../../shared/model/job';
import type { ConvertOptions } from '../../shared/model/options';
import { targetOf } from '../stores/formats';
import type { Control } from './control';
import { RunRecord } from './history/run-record';
import type { Bagging } from './manifest/bagging';
import type { PlanCache } from './plan/plan-cache';
import { factsOf } from './run/describe-all';
import { execute } from './run/execute';
import { FolderTimes } from './run/folder-times';
import type { Job } from './run/job';
import { scanFor } from './run/job-scan';
import { makePlan } from './run/make-plan';
import { Results } from './run/results';
import {
  emptiedAmong,
  emptiedContainers,
  emptiedHeaderFolders,
  retire,
  spentSharedSidecars,
} from './run/retire';
import { removeTree } from './spool';
import { loadStores } from './targets';
import { Pool } from './threads/pool';

type OnEvent = (event: JobEvent) => void;

async function convertAll(
  job: Job,
  results: Results,
  onEvent: OnEvent,
  bagging?: Bagging,
): Promise<BagSummary | undefined> {
  const stores = await loadStores(job.request.options);
  const scan = scanFor(job.request, job, (found) => onEvent({ type: 'scanning', found }), stores);
  try {
    const { plan, items, bytes, toTidy } = await makePlan(scan, stores, job, results);
    onEvent({ type: 'planned', items, bytes });
    await execute(plan, job, {
      async archives(archives) {
        if (archives.length > 0) await (await import('./run/archive')).writeArchives(archives, job);
      },
      async tidy(currentPath) {
        const { destination, supersede = {} } = job.request;
        if (destination.mode !== 'replace')
          return retire(emptiedAmong(Object.values(supersede).flat().map(dirname)), job);
        await retire(emptiedContainers(toTidy, job, results, currentPath), job);
        await retire(spentSharedSidecars(results, currentPath), job);
        await retire(emptiedHeaderFolders(toTidy, job, currentPath), job);
      },
    });
    results.account.report(bagging?.settleLinks() ?? []);
    if (!bagging || !job.record || job.control.cancelled) return undefined;
    return await bagging.writeTags(await job.pool.local.session(job.context), job.record);
  } finally {
    await job.pool.close();
    if (!job.cache) scan.spools.forEach(removeTree);
  }
}

/** A target can fill in options from what the folders that it writes to hold already. */
function adaptedOptions({ options, destination, paths, only }: JobRequest, results: Results): ConvertOptions {
  const folders =
    destination.mode === 'replace' ? paths : destination.mode === 'folder' ? [destination.path] : [];
  const adapted = targetOf(options.to).adapt?.(options, folders, !only);
  if (adapted?.notice) results.jobNotices.push(adapted.notice);
  return adapted?.options ?? options;
}

/** A dry run fills the `cache`, and a real run follows the plan that is in it. */
export async function runJob(
  request: JobRequest,
  control: Control,
  onEvent: OnEvent,
  cache?: PlanCache,
): Promise<JobSummary> {
  if (request.action === 'clean')
    return (await import('./clean/run-clean')).runClean(request, control, onEvent);
  if (request.action === 'set') return (await import('./set/run-set')).runSet(request, control, onEvent);
  const { dryRun = false, devices } = request;
  const results = new Results(request, onEvent);
  let bagging: Bagging | undefined;
  let bag: BagSummary | undefined;
  let record: RunRecord | undefined;
  try {
    record = dryRun ? undefined : await RunRecord.open(request, control, onEvent);
    if (request.options.bag)
      bagging = await (await import('./manifest/bagging')).Bagging.begin(request, control);
    if (bagging) [request, results.account.sift] = [bagging.request, bagging.take.bind(bagging)];
    const options = adaptedOptions(request, results);
    const job: Job = {
      request: { ...request, options },
      context: {
        options,
        dryRun,
        checksums: request.checksums ?? false,
        devices,
        batch: record?.batch,
        keepsPlan: cache && dryRun,
      },
      control,
      pool: new Pool(control, (source, fraction) => onEvent({ type: 'progress', source, fraction })),
      record,
      cache,
      folderTimes: new FolderTimes(),
      factsOf,
      report: (ended) => results.send(ended, factsOf),
    };
    bag = await convertAll(job, results, onEvent, bagging);
  } catch (error) {
    if (!(error instanceof TwoforkError && error.code === 'cancelled')) {
      record?.leaveToRecovery();
      throw error;
    }
    // Those that were counted before the cancel.
    results.send([], factsOf);
    results.account.report(bagging?.settleLinks() ?? []);
  }
  return {
    ...results.account.summary(record?.finish(results.account.tally), control.cancelled),
    ...(bag && { bag }),
  };
}
