// Takes one item as far as it can go without changing anything but temporary files.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { basename } from 'node:path';
import { type ByteRange, chunksOf } from '../../../shared/model/bytes';
import { sameTime } from '../../../shared/model/dates';
import { TwoforkError } from '../../../shared/model/errors';
import { fileInfoOf, MACINTOSH_FLAGS } from '../../../shared/model/file-info';
import type { Notice } from '../../../shared/model/job';
import type { MacFile } from '../../../shared/model/mac-file';
import { foldedName } from '../../../shared/naming/rules';
import { platform } from '../../platform/current';
import { statIfPresent, systemPath } from '../../platform/files';
import { readStored, type Stored } from '../../stores/read';
import { Transaction, type Witness } from '../commit/transaction';
import type { Outcome, Task } from '../plan/task';
import { asError, describeDamage, failureWhile } from '../failure';
import { fileToConvert } from '../read-source';
import { partsOf } from '../scan/item';
import type { Session } from '../session';
import { predictOverflow } from '../volumes';
import { type Draft, draftAt, lossNotices, renameNotice } from './draft';
import { findIdentical, occupantsOf, refuseLinks } from './existing';
import { companionPath } from './places';
import { companionsFor, type Staged, stage } from './stage';
import { describeOverflow } from './temporary';

export interface Prepared {
  outcome: Outcome;
  transaction?: Transaction;
  /** Runs once the transaction is committed. */
  afterwards?: () => void;
}

/** What an item's preparation leaves for its caller to clear up. */
export interface Leavings {
  temporaries: string[];
  /** A source whose forks the commit still has to read. */
  open: Stored[];
  notices?: Notice[];
}

type Decision = { draft: Draft; displaced: string[]; identical?: string[] } | { skipped: string };

export function witnesses(paths: readonly string[]): Witness[] {
  return paths.flatMap((path) => {
    const stats = statIfPresent(path);
    return stats ? [{ path, stats }] : [];
  });
}

async function decideForFile(task: Task, file: MacFile, session: Session): Promise<Decision> {
  const { occupied = [], superseded = [] } = task;
  const drafts = occupied.map((choice) => draftAt(task, file, choice, session));
  const own = draftAt(task, file, task.choice, session);
  const [best] = drafts;
  const occupants = best ? occupantsOf(task, best) : [];
  refuseLinks(occupants);
  for (const draft of superseded.length > 0 ? [...drafts, own] : drafts) {
    const identical = await findIdentical(task, draft, session);
    if (identical)
      return { draft, identical, displaced: superseded.filter((path) => !identical.includes(path)) };
  }
  const policy = task.onConflict ?? session.options.onConflict;
  if (best && policy === 'skip')
    return { skipped: `"${best.choice.name}" is there already, with other content.` };
  const mayOverwrite = occupants.length > 0 && occupants.every((path) => statIfPresent(path)?.isFile());
  if (best && policy === 'overwrite' && mayOverwrite)
    return { draft: best, displaced: [...new Set([...superseded, ...occupants])] };
  return { draft: own, displaced: superseded };
}

/** The output folder is there by now, and may have come with metadata of its own. */
async function decideForFolder(task: Task, file: MacFile, session: Session): Promise<Decision> {
  const draft = draftAt(task, file, task.choice, session);
  if (task.replaces) return { draft, displaced: [] };
  const identical = await findIdentical(task, draft, session);
  if (identical && !draft.isCopy) return { draft, identical, displaced: [] };
  const headers = occupantsOf(task, draft).filter((path) => path !== draft.path);
  refuseLinks(headers);
  const superseded = (task.superseded ?? []).filter((path) => path !== draft.path);
  const displaced = [...new Set([...superseded, ...headers])];
  const existing =
    statIfPresent(draft.path) &&
    readStored({ kind: 'folder', name: '', path: draft.path, headers: [] }, { encoding: 'auto' });
  existing?.close();
  const hasOwn = headers.length > 0 || (existing?.attributes.size ?? 0) > 0;
  const mayReplace =
    task.superseded !== undefined || (task.onConflict ?? session.options.onConflict) === 'overwrite';
  if (!hasOwn || (mayReplace && draft.path !== task.location.path)) return { draft, displaced };
  return {
    skipped: `The folder "${draft.choice.name}" is there already with other metadata, which it keeps.`,
  };
}

