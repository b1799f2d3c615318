// How an output takes over from its source and from the files in its way.
import fs from 'node:fs';
import { sameTime } from '../../../shared/model/dates';
import type { MacFile } from '../../../shared/model/mac-file';
import { foldedName } from '../../../shared/naming/rules';
import { systemPath } from '../../platform/files';
import type { Stored } from '../../stores/read';
import { enclosedName } from '../../stores/layouts/single/names';
import { ownPartsOf } from '../scan/item';
import { Transaction } from '../commit/transaction';
import { type FileState, fileStates } from '../commit/file-state';
import type { Task } from '../plan/task';
import type { Session } from '../session';
import type { Draft } from './draft';
import type { Staged, StagedFile } from './stage';
import type { Decision } from './decide';
import { platform } from '../../platform/current';
import { attributeStamp } from '../commit/stamp';
import { OVERRULED_SUFFIX } from '../own-files';

function isWritable(path: string): boolean {
  try {
    fs.accessSync(systemPath(path), fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** The existing file or folder that can serve as the output's main one. */
export function adoptable(
  task: Task,
  source: Stored,
  file: MacFile,
  { layout, path }: Draft,
): string | undefined {
  if (file.kind === 'folder') return task.replaces ? task.location.path : path;
  const main = source.parts[0];
  if (
    !task.replaces ||
    main?.role !== 'data' ||
    task.location.path === undefined ||
    layout.body ||
    layout.stream
  )
    return undefined;
  const changesAttributes = source.attributes.size > 0 || (layout.attributes?.size ?? 0) > 0;
  // Attributes would show under a hard link's other names too.
  if (changesAttributes && (main.stats.nlink > 1 || !isWritable(main.path))) return undefined;
  const changesOnlyCase = path !== main.path && foldedName(path) === foldedName(main.path);
  return changesOnlyCase || !sameTime(main.stats.mtimeMs, file.modifiedMs) ? undefined : main.path;
}

function stampsOf({ parts, attributes }: Stored, { location }: Task): [path: string, stamp: string][] {
  const stamps: [string, string][] = [];
  parts.forEach((part) => {
    const own = part.path === location.path ? attributes : platform().readAttributes(part);
    stamps.push([part.path, attributeStamp(part.stats, own)]);
  });
  return stamps;
}

export function buildTransaction(
  task: Task,
  source: Stored,
  decision: Decision,
  staged: Staged | undefined,
  adopt: string | undefined,
  session: Session,
): Transaction {
  const transaction = new Transaction(task.source, task.folder, session);
  transaction.durable = task.final === true;
  if (!task.replaces)
    transaction.entry.needs = task.container
      ? session.stampOfContainer(task.container)
      : stampsOf(source, task);
  transaction.checkSources(
    source.parts.filter(({ member }) => !member).map(({ path, stats }) => ({ path, stats })),
  );
  if (task.replaces || adopt !== undefined || decision.displaced.length > 0)
    takeOver(transaction, task, source, decision, staged, adopt);
  else publishAll(transaction, staged);
  return transaction;
}

/** The data file comes last, so that no program sees it without its header. */
function publishAll(transaction: Transaction, staged: Staged | undefined): void {
  const files = staged?.files ?? [];
  for (let at = files.length - 1; at >= 0; at--) transaction.publish(files[at] as StagedFile);
}

const areOfOneFile = (a: string, b: string): boolean =>
  a === b || a === enclosedName(b) || b === enclosedName(a);

function takeOver(
  transaction: Transaction,
  task: Task,
  source: Stored,
  { draft, displaced }: Decision,
  staged: Staged | undefined,
  adopt: string | undefined,
): void {
  const own = task.replaces ? ownPartsOf(task.location) : [];
  const originals = source.parts.filter(
    ({ path }) => own.includes(path) && path !== adopt && !source.overruled.includes(path),
  );
  const files = staged?.files ?? [];
  const moves = adopt !== undefined && adopt !== draft.path;
  const leaving = [...fileStates(displaced), ...originals.map(({ path, stats }) => ({ path, stats }))];
  const needed =
    leaving.length + source.overruled.length > 0
      ? new Set(files.map(({ path }) => foldedName(path)))
      : undefined;
  const goesFirst = ({ path }: FileState): boolean => moves || needed?.has(foldedName(path)) === true;

  for (const state of leaving.filter(goesFirst)) transaction.keep(state, true);
  // Under its old name, a header that no longer pairs with the output would make a file on the next run.
  const stillPairs = areOfOneFile(task.location.name, draft.choice.name);
  for (const path of source.overruled.filter((each) => own.includes(each))) {
    if (!stillPairs || needed?.has(foldedName(path))) transaction.move(path, path + OVERRULED_SUFFIX);
  }
  if (adopt !== undefined && staged?.adopted) {
    transaction.setAttributes(adopt, draft.path, staged.adopted.attributes, staged.adopted.stamp);
    if (moves) transaction.move(adopt, draft.path);
  }
  publishAll(transaction, staged);
  for (const state of leaving.filter((each) => !goesFirst(each))) transaction.keep(state, false);
}
