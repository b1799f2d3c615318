import { TwoforkError } from '../../shared/model/errors';
import type { WatchSpec } from '../../shared/watch/rule';
import type { RulePreview } from '../../shared/watch/status';
import { startJob } from '../engine/start';
import { offlineReason } from './availability';
import { currentRecord, isLeftUndone, supersededBy } from './earlier-work';
import { PathFilter } from './filter';
import { isLoneHeader } from './holds';
import { ledgerPath } from './ledger-path';
import { Ledger, marksOf } from './rule-ledger';
import { withRealPaths } from './rule-paths';
import { stampOf } from './stamps';
import { Tree } from './tree';
import { Undos } from './undos';
import { isWanted, jobFor, partsOf } from './watch-job';
import type { ItemResult, JobRequest } from '../../shared/model/job';

const SHOWN = 100;

async function plan(request: JobRequest, signal?: AbortSignal): Promise<ItemResult[]> {
  const groups: ItemResult[][] = [];
  if (request.only?.length === 0) return [];
  const job = startJob({ ...request, dryRun: true }, (event) => {
    if (event.type === 'items') groups.push(event.results);
  });
  signal?.addEventListener('abort', () => job.cancel());
  await job.done;
  signal?.throwIfAborted();
  return groups.flat();
}

/** What the rule would do with the files that are in its folder now. Nothing is written. */
export async function previewRule(given: WatchSpec, signal?: AbortSignal): Promise<RulePreview> {
  const ledger = new Ledger(ledgerPath(given)).begin(given.since);
  const reason = offlineReason(given, ledger);
  if (reason) throw new TwoforkError('not-found', reason);
  const spec = withRealPaths(given);
  const isInPlace = spec.destination.mode === 'replace';
  const filter = new PathFilter(spec);
  const seen = new Set<string>();
  const unfinished = new Set<string>();
  await new Tree(spec.folder, filter, {
    found(path, stats) {
      seen.add(path);
      if (!ledger.covers(path, stampOf(path, stats))) unfinished.add(path);
    },
  }).scan(spec.options.jobs);

  const request = jobFor(spec, [...unfinished]);
  let planned = await plan(request, signal);
  const supersede = isInPlace ? {} : supersededBy(ledger, planned);
  if (Object.keys(supersede).length > 0) planned = await plan({ ...request, supersede }, signal);
  const items = planned.filter(
    (item) => isWanted(filter, item) && partsOf(item).some((path) => unfinished.has(path)),
  );

  const waits = (item: ItemResult): boolean => isInPlace && !filter.cleans && isLoneHeader(item);
  const undos = new Undos(spec.folder, ledger).refresh();
  const isDone = (item: ItemResult): boolean => {
    const record = currentRecord(ledger, item);
    return record !== undefined && !record.damage;
  };
  const stays = (item: ItemResult): boolean =>
    item.status === (filter.cleans ? 'skipped' : 'unchanged') ||
    isDone(item) ||
    isLeftUndone({ spec, ledger, undos }, item);
  const work = items.filter((item) => !stays(item) && !waits(item));
  const failing = work.filter(({ error }) => error);
  const finished = [...ledger.all()].filter((record) => {
    const here = marksOf(record).filter(({ path }) => seen.has(path));
    return here.length > 0 && !here.some(({ path }) => unfinished.has(path));
  });
  return {
    items: { count: work.length, first: [...failing, ...work.filter(({ error }) => !error)].slice(0, SHOWN) },
    failing: failing.length,
    skipping: work.filter(({ status }) => status === 'skipped').length || undefined,
    done: finished.length + items.filter(stays).length,
    orphans: items.filter(waits).length,
  };
}
