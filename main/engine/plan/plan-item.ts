// The last step of planning: with an item's name known and its files open, all else is decided.
import { TwoforkError } from '../../../shared/model/errors';
import type { MacFile } from '../../../shared/model/mac-file';
import { NO_ATTRIBUTES, type Stored } from '../../stores/read';
import { unlistedBytes } from '../read-source';
import type { Session } from '../session';
import { predictOverflow } from '../volumes';
import { type Decision, decideForFile, decideForFolder } from '../write/decide';
import { type Draft, draftAt, lossNotices, overwriteNotice, renameNotice } from '../write/draft';
import { adoptable } from '../write/handover';
import { companionsFor } from '../write/output-files';
import { companionPath } from '../write/places';
import { contentKey, growthByHoles, type HardLinks } from './growth';
import { overflowNotice, privilegedNotice } from './notices';
import type { ItemPlan, Outcome, Task } from './task';
import { versionAt, versionOf } from '../scan/versions';

/** A task with its source open. */
export interface OpenItem {
  task: Task;
  source: Stored;
  file: MacFile;
  session: Session;
  hardLinks: HardLinks;
}

export interface PlannedItem {
  plan: ItemPlan;
  draft: Draft;
}

/** Only a name that other files may have takes a look at the disk, which may have to wait. */
function settleName({ task, file, session, source }: OpenItem): Decision | Promise<Decision | Outcome> {
  if (file.kind === 'folder') return decideForFolder(task, file, session);
  if (task.occupied || task.superseded) return decideForFile(task, file, session, source);
  return { draft: draftAt(task, file, task.choice, session), displaced: [] };
}

function versionFor({ source }: OpenItem, { identical = [], displaced }: ItemPlan): string {
  return `${versionOf(source.parts)} ${versionAt([...identical, ...displaced])}`;
}

function planAnew(item: OpenItem, decision: Decision | Outcome): PlannedItem | Outcome {
  const { task, source, file, session, hardLinks } = item;
  if ('status' in decision) return decision;
  const { draft, identical, displaced } = decision;
  const volume = session.volumeAt(task.folder.path);
  const adopt = identical ? undefined : adoptable(task, source, file, draft);
  const copies = !identical && adopt === undefined;

  const notices = renameNotice(file.name, draft.choice).concat(
    lossNotices(file, draft, session),
    draft.layout.notices ?? [],
  );
  if (!task.salvaged) notices.push(...unlistedBytes(source));
  if (decision.overwrites) notices.push(overwriteNotice(draft.choice));
  if (copies)
    notices.push(...privilegedNotice(source.parts[0]?.privileged), ...growthByHoles(source, draft, volume));
  if (task.hardLink) {
    const key = copies ? contentKey({ source, file, draft }) : undefined;
    notices.push(...hardLinks.growthOf(task, key, file.dataFork.length, volume));
  }
  const { attributes } = draft.layout;
  const rest = attributes ? predictOverflow(attributes, volume, file.kind) : NO_ATTRIBUTES;
  // An earlier run's output hides from a server's clients what this one's would.
  if (identical && identical.length > 1 + draft.layout.companions.length)
    notices.push(...overflowNotice(draft, rest, identical).filter(({ unseen }) => unseen));
  const overflow = identical ? [] : [...rest.keys()];
  return { draft, plan: { choice: draft.choice, identical, displaced, adopt, overflow, notices } };
}

/** The plan that the task brought, if nothing that it rests on has changed, and otherwise a new one. */
export function planItem(item: OpenItem): PlannedItem | Outcome | Promise<PlannedItem | Outcome> {
  const { task, file, session } = item;
  if (task.plan && task.plan.version === versionFor(item, task.plan))
    return { plan: task.plan, draft: draftAt(task, file, task.plan.choice, session) };
  const decision = settleName(item);
  return decision instanceof Promise
    ? decision.then((settled) => planAnew(item, settled))
    : planAnew(item, decision);
}

export function requireConsent(
  { task, session }: OpenItem,
  { notices = [] }: Pick<Outcome, 'notices'>,
): void {
  if (task.final && !session.options.allowLoss && notices.some(({ code }) => code === 'loss'))
    throw new TwoforkError('loss-refused', 'Replacing it would lose some of what it holds.');
}

/** For a dry run to hand on. What depends on other items, or on a folder that the run makes, is decided then. */
export function planToKeep(item: OpenItem, { plan, draft }: PlannedItem): ItemPlan | undefined {
  const { task, session } = item;
  const decidesNothing = draft.isCopy && !task.occupied;
  if (!session.context.keepsPlan || decidesNothing || task.hardLink || task.kind !== 'file') return undefined;
  return { ...plan, version: versionFor(item, plan) };
}

/** What writing it will give. Throws where writing is sure to fail. */
export function forecast({ task, session, file }: OpenItem, { plan, draft }: PlannedItem): Outcome {
  const { path, layout } = draft;
  session.checkWritable(task.folder.path);
  if (
    plan.adopt === undefined &&
    file.dataFork.length > (session.volumeAt(task.folder.path).maxFileBytes ?? Infinity)
  )
    throw Object.assign(new Error('It is too large'), { code: 'EFBIG' });
  const rest = new Map([...(layout.attributes ?? [])].filter(([name]) => plan.overflow.includes(name)));
  const outputs = [
    path,
    ...companionsFor(layout, rest, session, draft.isCopy).map((each) => companionPath(task.folder, each)),
  ];
  return { status: 'planned', outputs, notices: [...plan.notices, ...overflowNotice(draft, rest, outputs)] };
}
