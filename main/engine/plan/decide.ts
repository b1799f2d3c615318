// The one decider. With an item's names dealt and its source open, it settles what is written, what is lost and what
// makes way, for every target and kind of job. It writes nothing, and does not know whether anything will be.
import type { CopyCounts } from '../../../shared/model/copy-counts';
import { sameTime } from '../../../shared/model/dates';
import { TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import { emptyMetadata, type MacFile } from '../../../shared/model/mac-file';
import { foldedName } from '../../../shared/naming/all-rules';
import { type ReadOptions, readStored, type Stored } from '../../stores/read';
import { isWritable } from '../commit/file-state';
import { describeDamage, during, toFailure } from '../failure';
import { fileToConvert, unlistedBytes } from '../read-source';
import { settleConflict, settleFolderConflict } from './conflict';
import { withConsent } from './consent';
import { contentKey, growthByHoles, type HardLinks } from './growth';
import { companionPath, probeFor } from './identical';
import { linkCannotBeMade, openLink } from './links';
import {
  companionsOf,
  lossNotices,
  type Output,
  outputAt,
  overflowNotice,
  overwriteNotice,
  privilegedNotice,
  renameNotice,
} from './output';
import type { Session } from './session';
import { failed, type Outcome, takesOwnFiles, type Task } from './task';

export interface ItemPlan {
  task: Task;
  /** Open for as long as the plan is in use. */
  source: Stored;
  session: Session;
  /** None, one or many. */
  outputs: Output[];
  /** What they are, for an export. */
  copies?: CopyCounts;
  /** Existing files that join the kept originals. */
  displaced: string[];
  /** Renames, losses and growth. What finds no room in attributes is added by `outcomeOf`. */
  notices: Notice[];
  /** Set when the item is skipped or refused, and nothing is to be written. */
  verdict?: Outcome;
}

export function openSource({ kind, location }: Task, reading: ReadOptions): Stored {
  return during('read it', () => (kind === 'link' ? openLink(location) : readStored(location, reading)));
}

/** The files that the item becomes, each with a task that has its names. One that cannot be made fails alone. */
function filesOf({ task, source, session }: ItemPlan, endings: Outcome[]): [Task, MacFile][] {
  if (source.damage.length > 0 && !task.salvaged)
    throw new TwoforkError('damaged', `It is damaged: ${describeDamage(source.damage)}.`);
  if (task.kind === 'link') return [[task, source.file]];
  const file = fileToConvert(source, session.options, !task.replaces);
  if (task.newName) file.name = task.newName;
  const { newNames } = task;
  if (!session.steps || !newNames) return [[task, file]];

  const { files } = session.steps.filesOf(file, session.options, { unread: source.unread === true });
  if (files.length !== newNames.length)
    throw new TwoforkError('source-changed', 'It changed after it was named.');
  return files.flatMap(({ name, content, countsAs }, at): [Task, MacFile][] => {
    session.control.checkpoint();
    try {
      const made = { ...file, ...emptyMetadata(), name, dataFork: content(), plain: true };
      return [[{ ...task, ...newNames[at], countsAs }, made]];
    } catch (error) {
      if (!(error instanceof TwoforkError)) throw error;
      const message = `"${name}" could not be made. ${error.message}`;
      endings.push(failed(toFailure(error), [{ code: 'part-failed', message }]));
      return [];
    }
  });
}

/** The existing file or folder that can serve as the output's main one. */
export function adoptable(task: Task, source: Stored, { file, layout, path }: Output): string | undefined {
  if (file.kind === 'folder') return task.replaces ? task.location.path : path;
  const main = source.parts[0];
  const isItsData =
    main?.role === 'data' && task.location.path !== undefined && !layout.body && !layout.stream;
  if (!task.replaces || !isItsData) return undefined;
  const changesAttributes = source.attributes.size > 0 || (layout.attributes?.size ?? 0) > 0;
  // Attributes would show under a hard link's other names too.
  if (changesAttributes && (main.stats.nlink > 1 || !isWritable(main.path))) return undefined;
  const changesOnlyCase = path !== main.path && foldedName(path) === foldedName(main.path);
  return changesOnlyCase || !sameTime(main.stats.mtimeMs, file.modifiedMs) ? undefined : main.path;
}

/** Adds the output, with all that there is to say of it. Throws where its sink is sure to refuse it. */
function addOutput(plan: ItemPlan, output: Output, hardLinks?: HardLinks): void {
  const { task, source, session, notices } = plan;
  const { file, choice, layout, identical, overwritten } = output;
  const { volume } = session.termsFor(task);
  if (!identical && !task.member) output.adopt = adoptable(task, source, output);
  const isNew = !identical && output.adopt === undefined;
  if (isNew && task.kind === 'link' && volume.keepsSymlinks === false) throw linkCannotBeMade();
  if (isNew && file.dataFork.length > (volume.maxFileBytes ?? Infinity))
    throw Object.assign(new Error('It is too large'), { code: 'EFBIG' });
  plan.outputs.push(output);

  notices.push(...renameNotice(file.name, choice, task.isNamedAfterImage));
  const isMacFile = task.kind !== 'link' && !task.newNames;
  if (isMacFile) notices.push(...lossNotices(output, session.options), ...(layout.notices ?? []));
  if (isMacFile && !task.salvaged) notices.push(...unlistedBytes(source));
  if (overwritten && file.kind === 'file') notices.push(overwriteNotice(choice));
  if (isMacFile && (isNew || task.member))
    notices.push(...privilegedNotice(source.parts[0]?.privileged), ...growthByHoles(source, output, volume));
  if (task.hardLink && hardLinks) {
    const key = isNew ? contentKey(source, output) : undefined;
    notices.push(...hardLinks.growthOf(task, key, file.dataFork.length, volume));
  }
}

/** What the outputs overwrite, and what an earlier run of a watch rule made that none of them is. */
export function displacedBy(
  { superseded = [], kind, replaces }: Pick<Task, 'superseded' | 'kind' | 'replaces'>,
  outputs: readonly Pick<Output, 'path' | 'identical' | 'overwritten'>[],
): string[] {
  const overwritten = outputs.flatMap((output) => output.overwritten ?? []);
  if (superseded.length === 0 || (kind === 'folder' && (replaces || outputs[0]?.identical)))
    return overwritten;
  const staying = outputs.flatMap(({ path, identical }) => identical ?? (kind === 'folder' ? path : []));
  return [...new Set([...superseded.filter((path) => !staying.includes(path)), ...overwritten])];
}

export async function settleName(
  task: Task,
  file: MacFile,
  source: Stored,
  session: Session,
): Promise<Output | Outcome> {
  const settle = file.kind === 'folder' ? settleFolderConflict : settleConflict<Output>;
  return settle(task, session.options, probeFor(task, file, source, session));
}

/** `hardLinks` has the outputs of the chunk's earlier hard-linked items, which this one may share. */
export async function decide(
  task: Task,
  source: Stored,
  session: Session,
  hardLinks?: HardLinks,
): Promise<ItemPlan> {
  const plan: ItemPlan = { task, source, session, outputs: [], displaced: [], notices: [] };
  // Of the files that are skipped, or cannot be made.
  const endings: Outcome[] = [];
  for (const [own, file] of filesOf(plan, endings)) {
    const mayConflict = own.occupied || own.superseded || (file.kind === 'folder' && !own.member);
    const settled = mayConflict
      ? await settleName(own, file, source, session)
      : outputAt(own, file, own.choice, session);
    if ('status' in settled) endings.push(settled);
    else addOutput(plan, settled, hardLinks);
    if (own.countsAs && !('status' in settled))
      plan.copies = { ...plan.copies, [own.countsAs]: (plan.copies?.[own.countsAs] ?? 0) + 1 };
  }
  for (const { notices = [] } of endings) plan.notices.push(...notices);
  plan.displaced = displacedBy(task, plan.outputs);

  const { notices, outputs } = plan;
  const status = outputs.length > 0 ? 'planned' : 'skipped';
  const failure = outputs.length > 0 ? undefined : endings.find(({ error }) => error)?.error;
  const outcome = failure
    ? failed(failure)
    : withConsent({ status, outputs: [], notices }, task, session.options);
  if (outcome.status !== 'planned') plan.verdict = outcome;
  return plan;
}

/** Takes in what a disk forced on an output: less room for attributes, or another time, which may be a loss. */
export function acceptDeviation(plan: ItemPlan, planned: Output, written: Output): void {
  plan.outputs[plan.outputs.indexOf(planned)] = written;
  if (written.layout === planned.layout || plan.task.newNames) return;
  const known = new Set(plan.notices.map(({ message }) => message));
  plan.notices.push(
    ...lossNotices(written, plan.session.options).filter(({ message }) => !known.has(message)),
  );
}

/** Whether the source goes. It does not when the result that is there already is the source itself. */
export function retiresSource({ task, source, outputs }: ItemPlan): boolean {
  const isItself = ({ identical }: Output): boolean =>
    source.parts.some(({ path }) => identical?.includes(path));
  return takesOwnFiles(task) && !outputs.some(isItself);
}

/** How the item ends if its outputs are as the plan has them. A dry run and a real one both report this. */
export function outcomeOf(plan: ItemPlan): Outcome {
  const { task, session, outputs, verdict } = plan;
  if (verdict) return verdict;
  const outcome: Outcome = { status: 'converted', outputs: [], notices: plan.notices };
  for (const output of task.member ? [] : outputs) {
    const { identical, path, overflow, layout } = output;
    const paths = identical ?? [
      path,
      ...companionsOf(output, session.options).map((each) => companionPath(task.folder, each)),
    ];
    outcome.outputs.push(...paths);
    if (overflow.size === 0 || (identical && paths.length <= 1 + layout.companions.length)) continue;
    // Of a result that is there already, only what it hides from a server's clients is still news.
    const news = overflowNotice(output, paths).filter(({ unseen }) => !identical || unseen);
    outcome.notices = [...(outcome.notices ?? []), ...news];
  }
  if (task.newNames) {
    const bytes = outputs.reduce(
      (sum, { identical, file }) => sum + (identical ? 0 : file.dataFork.length),
      0,
    );
    outcome.details = { copies: plan.copies, bytes };
  }
  if (outputs.every(({ identical }) => identical) && !retiresSource(plan)) outcome.status = 'unchanged';
  else if (outputs[0]?.isCopy && !task.newNames) outcome.status = 'copied';
  return withConsent(outcome, task, session.options);
}
