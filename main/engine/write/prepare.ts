// Takes one item as far as it can go without changing anything but temporary files.
import { basename } from 'node:path';
import type { ByteRange } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { fileInfoOf, MACINTOSH_FLAGS } from '../../../shared/model/file-info';
import type { Notice } from '../../../shared/model/job';
import type { MacFile } from '../../../shared/model/mac-file';
import { platform } from '../../platform/current';
import { readStored, type Stored } from '../../stores/read';
import type { Outcome, Task } from '../plan/task';
import { asError, describeDamage, failureWhile } from '../failure';
import { fileToConvert, unlistedBytes } from '../read-source';
import type { Session } from '../session';
import { predictOverflow } from '../volumes';
import { restOfRank } from './abreast';
import { type Draft, draftAt, lossNotices, overwriteNotice, renameNotice } from './draft';
import { companionPath } from './places';
import { companionsFor } from './output-files';
import { stage, type Staged } from './stage';
import { describeOverflow } from './temporary';
import { type Decision, decideForFile, decideForFolder } from './decide';
import { adoptable, buildTransaction } from './handover';
import type { Leavings, Prepared } from './prepared';

/** node:crypto takes a noticeable part of a short run to load. */
const loadChecksums = (): Promise<typeof import('./checksums')> => import('./checksums');

interface Preparing {
  task: Task;
  source: Stored;
  file: MacFile;
  session: Session;
  leavings: Leavings;
}

function fallbackNotice(rest: ReadonlyMap<string, ByteRange>, outputs: string[]): Notice[] {
  if (rest.size === 0) return [];
  const last = basename(outputs.at(-1) ?? '');
  const sidecar = last.replace(/::EA.*/s, '::EA');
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
  if (!platform().writeHostInfo || (session.options.to !== 'native' && !isCopy)) return undefined;
  const [main] = source.parts;
  const { dates, macintoshFlags = 0 } = fileInfoOf(file);
  const host = main?.role === 'data' ? platform().readHostInfo?.(main) : undefined;
  const locked = (macintoshFlags & MACINTOSH_FLAGS.locked) !== 0 || host?.locked;
  return () => platform().writeHostInfo?.(path, { createdMs: dates.created ?? host?.createdMs, locked });
}

function alreadyThere(
  task: Task,
  source: Stored,
  decision: Decision,
  outcome: Outcome,
  session: Session,
): Prepared {
  const isItself = source.parts.some(({ path }) => outcome.outputs.includes(path));
  const replaces = task.replaces === true && !isItself;
  if (!replaces) outcome.status = 'unchanged';
  if (session.context.dryRun || (!replaces && decision.displaced.length === 0)) return { outcome };
  return {
    outcome,
    transaction: buildTransaction({ ...task, replaces }, source, decision, undefined, undefined, session),
  };
}

function predict({ folder }: Task, { path, laid }: Draft, notices: Notice[], session: Session): Outcome {
  const rest = predictOverflow(laid.attributes, session.volumeAt(folder.path));
  const outputs = [path, ...companionsFor(laid, rest, session).map((each) => companionPath(folder, each))];
  return { status: 'planned', outputs, notices: [...notices, ...fallbackNotice(rest, outputs)] };
}

function fileOf(task: Task, source: Stored, { options }: Session): MacFile {
  if (source.damage.length > 0 && !task.salvaged) {
    throw new TwoforkError('damaged', `It is damaged: ${describeDamage(source.damage)}.`);
  }
  const file = fileToConvert(source, options);
  if (task.newName) file.name = task.newName;
  return file;
}

/** Throws for a loss that needs consent. */
function noticesOf(item: Preparing, decision: Decision): Notice[] {
  const { task, source, file, session, leavings } = item;
  const { draft } = decision;
  const losses = lossNotices(file, draft, session);
  if (!task.salvaged) losses.push(...unlistedBytes(source));
  const notices = renameNotice(file.name, draft.choice).concat(losses);
  if (decision.overwrites) notices.push(overwriteNotice(draft.choice));
  leavings.notices = notices;
  if (task.final && losses.length > 0 && !session.options.allowLoss)
    throw new TwoforkError('loss-refused', 'Replacing it would lose some of what it holds.');
  return notices;
}

function handOver(
  item: Preparing,
  decision: Decision,
  staged: Staged,
  adopt: string | undefined,
  outcome: Outcome,
): Prepared {
  const { task, source, file, session, leavings } = item;
  const { draft } = decision;
  outcome.outputs.push(draft.path);
  staged.files.forEach(({ path }) => path !== draft.path && outcome.outputs.push(path));
  if (staged.overflow.size > 0) outcome.notices?.push(...fallbackNotice(staged.overflow, outcome.outputs));
  if (staged.adopted && [...staged.adopted.attributes.values()].some(({ bytes }) => !bytes))
    leavings.open.push(source);
  const transaction = buildTransaction(task, source, decision, staged, adopt, session);
  return { outcome, transaction, afterwards: hostInfoWriter(source, file, draft, session) };
}

function readSource({ location }: Task, { options, arena }: Session): Stored {
  try {
    return readStored(location, { encoding: options.encoding, arena });
  } catch (error) {
    throw asError(failureWhile('read it', error));
  }
}

export async function prepareItem(task: Task, session: Session, leavings: Leavings): Promise<Prepared> {
  const source = readSource(task, session);
  try {
    await restOfRank;
    const file = fileOf(task, source, session);
    const item: Preparing = { task, source, file, session, leavings };
    const isFree = file.kind === 'file' && !task.occupied && !task.superseded;
    const decision: Decision | Outcome = isFree
      ? { draft: draftAt(task, file, task.choice, session), displaced: [] }
      : await (file.kind === 'folder' ? decideForFolder : decideForFile)(task, file, session, source);
    if ('status' in decision) return { outcome: decision };

    const { draft, identical } = decision;
    const notices = noticesOf(item, decision);
    const outcome: Outcome = {
      status: draft.isCopy ? 'copied' : 'converted',
      outputs: identical ?? [],
      notices,
    };
    const { checksums, dryRun } = session.context;
    // Writing and reading back are one pass over the forks each, and checksums a third.
    const onBlock = session.meter(
      task.source,
      (checksums ? 3 : 2) * (file.dataFork.length + file.resourceFork.length),
    );
    if (checksums && !dryRun && file.kind === 'file') {
      outcome.checksums = (await loadChecksums()).checksumsOf(file, onBlock);
    }
    if (identical) return alreadyThere(task, source, decision, outcome, session);
    if (dryRun) return { outcome: predict(task, draft, notices, session) };

    await restOfRank;
    const adopt = adoptable(task, source, file, draft);
    const { temporaries } = leavings;
    const staged = await stage({ task, source, file, draft, session, adopt, temporaries }, onBlock);
    return handOver(item, decision, staged, adopt, outcome);
  } finally {
    if (!leavings.open.includes(source)) source.close();
  }
}
