// Archive targets: each named file or folder is packed into an archive of its own. --replace then removes the source.
import { TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import { isWritten } from '../../../shared/model/job-tally';
import { statIfPresent } from '../../platform/files';
import type { ArchiveSink } from '../../stores/sink';
import { checkUnchanged, type FileState, fileStates } from '../commit/file-state';
import { stampAt } from '../commit/stamp';
import { Transaction } from '../commit/item-transaction';
import { childPath, filesUnder, isWithin } from '../paths';
import { layOutArchive } from '../plan/archive-layout';
import { settleConflict } from '../plan/conflict';
import { displacedBy } from '../plan/decide';
import { overwriteNotice, renameNotice } from '../plan/output';
import type { Ended, Outcome, Planned } from '../plan/task';
import { flatten, type Item, ownPartsOf, partsOf } from '../scan/item';
import type { MemberOutcome } from '../work/run-members';
import { type Staged, stageAndCommit } from '../write/staged';
import { ArchiveFile, isIn } from './archive-file';
import type { Job } from './job';

const ORIGINALS_STAY = 'The originals stay, because the archive does not hold everything';

/** The sources go only when the archive holds every one of them whole. */
function isHeldWhole({ item, outcome }: Ended, job: Job): boolean {
  const { salvaged, unread, notices = [] } = job.factsOf(item);
  return (
    isWritten(outcome.status) && !salvaged && !unread && !notices.some(({ code }) => code === 'conflict')
  );
}

/** Finds a file in the folder that is not among `sources`, because it was left out or arrived after the scan. */
function strayIn({ kind, source }: Item, sources: readonly FileState[]): string | undefined {
  const known = new Set(sources.map(({ path }) => path));
  const files = kind === 'folder' ? [...filesUnder(source)] : [];
  return files.find((file) => file.kind !== 'folder' && !known.has(file.path))?.key;
}

/** Undefined when the sources may go. */
function reasonToStay(
  root: Item,
  ended: Ended[],
  sources: readonly FileState[],
  job: Job,
): Notice | undefined {
  const lacking = ended.find((each) => !isHeldWhole(each, job));
  const stray = lacking ? undefined : strayIn(root, sources);
  if (!lacking && stray === undefined) return undefined;
  const cause = lacking
    ? `"${job.factsOf(lacking.item).name}" is not whole in it`
    : `"${stray}" was left out`;
  return { code: 'note', message: `${ORIGINALS_STAY}: ${cause}.` };
}

/** A folder goes in one piece, so that no crash can leave a part of it to be packed again. */
function retireWith(transaction: Transaction, item: Item, sources: readonly FileState[]): void {
  transaction.retiring.push(() => {
    sources.forEach(checkUnchanged);
    if (strayIn(item, sources) !== undefined)
      throw new TwoforkError('source-changed', 'Files were added while it was being packed.');
  });
  for (const state of sources) {
    if (item.kind !== 'folder' || state.path === item.source || !isWithin(state.path, item.source))
      transaction.keep(state, false);
  }
}

/** The item's files on disk, except any sidecar that it shares with the files beside it. */
function sourcesOf(root: Item): FileState[] {
  const onDisk = flatten([root]).filter(({ container }) => !container);
  return fileStates([
    ...new Set(onDisk.flatMap((item) => (item === root ? ownPartsOf : partsOf)(item.location))),
  ]);
}

/** A retry of some files brings the folders that lead to them, and those alone are not worth an archive. */
function isAskedFor(item: Item | undefined, { request: { only } }: Job): boolean {
  return item?.kind !== 'folder' || !only || only.includes(item.source);
}

async function archive({ item, task }: Planned, sink: ArchiveSink, job: Job): Promise<Ended[]> {
  const { context, pool, record } = job;
  const session = await pool.local.session(context);
  const sources = task.replaces ? sourcesOf(item) : [];
  const { members, decided } = layOutArchive({ item, task }, sink, context.options, job.factsOf);
  if (members.length === 0) return decided;
  let outcomes: MemberOutcome[] | undefined;
  // Until a member has an outcome of its own, it shares the archive's.
  const ended = (): Ended[] => [
    ...members.map((each, at) => ({
      item: each.item,
      outcome: outcomes?.[at] ?? { status: 'planned' as const, outputs: [] },
    })),
    ...decided,
  ];

  const stage = async (staged: Staged): Promise<Outcome> => {
    const tasks = members.map((each) => each.task);
    const outlines = tasks.flatMap(({ member }) => member ?? []);
    const arrangement = (await sink.loadPacker()).arrange(outlines, context.options);
    const file = new ArchiveFile(tasks, sink, arrangement, session, pool);
    const place = await settleConflict(task, context.options, {
      at: (choice) => ({ choice, path: childPath(task.folder.path, choice.name) }),
      occupantsOf: ({ path }) => (statIfPresent(path) ? [path] : []),
      async identicalTo({ path }) {
        outcomes = statIfPresent(path)?.isFile()
          ? await file.findIn(path, task.replaces === true)
          : undefined;
        return outcomes && [path];
      },
    });
    if ('status' in place) return place;
    const { path, choice, identical, overwritten } = place;
    const notices = identical ? [] : renameNotice(item.location.name, choice);
    if (overwritten) notices.push(overwriteNotice(choice));

    const transaction = new Transaction(task.source, task.folder, session);
    transaction.durable = task.final === true;
    if (!identical && context.dryRun) {
      session.checkWritable(task.folder.path);
      outcomes = await file.forecast();
    } else if (!identical) {
      const temporary = session.temporaryPath(task.folder.path);
      outcomes = await file.write(temporary, task.folder.path, staged.temporaries);
      if (!outcomes.some((each, at) => isIn(each) && isAskedFor(members[at]?.item, job)))
        return { status: 'skipped', outputs: [] };
      outcomes = await file.verify(temporary, outcomes);
      for (const state of fileStates(displacedBy({ ...task, kind: 'file' }, [place])))
        transaction.keep(state, true);
      transaction.publish({ temporary, path, stamp: stampAt(temporary) });
    }

    notices.push(...(arrangement.notices ?? []));
    const staying = task.replaces ? reasonToStay(item, ended(), sources, job) : undefined;
    const retires = task.replaces && !staying;
    const status = identical && !retires ? 'unchanged' : 'converted';
    if (!context.dryRun && status === 'converted') {
      if (identical) transaction.heldIn(identical);
      if (retires) {
        transaction.checkSources(fileStates(partsOf(item.location)));
        retireWith(transaction, item, sources);
      } else transaction.entry.needs = [...new Map(outcomes?.flatMap(({ needs = [] }) => needs))];
      staged.transaction = transaction;
    }
    return { status, outputs: [path], notices: staying ? [...notices, staying] : notices };
  };
  const result = await stageAndCommit([stage], [task.folder.path], record?.nextSequence() ?? 0, session);
  record?.add(result);

  const whole = result.outcomes[0] as Outcome;
  return ended().map((each) => {
    if (!isWritten(each.outcome.status)) return each;
    const notices = [...(each.outcome.notices ?? []), ...((each.item === item && whole.notices) || [])];
    return {
      item: each.item,
      outcome: Object.assign({}, whole, { notices, checksums: each.outcome.checksums }),
    };
  });
}

export async function writeArchives(archives: Planned[], job: Job): Promise<void> {
  const sink = (await job.pool.local.session(job.context)).stores.archive;
  if (sink) for (const planned of archives) job.report(await archive(planned, sink, job));
}
