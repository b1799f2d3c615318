// Follows an item's plan as far as it can go without changing anything but temporary files.
import { TwoforkError } from '../../../shared/model/errors';
import { fileInfoOf, MACINTOSH_FLAGS } from '../../../shared/model/file-info';
import type { MacFile } from '../../../shared/model/mac-file';
import { platform } from '../../platform/current';
import { formatOf } from '../../stores/formats';
import { readStored, type Stored } from '../../stores/read';
import { accessListWriter } from '../access-lists';
import { asError, describeDamage, failureWhile } from '../failure';
import { HardLinks } from '../plan/growth';
import { overflowNotice, withUnseenAsLoss } from '../plan/notices';
import {
  forecast,
  type OpenItem,
  planItem,
  type PlannedItem,
  planToKeep,
  requireConsent,
} from '../plan/plan-item';
import type { Outcome, Task } from '../plan/task';
import { fileToConvert } from '../read-source';
import type { Session } from '../session';
import type { Draft } from './draft';
import { buildTransaction } from './handover';
import type { Staging } from './output-files';
import type { Cleanup, Prepared } from './prepared';
import { stage, type Staged, stageFiles } from './stage';

/** node:crypto takes a noticeable part of a short run to load. */
const loadChecksums = (): Promise<typeof import('./checksums')> => import('./checksums');

function readSource({ location }: Task, { options, readingHeads, context }: Session): Stored {
  try {
    return readStored(location, context.dryRun ? readingHeads : options);
  } catch (error) {
    throw asError(failureWhile('read it', error));
  }
}

function fileOf(task: Task, source: Stored, { options }: Session): MacFile {
  if (source.damage.length > 0 && !task.salvaged) {
    throw new TwoforkError('damaged', `It is damaged: ${describeDamage(source.damage)}.`);
  }
  const file = fileToConvert(source, options, !task.replaces);
  if (task.newName) file.name = task.newName;
  return file;
}

function hostInfoWriter(
  { source, file, session }: OpenItem,
  { path, isCopy }: Draft,
): (() => void) | undefined {
  if (!platform().writeHostInfo || (formatOf(session.options.to)?.hostInfo !== 'read-write' && !isCopy))
    return undefined;
  const [main] = source.parts;
  const { dates, macintoshFlags = 0 } = fileInfoOf(file);
  const host = main?.role === 'data' && !main.member ? platform().readHostInfo?.(main) : undefined;
  const locked = (macintoshFlags & MACINTOSH_FLAGS.locked) !== 0 || host?.locked;
  return () => platform().writeHostInfo?.(path, { createdMs: dates.created ?? host?.createdMs, locked });
}

/** Asks for consent again, once it is known what a server's clients will not see and what finds no room. */
function settleLosses(item: OpenItem, outcome: Outcome, cleanup: Cleanup): void {
  if (!item.task.final) return;
  cleanup.notices = outcome.notices = withUnseenAsLoss(outcome.notices ?? []);
  requireConsent(item, outcome);
}

function useExisting(
  { task, source, session }: OpenItem,
  { plan, draft }: PlannedItem,
  outcome: Outcome,
): Prepared {
  const { displaced } = plan;
  const isItself = source.parts.some(({ path }) => outcome.outputs.includes(path));
  const replaces = task.replaces === true && !isItself;
  if (!replaces) outcome.status = 'unchanged';
  if (session.context.dryRun || (!replaces && displaced.length === 0)) return { outcome };
  const transaction = buildTransaction(
    { ...task, replaces },
    source,
    { draft, displaced },
    undefined,
    undefined,
    session,
  );
  if (replaces) transaction.heldIn(outcome.outputs);
  return { outcome, transaction };
}

function stagingOf(item: OpenItem, { plan, draft }: PlannedItem, { temporaries }: Cleanup): Staging {
  const { task, source, file, session } = item;
  const { adopt, overflow } = plan;
  const hardLinks = task.hardLink && item.hardLinks;
  return { task, source, file, draft, session, adopt, overflow, hardLinks, temporaries };
}

function handOver(
  item: OpenItem,
  { plan, draft }: PlannedItem,
  staged: Staged,
  outcome: Outcome,
  cleanup: Cleanup,
): Prepared {
  const { task, source, session } = item;
  const { adopt, displaced } = plan;
  outcome.outputs.push(draft.path);
  staged.files.forEach(({ path }) => path !== draft.path && outcome.outputs.push(path));
  if (staged.overflow.size > 0)
    outcome.notices = [...plan.notices, ...overflowNotice(draft, staged.overflow, outcome.outputs)];
  settleLosses(item, outcome, cleanup);
  if (staged.adopted && [...staged.adopted.attributes.values()].some(({ bytes }) => !bytes))
    cleanup.open.push(source);
  const transaction = buildTransaction(task, source, { draft, displaced }, staged, adopt, session);
  const setHostInfo = hostInfoWriter(item, draft);
  const setList = accessListWriter(item, session.options, draft.path, transaction.entry);
  if (!setList) return { outcome, transaction, afterwards: setHostInfo };
  const afterwards = (): void => {
    outcome.notices = [...(outcome.notices ?? []), ...setList()];
    setHostInfo?.();
  };
  return { outcome, transaction, afterwards };
}

/** A task that brings no plan is planned here, where its source is open anyway, and before anything is written. */
export async function prepareItem(
  task: Task,
  session: Session,
  cleanup: Cleanup,
  hardLinks = new HardLinks(),
): Promise<Prepared> {
  const source = readSource(task, session);
  try {
    const file = fileOf(task, source, session);
    const item: OpenItem = { task, source, file, session, hardLinks };
    const planning = planItem(item);
    const planned = planning instanceof Promise ? await planning : planning;
    if ('status' in planned) return { outcome: planned };
    const { plan, draft } = planned;
    cleanup.notices = plan.notices;
    requireConsent(item, plan);

    const { checksums, dryRun } = session.context;
    const outcome: Outcome =
      dryRun && !plan.identical
        ? forecast(item, planned)
        : {
            status: draft.isCopy ? 'copied' : 'converted',
            outputs: plan.identical ?? [],
            notices: plan.notices,
          };
    if (dryRun || plan.identical) settleLosses(item, outcome, cleanup);
    // Writing and reading back are one pass over the forks each, and checksums a third.
    const onBlock = session.meter(
      task.source,
      (checksums ? 3 : 2) * (file.dataFork.length + file.resourceFork.length),
    );
    if (dryRun) outcome.plan = planToKeep(item, planned);
    else if (checksums && file.kind === 'file')
      outcome.checksums = (await loadChecksums()).checksumsOf(file, onBlock);

    if (plan.identical) return useExisting(item, planned, outcome);
    if (dryRun) return { outcome };
    const staging = stagingOf(item, planned, cleanup);
    const staged = draft.layout.stream ? await stage(staging, onBlock) : stageFiles(staging, onBlock);
    return handOver(item, planned, staged, outcome, cleanup);
  } finally {
    if (!cleanup.open.includes(source)) source.close();
  }
}
