// One job from start to end: scan, plan, write, verify, commit.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { TwoforkError } from '../../shared/model/errors';
import { checkEdit } from '../../shared/model/finder-edit';
import type { BagSummary, JobEvent, JobRequest, JobSummary } from '../../shared/model/job';
import { type JobKindId, kindOf } from '../../shared/model/job-kinds';
import { type ConvertOptions, DEFAULT_OPTIONS } from '../../shared/model/options';
import { targetOf } from '../stores/formats';
import type { Control } from './control';
import { RunRecord } from './history/run-record';
import { type ITEM_STEPS, loadItemSteps } from './kinds/steps';
import type { Bagging } from './manifest/bagging';
import type { PlanCache } from './plan/plan-cache';
import { Account } from './run/account';
import { factsOf, scanFor } from './run/job-scan';
import { execute } from './run/execute';
import { FolderTimes } from './run/folder-times';
import type { Job } from './run/job';
import { makePlan } from './run/make-plan';
import { Results } from './run/job-results';
import {
  emptiedAmong,
  emptiedContainers,
  emptiedHeaderFolders,
  retire,
  spentSharedSidecars,
} from './run/retire';
import { isSlow, paceFor } from './scan/pace';
import { closeScan } from './scan/scan';
import { createSpool } from './spool/folders';
import { Pool } from './threads/pool';

type OnEvent = (event: JobEvent) => void;

type Runner = (job: Job, account: Account, onEvent: OnEvent) => Promise<void>;

/** The kinds of job that walk a tree themselves. Every other goes through the planner, with its `ITEM_STEPS`. */
const RUNNERS: Partial<Record<string, (request: JobRequest) => Promise<Runner>>> = {
  clean: async () => (await import('./clean/run-clean')).runClean,
  async set({ edit = {} }: JobRequest) {
    checkEdit(edit);
    return (await import('./run-set')).runSet;
  },
} satisfies Record<Exclude<JobKindId, keyof typeof ITEM_STEPS>, unknown>;

async function planAndExecute(
  job: Job,
  results: Results,
  onEvent: OnEvent,
  bagging?: Bagging,
): Promise<BagSummary | undefined> {
  const session = await job.pool.local.session(job.context);
  const scan = scanFor(job.request, job, (found) => onEvent({ type: 'scanning', found }), session);
  try {
    const { plan, items, bytes, toTidy } = await makePlan(scan, session, job, results);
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
    return await bagging.writeTags(session, job.record);
  } finally {
    await job.pool.close();
    if (!job.cache) closeScan(scan);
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

/** New files are plain, so no target and none of the options for Mac metadata apply to them. */
const FOR_NEW_FILES = { to: DEFAULT_OPTIONS.to, sidecar: DEFAULT_OPTIONS.sidecar, all: false, carry: false };

/** A dry run fills the `cache`, and a real run reads again only what has changed since. */
export async function runJob(
  request: JobRequest,
  control: Control,
  onEvent: OnEvent,
  cache?: PlanCache,
): Promise<JobSummary> {
  const kind = kindOf(request);
  const runner = await RUNNERS[kind.id]?.(request);
  // These kinds work in place, whatever the request says.
  if (runner) request = { ...request, destination: { mode: 'replace' } };
  if (!kind.destinations.includes(request.destination.mode))
    throw new TwoforkError(
      'unsupported',
      `Twofork cannot ${kind.words.verb} files there.`,
      'Save to another folder.',
    );
  if (await loadItemSteps(kind.id))
    request = { ...request, options: { ...request.options, ...FOR_NEW_FILES } };
  const { dryRun = false, devices, destination, paths } = request;
  const pace = paceFor(
    destination.mode === 'folder' ? [destination.path, ...paths] : paths,
    request.options.jobs,
  );
  const results = new Results(request, onEvent);
  let bagging: Bagging | undefined;
  let bag: BagSummary | undefined;
  let record: RunRecord | undefined;
  const copiesFromShare = !dryRun && !cache && destination.mode !== 'replace' && isSlow(paths);
  const copiesIn = copiesFromShare ? createSpool() : undefined;
  try {
    record = dryRun ? undefined : await RunRecord.open(request, control, onEvent);
    if (request.options.bag && !runner)
      bagging = await (await import('./manifest/bagging')).Bagging.begin(request, control);
    if (bagging) [request, results.account.sift] = [bagging.request, bagging.take.bind(bagging)];
    const options = runner ? request.options : adaptedOptions(request, results);
    const job: Job = {
      request: { ...request, options },
      context: {
        action: kind.id,
        options,
        dryRun,
        checksums: request.checksums ?? false,
        skipsSurvey: request.skipsSurvey,
        devices,
        copiesIn,
        batch: record?.batch,
        keepsPlan: cache && dryRun,
      },
      control,
      pool: new Pool(control, (source, fraction) => onEvent({ type: 'progress', source, fraction }), pace),
      record,
      cache,
      folderTimes: new FolderTimes(),
      factsOf,
      report: (ended) => results.send(ended, factsOf),
    };
    if (runner) await runner(job, results.account, onEvent).finally(() => job.pool.close());
    else bag = await planAndExecute(job, results, onEvent, bagging);
  } catch (error) {
    if (!(error instanceof TwoforkError && error.code === 'cancelled')) {
      record?.leaveToRecovery();
      throw error;
    }
    // The plain files that the scan had passed are still waiting to be reported.
    results.send([], factsOf);
    results.account.report(bagging?.settleLinks() ?? []);
  } finally {
    if (copiesIn !== undefined) await fs.promises.rm(copiesIn, { recursive: true, force: true });
  }
  const { counts, written } = results.account.tally;
  const summary = results.account.summary(record?.finish(counts.failed, written), control.cancelled);
  return bag ? { ...summary, bag } : summary;
}
