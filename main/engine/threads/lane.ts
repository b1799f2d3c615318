// The work that a job hands out, done the same way in a worker and in the job's own thread.
import type { Control } from '../control';
import { loadItemSteps } from '../kinds/steps';
import { describe, type Facts, type Question } from '../plan/describe';
import { type JobContext, Session } from '../plan/session';
import type { ChunkResult, Task } from '../plan/task';
import { sizesOfPlainFiles } from '../scan/plain-files';
import type { ReadSettings } from '../scan/scan';
import type { FingerprintQuestion } from '../scan/take-fingerprint';
import type { SetAnswer, SetWork } from '../set/set-chunk';
import { loadStores } from '../targets';
import type { MemberOutcome, MemberWork } from '../work/run-members';
import { runChunk } from '../work/run-task';

export type Order =
  | { type: 'describe'; context: JobContext; questions: Question[] }
  | { type: 'fingerprint'; settings: ReadSettings; questions: FingerprintQuestion[] }
  | { type: 'findPlain'; folder: string; names: string[]; areCopied: boolean }
  | { type: 'convert'; context: JobContext; tasks: Task[]; sequence: number }
  | { type: 'set'; context: JobContext; work: SetWork }
  | { type: 'members'; context: JobContext; work: MemberWork };

export interface Answers {
  describe: Facts[];
  fingerprint: Facts[];
  findPlain: number[];
  convert: ChunkResult;
  set: SetAnswer;
  members: MemberOutcome[];
}

export type OnProgress = (source: string, fraction: number) => void;

const QUESTIONS_PER_BREATH = 50;

export class Lane {
  private readonly sessions = new Map<string, Session>();

  constructor(
    private readonly number: number,
    private readonly control: Control,
    private readonly onProgress: OnProgress,
  ) {}

  async session(context: JobContext): Promise<Session> {
    const key = JSON.stringify(context);
    const known = this.sessions.get(key);
    if (known) return known;
    const [stores, steps] = [await loadStores(context.options), await loadItemSteps(context.action)];
    const session = new Session(context, stores, this.control, this.number, this.onProgress, steps);
    this.sessions.set(key, session);
    return session;
  }

  async run(order: Order): Promise<Answers[Order['type']]> {
    if (order.type === 'findPlain') return sizesOfPlainFiles(order.folder, order.names, order.areCopied);
    if (order.type === 'fingerprint') {
      const { takeFingerprint } = await import('../scan/take-fingerprint');
      return order.questions.map((question) => takeFingerprint(question, order.settings, this.control));
    }
    const session = await this.session(order.context);
    if (order.type === 'convert') return runChunk(order.tasks, order.sequence, session);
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
    return facts;
  }

  close(): void {
    for (const session of this.sessions.values()) session.close();
  }
}
