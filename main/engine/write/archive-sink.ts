// What an archive's sink is handed of a plan, and whether the archive then holds it.
import { sameTime } from '../../../shared/model/dates';
import { statIfPresent } from '../../platform/files';
import type { OnBlock } from '../../stores/compare';
import type { Stored } from '../../stores/read';
import type { NewMember } from '../../stores/sink';
import { type ItemPlan, openSource } from '../plan/decide';
import type { Output } from '../plan/output';
import type { Task } from '../plan/task';
import { type Item, partsOf } from '../scan/item';
import { faultsOf } from './folder-sink';

const USUAL_MODE = { file: 0o644, folder: 0o755, link: 0o755 };

/** Windows has no modes, and Node gives 0666 there even for a folder, which then could not be entered. */
export function modeInArchive(
  kind: NewMember['kind'],
  mode: number | undefined,
  isFromDisk: boolean,
  system = process.platform,
): number {
  if (mode === undefined) return USUAL_MODE[kind];
  if (isFromDisk && system === 'win32') return kind === 'file' && !(mode & 0o200) ? 0o444 : USUAL_MODE[kind];
  return (kind === 'folder' ? mode | ((mode & 0o444) >> 2) : mode) & 0o7777;
}

/** No one may read the archive who could not read all that is in it. */
export function modeOfArchive(tasks: readonly Task[]): number {
  let mode = 0o666;
  for (const { location, kind, container, member } of tasks) {
    const [path] = container || kind !== 'file' ? [] : partsOf(location);
    const own =
      member?.mode ?? (path === undefined ? location.member?.mode : statIfPresent(path)?.mode) ?? 0o644;
    if ((own & 0o040) === 0) mode &= ~0o060;
    if ((own & 0o004) === 0) mode &= ~0o006;
  }
  return mode;
}

export function memberOf({ task, source, outputs }: ItemPlan): NewMember {
  const { kind, member, container } = task;
  const { layout, modifiedMs } = outputs[0] as Output;
  const mode = kind === 'folder' ? member?.mode : source.parts[0]?.stats.mode;
  return { path: member?.path ?? [], kind, mode: modeInArchive(kind, mode, !container), modifiedMs, layout };
}

/** What the reader found in the archive at a member's path. */
export type FoundMember = Pick<Item, 'kind' | 'location'>;

/** `withStatus`: the mode and time must agree too, which a source that is about to go must not take along. */
export function holdsMember(
  found: FoundMember,
  plan: ItemPlan,
  withStatus: boolean,
  onBlock: OnBlock,
): boolean {
  const { task, session } = plan;
  const output = plan.outputs[0] as Output;
  const { kind, mode, modifiedMs } = memberOf(plan);
  const stated = found.location.member;
  // Where a member is a whole Mac file, its one time is that file's own.
  const time = stated?.literal ? output.layout.readsBackAs.modifiedMs : modifiedMs;
  const hasStatus =
    ((stated?.mode ?? mode) & 0o177) === (mode & 0o177) && sameTime(stated?.modifiedMs ?? 0, time);
  if (found.kind !== kind || (withStatus && kind === 'file' && !hasStatus)) return false;
  // A member of a sink with no sidecars is a whole Mac file. Any other is bare data, whatever it starts with.
  const opaque = !stated?.literal && (output.isCopy || !session.options.carry);
  // A spread that adds fields gives each copy a hidden class of its own, which only a full collection frees.
  const location = Object.assign({}, found.location, { opaque, stale: false, modifiedMs });
  let back: Stored | undefined;
  try {
    back = openSource(
      { ...task, location },
      { encoding: stated?.literal ? session.options.encoding : 'auto', metadataOnly: true },
    );
    return faultsOf(back, output, onBlock).length === 0;
  } catch {
    session.control.checkpoint();
    return false;
  } finally {
    back?.close();
  }
}
