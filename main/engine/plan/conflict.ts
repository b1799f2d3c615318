// What becomes of an output whose name another file has is decided here, for every target.
import { basename } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import type { ConvertOptions } from '../../../shared/model/options';
import type { NameChoice } from '../../../shared/naming/types';
import { statIfPresent } from '../../platform/files';
import { readStored } from '../../stores/read';
import type { Output } from './output';
import { type Outcome, skipped, takesOwnFiles, type Task } from './task';

type Settled<Candidate> = (Candidate & Pick<Output, 'identical' | 'overwritten'>) | Outcome;

/** How to look at the destination on behalf of one output. */
export interface Probe<Candidate> {
  /** The output as it would be under this name. */
  at(choice: NameChoice): Candidate;
  occupantsOf(candidate: Candidate): string[];
  /** The files of the same result, if that is what has the name. */
  identicalTo(candidate: Candidate): Promise<string[] | undefined>;
}

export function refuseLinks(paths: readonly string[]): void {
  const link = paths.find((path) => statIfPresent(path)?.isSymbolicLink());
  if (link === undefined) return;
  const message = `A symbolic link stands where "${basename(link)}" would go, and was not followed.`;
  throw new TwoforkError('in-the-way', message);
}

/** Nothing makes way that is a folder or a device, or that has a sidecar which must stay. */
function mayGo(occupants: string[], { name }: NameChoice, task: Task): boolean {
  const stats = occupants.map(statIfPresent);
  return (
    !task.occupants?.get(name)?.isFixed && stats.every((each) => each?.isFile() || each?.isSymbolicLink())
  );
}

export async function settleConflict<Candidate extends Pick<Output, 'choice'>>(
  task: Task,
  { onConflict }: ConvertOptions,
  probe: Probe<Candidate>,
): Promise<Settled<Candidate>> {
  const better = (task.occupied ?? []).map(probe.at);
  const own = probe.at(task.choice);
  const [best] = better;
  const occupants = best ? probe.occupantsOf(best) : [];
  if (task.kind !== 'link') refuseLinks(occupants);
  // A superseded output keeps its name free for its successor, which may turn out the same.
  for (const candidate of task.superseded ? [...better, own] : better) {
    const identical = await probe.identicalTo(candidate);
    if (identical) return { ...candidate, identical };
  }
  const policy = task.onConflict ?? onConflict;
  if (best && policy === 'skip') return skipped(best.choice);
  const overwrites =
    best && policy === 'overwrite' && occupants.length > 0 && mayGo(occupants, best.choice, task);
  return overwrites ? { ...best, overwritten: occupants } : own;
}

function hasNativeMetadata(path: string): boolean {
  if (!statIfPresent(path)) return false;
  const folder = readStored({ kind: 'folder', name: '', path, headers: [] }, { encoding: 'auto' });
  folder.close();
  return !folder.file.plain;
}

/** Folders merge, so only their metadata can conflict, and there is no keeping both. */
export async function settleFolderConflict(
  task: Task,
  { onConflict }: ConvertOptions,
  probe: Probe<Output>,
): Promise<Settled<Output>> {
  const output = probe.at(task.choice);
  const { path, choice, isCopy } = output;
  if (takesOwnFiles(task)) return output;
  const identical = task.isNewFolder ? undefined : await probe.identicalTo(output);
  if (identical && !(isCopy && task.superseded)) return { ...output, identical };
  const sidecars = probe.occupantsOf(output).filter((each) => each !== path);
  refuseLinks(sidecars);
  if (sidecars.length === 0 && !hasNativeMetadata(path)) return output;
  const isAsked = task.superseded !== undefined || (task.onConflict ?? onConflict) === 'overwrite';
  if (isAsked && path !== task.location.path && mayGo(sidecars, choice, task))
    return { ...output, overwritten: sidecars };
  const message = `The folder "${choice.name}" is there already with other metadata, which it keeps.`;
  return { status: 'skipped', outputs: [], notices: [{ code: 'note', message }] };
}
