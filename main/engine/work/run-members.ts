// The work on an archive's members that any thread can do. Each is decided as an item in a folder is.
import type { Stored } from '../../stores/read';
import { failureWhile } from '../failure';
import { decide, type ItemPlan, outcomeOf } from '../plan/decide';
import type { Session } from '../plan/session';
import { failed, type Outcome, type Task } from '../plan/task';
import { versionOf } from '../scan/versions';
import { type FoundMember, holdsMember, memberOf } from '../write/archive-sink';
import { stampsOfSource } from '../write/takeover';
import { checksumsFor, openFor } from './run-task';

export type MemberWork =
  | { step: 'forecast' | 'encode'; tasks: Task[] }
  /** `found` is what the archive has at each task's path. `isNew`: it has just been written. */
  | {
      step: 'compare';
      tasks: Task[];
      found: (FoundMember | undefined)[];
      withStatus: boolean;
      isNew: boolean;
    };

export interface MemberOutcome extends Outcome {
  /** Of its source. Missing for a member that failed, and so is left out. */
  version?: string;
  encoded?: unknown;
  /** Once it is written: the stamps of its source, for the history. */
  needs?: [path: string, stamp: string][];
  /** From a comparison. */
  matches?: boolean;
}

export const bytesOf = ({ member }: Task): number => (member ? member.dataBytes + member.resourceBytes : 0);

/** `use` adds to the outcome. What goes wrong fails that member alone. */
export async function runMember(
  task: Task,
  session: Session,
  use: (plan: ItemPlan) => Partial<MemberOutcome> | Promise<Partial<MemberOutcome>>,
  withChecksums = true,
): Promise<MemberOutcome> {
  let source: Stored | undefined;
  try {
    session.control.checkpoint();
    const plan = await decide(task, (source = openFor(task, session, false)), session);
    const outcome: MemberOutcome = outcomeOf(plan);
    if (outcome.error) return outcome;
    if (withChecksums && session.context.checksums)
      outcome.checksums = await checksumsFor(plan, session.control.checkpoint);
    // A folder's time changes with its contents, which are members of their own.
    outcome.version = versionOf(source.parts.filter(({ stats }) => !stats.isDirectory()));
    return Object.assign(outcome, await use(plan));
  } catch (error) {
    return failed(failureWhile('read it', error));
  } finally {
    source?.close();
  }
}

export async function runMembers(work: MemberWork, session: Session): Promise<MemberOutcome[]> {
  const packer = work.step === 'encode' ? await session.stores.archive?.loadPacker() : undefined;
  const outcomes: MemberOutcome[] = [];
  for (const [at, task] of work.tasks.entries()) {
    if (session.control.needsBreath) await session.control.breathe();
    const use = (plan: ItemPlan): Partial<MemberOutcome> => {
      if (work.step === 'forecast') return {};
      if (work.step !== 'compare')
        return { encoded: packer?.encode?.(memberOf(plan)), needs: stampsOfSource(plan) };
      const found = work.found[at];
      const onBlock = session.meter(task.source, bytesOf(task));
      return { matches: found !== undefined && holdsMember(found, plan, work.withStatus, onBlock) };
    };
    outcomes.push(await runMember(task, session, use, work.step !== 'compare' || !work.isNew));
  }
  return outcomes;
}
