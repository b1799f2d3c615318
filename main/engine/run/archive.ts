// The zip target: an item is converted to a `__MACOSX` tree in a spool, which is then packed.
import fs from 'node:fs';
import { join } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import type { JobRequest, Notice } from '../../../shared/model/job';
import type { Transaction } from '../commit/transaction';
import { checkUnchanged, type Witness, witnesses } from '../commit/witness';
import { childPath, isWithin } from '../paths';
import { planJob, type Planned } from '../plan/plan';
import type { Outcome } from '../plan/task';
import { flatten, inputsOf, type Item, partsOf } from '../scan/item';
import { withSpool } from '../spool';
import { loadStores } from '../targets';
import { runPreparers } from '../write/chunk';
import type { Leavings, Prepared } from '../write/prepared';
import { filesUnder, prepareZip } from '../write/zip';
import { execute } from './execute';
import { FolderTimes } from './folder-times';
import type { Job } from './job';
import { sourceStamps } from '../commit/stamp';

type Ended = { item: Item; outcome: Outcome };

const ORIGINALS_STAY: Notice = {
  code: 'note',
  message:
    'The originals stay, because the zip does not hold everything: an item failed or was left out, or the folder holds kept originals.',
};

const isPacked = ({ outcome }: Ended): boolean => !['failed', 'cancelled'].includes(outcome.status);

async function convertToTree(item: Item, tree: string, job: Job): Promise<Ended[]> {
  const options = {
    ...job.request.options,
    to: 'double',
    sidecar: 'macosx',
    names: 'macos',
    header: '2',
  } as const;
  const request: JobRequest = {
    ...job.request,
    options,
    destination: { mode: 'folder', path: tree },
    supersede: undefined,
  };
  const ended: Ended[] = [];
  const context = { ...job.context, options, batch: undefined };
  const plan = planJob(
    [{ folder: tree, items: [item], mirrored: false }],
    request,
    await loadStores(options),
    job.factsOf,
  );
  await execute(plan, {
    ...job,
    request,
    context,
    record: undefined,
    folderTimes: new FolderTimes(),
    report: (some) => some.forEach((each) => ended.push(each)),
  });
  return ended;
}

/** The sources go only when the zip holds every one of them whole. */
function mayRetire(ended: Ended[], job: Job): boolean {
  return ended.every(({ item, outcome }) => {
    const { salvaged, notices = [] } = job.factsOf(item);
    const loses = outcome.notices?.some(({ code }) => code === 'loss') && !job.request.options.allowLoss;
    const isWhole = ['converted', 'copied'].includes(outcome.status) && !salvaged && !loses;
    return isWhole && !notices.some(({ code }) => code === 'conflict');
  });
}

/** Whether a folder holds a file that is none of these: one that was left out, or came since. */
function holdsOthers(folder: string, sources: readonly Witness[]): boolean {
  const known = new Set(sources.map(({ path }) => path));
  return [...filesUnder(folder)].some(({ path, kind }) => kind !== 'folder' && !known.has(path));
}

/** A folder goes in one piece, so that no crash can leave a part of it to be zipped again. */
function retireWith(transaction: Transaction, { kind, source }: Item, sources: readonly Witness[]): void {
  transaction.retiring.push(() => {
    sources.forEach(checkUnchanged);
    if (kind === 'folder' && holdsOthers(source, sources))
      throw new TwoforkError('source-changed', 'Files were added while it was being packed.');
  });
  for (const witness of sources) {
    if (kind !== 'folder' || witness.path === source || !isWithin(witness.path, source))
      transaction.keep(witness, false);
  }
}

async function archive({ item, task }: Planned, spool: string, job: Job): Promise<Ended[]> {
  const tree = join(spool, 'tree');
  const sources = task.replaces
    ? witnesses(flatten([item]).flatMap(({ location }) => partsOf(location)))
    : [];
  const ended = await convertToTree(item, tree, job);

  let zip: Outcome = { status: 'planned', outputs: [childPath(task.folder.path, task.choice.name)] };
  if (!job.context.dryRun && ended.some(isPacked)) {
    fs.mkdirSync(tree, { recursive: true });
    const session = await job.pool.local.session(job.context);
    const prepare = async (leavings: Leavings): Promise<Prepared> => {
      const { outcome, transaction } = await prepareZip(task, tree, session, leavings);
      if (!transaction) return { outcome };
      const retires =
        task.replaces &&
        mayRetire(ended, job) &&
        !(item.kind === 'folder' && holdsOthers(item.source, sources));
      if (retires) {
        retireWith(transaction, item, sources);
        return { outcome: { ...outcome, status: 'converted' }, transaction };
      }
      if (task.replaces) (outcome.notices ??= []).push(ORIGINALS_STAY);
      transaction.entry.needs = sourceStamps([
        ...new Set(ended.filter(isPacked).flatMap((each) => inputsOf(each.item))),
      ]);
      return outcome.status === 'unchanged' ? { outcome } : { outcome, transaction };
    };
    const result = await runPreparers(
      [prepare],
      [task.folder.path],
      job.record?.nextSequence() ?? 0,
      session,
    );
    job.record?.add(result);
    zip = result.outcomes[0] ?? zip;
  }
  return ended.map((each) => {
    if (!isPacked(each)) return each;
    const notices = [...(each.outcome.notices ?? []), ...((each.item === item && zip.notices) || [])];
    return { item: each.item, outcome: { ...zip, notices, checksums: each.outcome.checksums } };
  });
}

export async function writeArchives(archives: Planned[], job: Job): Promise<void> {
  for (const planned of archives) job.report(await withSpool((spool) => archive(planned, spool, job)));
}
