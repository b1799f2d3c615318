// One item's way through a thread: it is decided, and then, unless the run is dry, handed to the folder's sink.
import type { Stored } from '../../stores/read';
import { acceptDeviation, decide, type ItemPlan, openSource, outcomeOf } from '../plan/decide';
import { HardLinks } from '../plan/growth';
import { sightingOf } from '../plan/identical';
import type { Session } from '../plan/session';
import type { ChunkResult, Outcome, Task } from '../plan/task';
import { writeOutput } from '../write/folder-sink';
import { type Staged, stageAndCommit } from '../write/staged';
import { lastTouches, transactionFor } from '../write/takeover';
import type { OnBlock } from '../../stores/compare';

export function openFor(task: Task, session: Session, readsAhead: boolean): Stored {
  const { path, member } = task.location;
  const open = (): Stored => openSource(task, readsAhead ? session.options : session.metadataOptions);
  const isOnDisk = task.kind === 'file' && path !== undefined && !member;
  return isOnDisk && session.localCopies ? session.localCopies.standingIn(path, open) : open();
}

/** Of the Mac file that the plan is for, where the job asks for them. */
export async function checksumsFor(
  { task, session, outputs }: ItemPlan,
  onBlock: OnBlock,
): Promise<Outcome['checksums']> {
  const [output] = outputs;
  if (
    !session.context.checksums ||
    session.context.dryRun ||
    task.kind !== 'file' ||
    task.newNames ||
    !output
  )
    return undefined;
  // node:crypto takes a noticeable part of a short run to load.
  return (await import('../write/checksums')).checksumsOf(output.file, onBlock);
}

function forecast(plan: ItemPlan): Outcome {
  const { task, source, session, outputs } = plan;
  const [first] = outputs;
  if (!outputs.every(({ identical }) => identical)) session.checkWritable(task.folder.path);
  const outcome = outcomeOf(plan);
  if (session.context.keepsPlan && first?.identical) outcome.sighting = sightingOf(source, first.identical);
  return outcome;
}

async function carryOut(plan: ItemPlan, staged: Staged, hardLinks: HardLinks): Promise<Outcome> {
  const { task, source, session, outputs } = plan;
  const bytes = outputs.reduce((sum, { file }) => sum + file.dataFork.length + file.resourceFork.length, 0);
  // Writing and reading back are one pass over the forks each, and checksums a third.
  const onBlock = session.meter(task.source, (session.context.checksums ? 3 : 2) * bytes);
  const checksums = session.context.checksums ? await checksumsFor(plan, onBlock) : undefined;
  for (const output of outputs.filter(({ identical }) => !identical)) {
    const written = await writeOutput(plan, output, staged.temporaries, onBlock, hardLinks);
    if (written !== output) acceptDeviation(plan, output, written);
  }
  const outcome = outcomeOf(plan);
  if (outcome.error) return outcome;
  if (checksums) outcome.checksums = checksums;
  if (outcome.status === 'unchanged' && plan.displaced.length === 0) return outcome;

  const transaction = (staged.transaction = transactionFor(plan));
  staged.afterwards = outputs.flatMap(
    (output) => (output.files && lastTouches(plan, output, transaction)) ?? [],
  );
  const attributes = outputs[0]?.adopted?.attributes;
  if (attributes && [...attributes.values()].some(({ bytes }) => !bytes)) staged.source = source;
  return outcome;
}

export async function runTask(
  task: Task,
  session: Session,
  staged: Staged,
  hardLinks = new HardLinks(),
): Promise<Outcome> {
  const source = openFor(task, session, !session.context.dryRun);
  try {
    const plan = await decide(task, source, session, hardLinks);
    if (plan.verdict) return plan.verdict;
    staged.notices = plan.notices;
    return session.context.dryRun ? forecast(plan) : await carryOut(plan, staged, hardLinks);
  } finally {
    if (!staged.source) source.close();
  }
}

/** A chunk is the unit that a thread takes, and commits as one. `lookUp` asks early for a source's status. */
export function runChunk(
  tasks: Task[],
  sequence: number,
  session: Session,
  lookUp?: (task: Task) => void,
): Promise<ChunkResult> {
  const hardLinks = new HardLinks();
  const stagers = tasks.map((task, at) => (staged: Staged) => {
    // The next is about to be opened, and the commit will check the last one for changes.
    if (lookUp) for (const near of [tasks[at + 1], tasks[at - 1]]) if (near) lookUp(near);
    return runTask(task, session, staged, hardLinks);
  });
  return stageAndCommit(stagers, [...new Set(tasks.map(({ folder }) => folder.path))], sequence, session);
}
