// The steps by which verified outputs take over from their source and from the files in their way.
import { fileInfoOf, MACINTOSH_FLAGS } from '../../../shared/model/file-info';
import type { Notice } from '../../../shared/model/job';
import { foldedName } from '../../../shared/naming/all-rules';
import { platform } from '../../platform/current';
import { formatOf } from '../../stores/formats';
import { enclosedName } from '../../stores/layouts/single/names';
import { accessListWriter } from '../access-lists';
import { type FileState, fileStates } from '../commit/file-state';
import { attributeStamp, sourceStamps } from '../commit/stamp';
import { Transaction } from '../commit/item-transaction';
import { OVERRULED_SUFFIX } from '../own-files';
import { type ItemPlan, retiresSource } from '../plan/decide';
import type { Output } from '../plan/output';
import { ownPartsOf } from '../scan/item';

/** What has to be as it was for an undo to remove the outputs of a source that stays. */
export function stampsOfSource({ task, source, session }: ItemPlan): [path: string, stamp: string][] {
  if (task.container) return session.stampOfContainer(task.container);
  if (task.kind === 'link') return sourceStamps([task.source]);
  return source.parts.map((part) => {
    const attributes = part.path === task.location.path ? source.attributes : platform().readAttributes(part);
    return [part.path, attributeStamp(part.stats, attributes)];
  });
}

/** The data file comes last, so that no program sees it without its header. */
function publishAll(transaction: Transaction, { outputs }: ItemPlan): void {
  for (const { files = [] } of outputs) for (const file of [...files].reverse()) transaction.publish(file);
}

const areOfOneFile = (a: string, b: string): boolean =>
  a === b || a === enclosedName(b) || b === enclosedName(a);

function takeOver(transaction: Transaction, plan: ItemPlan, retires: boolean): void {
  const { task, source, displaced } = plan;
  const { adopt, adopted, path: finalPath, choice } = plan.outputs[0] as Output;
  const own = retires ? ownPartsOf(task.location) : [];
  const originals = source.parts.filter(
    ({ path }) => own.includes(path) && path !== adopt && !source.overruled.includes(path),
  );
  const moves = adopt !== undefined && adopt !== finalPath;
  const leaving = [...fileStates(displaced), ...originals.map(({ path, stats }) => ({ path, stats }))];
  const needed = new Set(plan.outputs.flatMap(({ files = [] }) => files.map(({ path }) => foldedName(path))));
  const goesFirst = ({ path }: FileState): boolean => moves || needed.has(foldedName(path));

  for (const state of leaving.filter(goesFirst)) transaction.keep(state, true);
  // Under its old name, a header that no longer pairs with the output would make a file on the next run.
  const stillPairs = areOfOneFile(task.location.name, choice.name);
  for (const path of source.overruled.filter((each) => own.includes(each))) {
    if (!stillPairs || needed.has(foldedName(path))) transaction.move(path, path + OVERRULED_SUFFIX);
  }
  if (adopt !== undefined && adopted) {
    transaction.setAttributes(adopt, finalPath, adopted.attributes, adopted.stamp);
    if (moves) transaction.move(adopt, finalPath);
  }
  publishAll(transaction, plan);
  for (const state of leaving.filter((each) => !goesFirst(each))) transaction.keep(state, false);
}

/** For a plan whose new outputs have been written. */
export function transactionFor(plan: ItemPlan): Transaction {
  const { task, source, session, outputs, displaced } = plan;
  const retires = retiresSource(plan);
  const transaction = new Transaction(task.source, task.folder, session);
  transaction.durable = task.final === true;
  if (!retires) transaction.entry.needs = stampsOfSource(plan);
  const onDisk = source.parts.filter(({ member }) => !member && task.kind !== 'link');
  transaction.checkSources(onDisk.map(({ path, stats }) => ({ path, stats })));
  if (retires || outputs[0]?.adopt !== undefined || displaced.length > 0)
    takeOver(transaction, plan, retires);
  else publishAll(transaction, plan);
  if (retires && outputs[0]?.identical) transaction.heldIn(outputs[0].identical);
  return transaction;
}

/** What can be set only on a file that has its name: an access control list, a creation date and a lock. */
export function lastTouches(
  plan: ItemPlan,
  { file, path, isCopy }: Output,
  { entry }: Transaction,
): (() => Notice[]) | undefined {
  const { task, source, session } = plan;
  if (task.kind === 'link') return undefined;
  const setList = accessListWriter({ source, file }, session.options, path, entry);
  if (!platform().writeHostInfo || (formatOf(session.options.to)?.hostInfo !== 'read-write' && !isCopy))
    return setList;
  const [main] = source.parts;
  const { dates, macintoshFlags = 0 } = fileInfoOf(file);
  const host = main?.role === 'data' && !main.member ? platform().readHostInfo?.(main) : undefined;
  const locked = (macintoshFlags & MACINTOSH_FLAGS.locked) !== 0 || host?.locked;
  return () => {
    const notices = setList?.() ?? [];
    platform().writeHostInfo?.(path, { createdMs: dates.created ?? host?.createdMs, locked });
    return notices;
  };
}