function isWritable(path: string): boolean {
  try {
    fs.accessSync(systemPath(path), fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** The existing file or folder that can serve as the output's main one. */
function adoptable(task: Task, source: Stored, file: MacFile, { laid, path }: Draft): string | undefined {
  if (file.kind === 'folder') return task.replaces ? task.location.path : path;
  const [main] = source.parts;
  if (!task.replaces || main?.role !== 'data' || task.location.path === undefined || laid.body || laid.stream)
    return undefined;
  const changesAttributes = source.attributes.size > 0 || (laid.attributes?.size ?? 0) > 0;
  // Attributes would show under a hard link's other names too.
  if (changesAttributes && (main.stats.nlink > 1 || !isWritable(main.path))) return undefined;
  const changesOnlyCase = path !== main.path && foldedName(path) === foldedName(main.path);
  return changesOnlyCase || !sameTime(main.stats.mtimeMs, file.modifiedMs) ? undefined : main.path;
}

function buildTransaction(
  task: Task,
  source: Stored,
  { draft, displaced }: { draft: Draft; displaced: string[] },
  staged: Staged | undefined,
  adopt: string | undefined,
  session: Session,
): Transaction {
  const transaction = new Transaction(task.source, task.folder, session);
  transaction.durable = task.final === true;
  if (!task.replaces) transaction.entry.needs = task.container ? [task.container] : partsOf(task.location);
  const originals = task.replaces
    ? source.parts.filter(({ path }) => path !== adopt && !source.overruled.includes(path))
    : [];
  transaction.watch(source.parts.map(({ path, stats }) => ({ path, stats })));

  const files = staged?.files ?? [];
  const moves = adopt !== undefined && adopt !== draft.path;
  const leaving = [...witnesses(displaced), ...originals.map(({ path, stats }) => ({ path, stats }))];
  const needed =
    leaving.length + source.overruled.length > 0
      ? new Set(files.map(({ path }) => foldedName(path)))
      : undefined;
  const goesFirst = ({ path }: Witness): boolean => moves || needed?.has(foldedName(path)) === true;

  for (const witness of leaving.filter(goesFirst)) transaction.keep(witness, true);
  for (const path of task.replaces ? source.overruled : []) {
    if (needed?.has(foldedName(path))) transaction.move(path, `${path} (overruled)`);
  }
  if (adopt !== undefined && staged?.adopted) {
    transaction.setAttributes(adopt, draft.path, staged.adopted.attributes, staged.adopted.stamp);
    if (moves) transaction.move(adopt, draft.path);
  }
  // The data file comes last, so that no program sees it without its header.
  for (let at = files.length - 1; at >= 0; at--) transaction.publish(files[at] as Staged['files'][number]);
  for (const witness of leaving.filter((each) => !goesFirst(each))) transaction.keep(witness, false);
  return transaction;
}

function sha256(range: ByteRange, session: Session): string {
  const hash = createHash('sha256');
  for (const chunk of chunksOf(range)) {
    hash.update(chunk);
    session.control.checkpoint();
  }
  return hash.digest('hex');
}

function fallbackNotice(rest: ReadonlyMap<string, ByteRange>, outputs: string[]): Notice[] {
  if (rest.size === 0) return [];
  const sidecar = basename(outputs.at(-1) ?? '');
  return [
    {
      code: 'fallback',
      message: `No room in native attributes for ${describeOverflow(rest)}: kept in the sidecar "${sidecar}".`,
    },
  ];
}

function hostInfoWriter(
  source: Stored,
  file: MacFile,
  { path, isCopy }: Draft,
  session: Session,
): (() => void) | undefined {
  const [main] = source.parts;
  if (!platform().writeHostInfo || (session.options.to !== 'native' && !isCopy)) return undefined;
  const { dates, macintoshFlags = 0 } = fileInfoOf(file);
  const host = main?.role === 'data' ? platform().readHostInfo?.(main) : undefined;
  const locked = (macintoshFlags & MACINTOSH_FLAGS.locked) !== 0 || host?.locked;
  return () => platform().writeHostInfo?.(path, { createdMs: dates.created ?? host?.createdMs, locked });
}

async function prepareStored(
  task: Task,
  source: Stored,
  session: Session,
  leavings: Leavings,
): Promise<Prepared> {
  const { options, context } = session;
  if (source.damage.length > 0 && !task.salvaged) {
    throw new TwoforkError('damaged', `It is damaged: ${describeDamage(source.damage)}.`);
  }
  const file = fileToConvert(source, options);
  if (task.newName) file.name = task.newName;
  const decision = await (file.kind === 'folder' ? decideForFolder : decideForFile)(task, file, session);
  if ('skipped' in decision) {
    return {
      outcome: { status: 'skipped', outputs: [], notices: [{ code: 'note', message: decision.skipped }] },
    };
  }

  const { draft, identical } = decision;
  const losses = lossNotices(file, draft, session);
  const notices = [...renameNotice(file.name, draft.choice), ...losses];
  leavings.notices = notices;
  if (task.final && losses.length > 0 && !options.allowLoss) {
    throw new TwoforkError('loss-refused', 'Replacing it would lose some of its metadata.');
  }
  const outcome: Outcome = {
    status: draft.isCopy ? 'copied' : 'converted',
    outputs: identical ?? [],
    notices,
  };
  if (context.checksums && !context.dryRun && file.kind === 'file') {
    outcome.checksums = {
      data: sha256(file.dataFork, session),
      resource: sha256(file.resourceFork, session),
    };
  }

  if (identical) {
    const isItself = identical.some((path) => source.parts.some((part) => part.path === path));
    const retires = task.replaces === true && !isItself;
    outcome.status = !retires ? 'unchanged' : context.dryRun ? 'planned' : outcome.status;
    if (context.dryRun || (!retires && decision.displaced.length === 0)) return { outcome };
    const transaction = buildTransaction(
      { ...task, replaces: retires },
      source,
      decision,
      undefined,
      undefined,
      session,
    );
    return { outcome, transaction };
  }
  if (context.dryRun) {
    const rest = predictOverflow(draft.laid.attributes, session.volumeAt(task.folder.path));
    const outputs = [
      draft.path,
      ...companionsFor(draft.laid, rest, session).map((each) => companionPath(task.folder, each)),
    ];
    return {
      outcome: { status: 'planned', outputs, notices: [...notices, ...fallbackNotice(rest, outputs)] },
    };
  }

  const adopt = adoptable(task, source, file, draft);
  const staged = await stage({
    task,
    source,
    file,
    draft,
    session,
    adopt,
    temporaries: leavings.temporaries,
  });
  outcome.outputs = [
    draft.path,
    ...staged.files.map(({ path }) => path).filter((path) => path !== draft.path),
  ];
  notices.push(...fallbackNotice(staged.overflow, outcome.outputs));
  if ([...(staged.adopted?.attributes.values() ?? [])].some(({ bytes }) => !bytes))
    leavings.open.push(source);
  const transaction = buildTransaction(task, source, decision, staged, adopt, session);
  return { outcome, transaction, afterwards: hostInfoWriter(source, file, draft, session) };
}

export async function prepareItem(task: Task, session: Session, leavings: Leavings): Promise<Prepared> {
  let source: Stored;
  try {
    source = readStored(task.location, { encoding: session.options.encoding });
  } catch (error) {
    throw asError(failureWhile('read it', error));
  }
  try {
    return await prepareStored(task, source, session, leavings);
  } finally {
    if (!leavings.open.includes(source)) source.close();
  }
}
