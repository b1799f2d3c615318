// The work that a job hands out, done the same way in a worker and in the job's own thread.
import { lookUpAhead } from '../../platform/open-ahead';
import type { Location } from '../../stores/store';
import type { Control } from '../control';
import { childPath } from '../paths';
import { partsOf } from '../scan/item';
import { loadItemSteps } from '../kinds/steps';
import { describe, type Facts, type Question } from '../plan/describe';
import { type JobContext, Session } from '../plan/session';
import type { ChunkResult, Task } from '../plan/task';
import { sizesOfPlainFiles } from '../scan/plain-files';
import type { ReadSettings } from '../scan/scan';
import type { FingerprintQuestion } from '../scan/take-fingerprint';
import type { SetAnswer, SetWork } from '../set/set-chunk';
import { storesFor } from '../targets';
import type { MemberOutcome, MemberWork } from '../work/run-members';
import { runChunk } from '../work/run-task';
import { modeOfArchive } from '../write/archive-sink';
import { finishNewFolders } from '../write/finish-folder';

/** Functions that ask the disk about each of their inputs, and so can be given a part of them. */
const DIVISIBLE = { finishNewFolders, modeOfArchive };
export type Divisible = typeof DIVISIBLE;

export type Order =
  | { type: 'describe'; context: JobContext; questions: Question[] }
  | { type: 'fingerprint'; settings: ReadSettings; questions: FingerprintQuestion[] }
  | { type: 'findPlain'; context: JobContext; folder: string; names: string[]; areCopied: boolean }
  | { type: 'part'; name: keyof Divisible; inputs: readonly unknown[] }
  | { type: 'convert'; context: JobContext; tasks: Task[]; sequence: number }
  | { type: 'set'; context: JobContext; work: SetWork }
  | { type: 'members'; context: JobContext; work: MemberWork };

export interface Answers {
  describe: Facts[];
  fingerprint: Facts[];
  findPlain: number[];
  part: unknown;
  convert: ChunkResult;
  set: SetAnswer;
  members: MemberOutcome[];
}

export type OnProgress = (source: string, fraction: number) => void;

const QUESTIONS_PER_BREATH = 50;

const partsOnDisk = ({ location }: { location: Location }): string[] =>
  location.member ? [] : partsOf(location);

/** For an order that looks only at the start of its files, and so never takes long. */
export function filesToLookAt(order: Order): string[] {
  if (order.type === 'findPlain') return order.names.map((name) => childPath(order.folder, name));
  return order.type === 'describe' ? order.questions.flatMap(partsOnDisk) : [];
}

/** Neighbours mostly have equal appraisals, which a large plan would otherwise hold once for each file. */
function sharingAppraisals(all: Facts[]): Facts[] {
  const known = new Map<string, Facts['appraisal']>();
  for (const facts of all.filter(({ appraisal }) => appraisal)) {
    const key = JSON.stringify(facts.appraisal);
    known.set(key, (facts.appraisal = known.get(key) ?? facts.appraisal));
  }
  return all;
}

export class Lane {
  private readonly sessions = new Map<string, Session>();

  constructor(
    private readonly number: number,
    private readonly control: Control,
    private readonly onProgress: OnProgress,
    private readonly isOnSlowDisk = false,
  ) {}

  async session(context: JobContext): Promise<Session> {
    const key = JSON.stringify(context);
    const known = this.sessions.get(key);
    if (known) return known;
    const [stores, steps] = [await storesFor(context.options), await loadItemSteps(context.action)];
    const session = new Session(context, stores, this.control, this.number, this.onProgress, steps);
    this.sessions.set(key, session);
    return session;
  }

  async run(order: Order): Promise<Answers[Order['type']]> {
    // An order that writes has to answer for each of its items, even after a cancel.
    if (order.type === 'findPlain' || order.type === 'fingerprint') this.control.checkpoint();
    if (order.type === 'part') return DIVISIBLE[order.name](order.inputs as never[]);
    if (order.type === 'fingerprint') {
      const { takeFingerprint } = await import('../scan/take-fingerprint');
      return order.questions.map((question) =>
        takeFingerprint(question, order.settings, this.control, (fraction) =>
          this.onProgress(question.location.name, fraction),
        ),
      );
    }
    const session = await this.session(order.context);
    if (order.type === 'findPlain')
      return sizesOfPlainFiles(order.folder, order.names, order.areCopied, session.localCopies);
    if (order.type === 'convert') {
      const lookUp = (task: Task): void => partsOnDisk(task).forEach(lookUpAhead);
      // A local copy is written before the answer could come, and the same would be asked twice.
      const looksAhead = this.isOnSlowDisk && !session.localCopies;
      return runChunk(order.tasks, order.sequence, session, looksAhead ? lookUp : undefined);
    }
    if (order.type === 'set') return (await import('../set/set-chunk')).setChunk(order.work, session);
    if (order.type === 'members')
      return (await import('../work/run-members')).runMembers(order.work, session);
    const facts: Facts[] = [];
    for (let start = 0; start < order.questions.length; start += QUESTIONS_PER_BREATH) {
      await this.control.breathe();
      this.control.checkpoint();
      facts.push(
        ...order.questions
          .slice(start, start + QUESTIONS_PER_BREATH)
          .map((question) => describe(question, session)),
      );
    }
    return sharingAppraisals(facts);
  }

  close(): void {
    for (const session of this.sessions.values()) session.close();
  }
}
