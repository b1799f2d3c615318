// A target that is an archive: each named item goes whole into one, and with --replace then goes itself.
import { TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import { checkUnchanged, type FileState, fileStates } from '../commit/file-state';
import { sourceStamps } from '../commit/stamp';
import type { Transaction } from '../commit/transaction';
import { isWithin } from '../paths';
import { layOutArchive } from '../plan/archive-layout';
import type { Planned } from '../plan/plan';
import type { Outcome } from '../plan/task';
import { flatten, inputsOf, type Item, ownPartsOf, partsOf } from '../scan/item';
import { ArchiveFile, LONG_ITEM, type RunWork } from '../write/archive-file';
import type { ArchiveAnswer } from '../write/archive-work';
import { runPreparers } from '../write/chunk';
import type { Cleanup, Prepared } from '../write/prepared';
import { filesUnder, prepareArchive } from '../write/prepare-archive';
import type { Job } from './job';

type Ended = { item: Item; outcome: Outcome };

const ORIGINALS_STAY: Notice = {
  code: 'note',
  message:
    'The originals stay, because the archive does not hold everything: an item failed or was left out, or the folder holds kept originals.',
};

const isPacked = ({ outcome }: Ended): boolean =>
  outcome.status === 'converted' || outcome.status === 'copied';

/** The sources go only when the archive holds every one of them whole. */
function mayRetire(ended: Ended[], job: Job): boolean {
  return ended.every((each) => {
    const { salvaged, unread, notices = [] } = job.factsOf(each.item);
    const loses = each.outcome.notices?.some(({ code }) => code === 'loss') && !job.request.options.allowLoss;
    return (
      isPacked(each) && !salvaged && !unread && !loses && !notices.some(({ code }) => code === 'conflict')
    );
  });
}

/** Whether a folder holds a file that is none of these: one that was left out, or came since. */
function holdsOthers({ kind, source }: Item, sources: readonly FileState[]): boolean {
  const known = new Set(sources.map(({ path }) => path));
  return (
    kind === 'folder' &&
    [...filesUnder(source)].some((file) => file.kind !== 'folder' && !known.has(file.path))
  );
}

/** A folder goes in one piece, so that no crash can leave a part of it to be packed again. */
function retireWith(transaction: Transaction, item: Item, sources: readonly FileState[]): void {
  transaction.retiring.push(() => {
    sources.forEach(checkUnchanged);
    if (holdsOthers(item, sources))
      throw new TwoforkError('source-changed', 'Files were added while it was being packed.');
  });
  for (const state of sources) {
    if (item.kind !== 'folder' || state.path === item.source || !isWithin(state.path, item.source))
      transaction.keep(state, false);
  }
}

/** A sidecar that the item shares with the files beside it is not its own to take. */
function sourcesOf(root: Item): FileState[] {
  const onDisk = flatten([root]).filter(({ container }) => !container);
  return fileStates([
    ...new Set(onDisk.flatMap((item) => (item === root ? ownPartsOf : partsOf)(item.location))),
  ]);
}

async function archive({ item, task }: Planned, job: Job): Promise<Ended[]> {
  const { context, pool, record } = job;
  const outside = await pool.local.session(context);
  const options = { ...context.options, ...outside.stores.archive?.inside };
  const inside = await pool.local.session({ ...context, options, batch: undefined });
  const sources = task.replaces ? sourcesOf(item) : [];
  const { entries, decided } = layOutArchive({ item, task }, options, inside.stores, job.factsOf);
  if (entries.length === 0) return decided;

  const run: RunWork = (chunks, workFor, onAnswer) => {
    // This thread has to hear signals, and cannot while it works on a long item.
    if (chunks.some(({ bytes }) => bytes > LONG_ITEM)) pool.delegate(chunks.length);
    else if (chunks.length > 1) pool.start(chunks.length);
    return pool.run<(typeof chunks)[number], 'archive'>(
      chunks,
      (chunk) => {
        job.control.checkpoint();
        const work = workFor(chunk);
        return work && { type: 'archive', context: inside.context, work };
      },
      onAnswer,
    );
  };
  const work = {
    to: context.options.to,
    entries: entries.map(({ entry }) => entry),
    isFinal: task.final && !task.replaces,
    checksums: context.checksums && !context.dryRun,
  };

  let answers: ArchiveAnswer | undefined;
  const endedNow = (): Ended[] => [
    ...entries.map((each, at) => ({
      item: each.item,
      outcome: answers?.[at]?.outcome ?? { status: 'copied' as const, outputs: [] },
    })),
    ...decided,
  ];
  const prepare = async (cleanup: Cleanup): Promise<Prepared> => {
    const prepared = await prepareArchive(task, new ArchiveFile(work, inside, run), outside, cleanup);
    const { outcome, transaction } = prepared;
    answers = prepared.answers;
    if (!transaction) return { outcome };
    const ended = endedNow();
    const retires = task.replaces && mayRetire(ended, job) && !holdsOthers(item, sources);
    if (task.replaces && !retires) (outcome.notices ??= []).push(ORIGINALS_STAY);
    const status = retires ? 'converted' : outcome.status;
    if (context.dryRun || status === 'unchanged') return { outcome: { ...outcome, status } };
    if (retires && outcome.status === 'unchanged') transaction.heldIn(outcome.outputs);
    if (retires) transaction.checkSources(fileStates(partsOf(item.location)));
    if (retires) retireWith(transaction, item, sources);
    else
      transaction.entry.needs = sourceStamps([
        ...new Set(ended.filter(isPacked).flatMap((each) => inputsOf(each.item))),
      ]);
    return { outcome: { ...outcome, status }, transaction };
  };
  const result = await runPreparers([prepare], [task.folder.path], record?.nextSequence() ?? 0, outside);
  record?.add(result);

  const whole = result.outcomes[0] as Outcome;
  return endedNow().map((each) => {
    if (!isPacked(each)) return each;
    const notices = [...(each.outcome.notices ?? []), ...((each.item === item && whole.notices) || [])];
    return { item: each.item, outcome: { ...whole, notices, checksums: each.outcome.checksums } };
  });
}

export async function writeArchives(archives: Planned[], job: Job): Promise<void> {
  for (const planned of archives) job.report(await archive(planned, job));
}
