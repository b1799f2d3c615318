// Writes one archive on the job's threads, and reads it back to verify it.
import fs from 'node:fs';
import { TwoforkError } from '../../../shared/model/errors';
import { close, createNew } from '../../platform/files';
import { withFile } from '../../stores/file-ref';
import type { ArchiveSink, ArchiveWriter, Arrangement } from '../../stores/sink';
import { toFailure } from '../failure';
import { withItemsOf } from '../plan/read-back';
import type { Session } from '../plan/session';
import { failed, type Task } from '../plan/task';
import type { Item } from '../scan/item';
import type { Pool } from '../threads/pool';
import { timeOn } from '../volumes';
import { bytesOf, type MemberOutcome, type MemberWork, runMember } from '../work/run-members';
import { stampsOfSource } from '../write/takeover';
import { type FoundMember, memberOf } from '../write/archive-sink';

const CHUNK = { items: 100, bytes: 2 * 1024 * 1024 };
/** A longer member is not held in memory: it goes straight into the archive. */
const LONG_MEMBER = 16 * 1024 * 1024;

interface Chunk {
  /** The index of its first member. */
  first: number;
  tasks: Task[];
  bytes: number;
}

/** Groups the members into chunks, keeping their order. A long member is a chunk by itself. */
function chunksOf(tasks: readonly Task[]): Chunk[] {
  const chunks: Chunk[] = [];
  tasks.forEach((task, first) => {
    const last = chunks.at(-1);
    if (last && last.tasks.length < CHUNK.items && last.bytes + bytesOf(task) <= CHUNK.bytes) {
      last.tasks.push(task);
      last.bytes += bytesOf(task);
    } else chunks.push({ first, tasks: [task], bytes: bytesOf(task) });
  });
  return chunks;
}

const CHANGED = 'It changed while it was being packed, so its copy in the archive is not verified.';

export const isIn = (outcome: MemberOutcome | undefined): boolean => outcome?.version !== undefined;

/** NUL is a safe separator, because no name can hold one. */
const keyOf = (path: string[]): string => path.join('\0');

/** Indexes the items by their paths in the archive, without the folder that a scan adds around several top-level items. */
function byPath(
  items: Item[],
  archive: string,
  above: string[] = [],
  found = new Map<string, Item>(),
): Map<string, Item> {
  for (const item of items) {
    const path = item.source === archive ? above : [...above, item.location.name];
    // A second member of one name stays under a key of its own, and counts as one too many.
    found.set(found.has(keyOf(path)) ? item.source : keyOf(path), item);
    byPath(item.children ?? [], archive, path, found);
  }
  return found;
}

export class ArchiveFile {
  constructor(
    private readonly tasks: Task[],
    private readonly sink: ArchiveSink,
    private readonly arrangement: Arrangement,
    private readonly session: Session,
    private readonly pool: Pool,
  ) {}

  /** The outcome that each member would have, without writing anything. */
  forecast(): Promise<MemberOutcome[]> {
    return this.runAll((tasks) => ({ step: 'forecast', tasks }));
  }

  /** Undefined unless the archive at this path holds just these members. */
  async findIn(path: string, withStatus: boolean): Promise<MemberOutcome[] | undefined> {
    try {
      const isAccepted = withFile(
        { path },
        'none',
        ({ content }) => this.arrangement.accepts?.(content) ?? true,
      );
      return isAccepted ? await this.compare(path, withStatus) : undefined;
    } catch {
      this.session.control.checkpoint();
      return undefined;
    }
  }

  /** The new file is added to `temporaries` as soon as it is made. */
  async write(path: string, folder: string, temporaries: string[]): Promise<MemberOutcome[]> {
    const { session } = this;
    const modes = await this.pool.divide('modeOfArchive', this.tasks, session.control.checkpoint);
    const handle = createNew(
      path,
      modes.reduce((all, mode) => all & mode),
    );
    temporaries.push(path);
    try {
      const writer = this.arrangement.start(handle.fd, session.control.checkpoint);
      const written = await this.fill(writer);
      session.control.checkpoint();
      writer.finish();
      fs.futimesSync(handle.fd, new Date(), new Date(timeOn(session.volumeAt(folder), Date.now())));
      return written;
    } finally {
      close(handle);
    }
  }

  /** Throws unless all that went in reads back. A member whose source has changed since fails alone. */
  async verify(path: string, written: MemberOutcome[]): Promise<MemberOutcome[]> {
    const compared = await this.compare(path, false, written)
      .catch((error: unknown) => {
        if (!(error instanceof TwoforkError)) throw error;
      })
      .finally(this.session.control.checkpoint);
    if (!compared)
      throw new TwoforkError('verify-failed', 'The archive read back differently from what went into it.');
    return written.map((outcome, at) =>
      !isIn(outcome) || compared[at]?.matches
        ? outcome
        : failed(toFailure(new TwoforkError('source-changed', CHANGED))),
    );
  }

  private async fill(writer: ArchiveWriter): Promise<MemberOutcome[]> {
    const outcomes: MemberOutcome[] = [];
    const early = new Map<number, MemberOutcome[]>();
    const append = ({ first }: Chunk, some: MemberOutcome[]): void => {
      early.set(first, some);
      for (let next; (next = early.get(outcomes.length));) {
        early.delete(outcomes.length);
        writer.append?.(next.filter(isIn).map(({ encoded }) => encoded));
        outcomes.push(...next.map((outcome) => ({ ...outcome, encoded: undefined })));
      }
    };
    const waiting: Chunk[] = [];
    const flush = (): Promise<void> =>
      this.run(waiting.splice(0), (tasks) => ({ step: 'encode', tasks }), append);
    for (const chunk of chunksOf(this.tasks)) {
      if (writer.append && chunk.bytes <= LONG_MEMBER) waiting.push(chunk);
      else {
        await flush();
        for (const task of chunk.tasks) outcomes.push(await this.stream(task, writer));
      }
    }
    await flush();
    return outcomes;
  }

  private stream(task: Task, writer: ArchiveWriter): Promise<MemberOutcome> {
    const { session } = this;
    const onBlock = session.meter(task.source, bytesOf(task));
    return runMember(task, session, async (plan) => {
      for (const bytes of writer.write(memberOf(plan))) {
        onBlock(bytes);
        if (session.control.needsBreath) await session.control.breathe();
      }
      return { needs: stampsOfSource(plan) };
    });
  }

  /** Undefined when the archive holds more, less or something else. `written` tells what went into a new one. */
  private compare(
    path: string,
    withStatus: boolean,
    written?: MemberOutcome[],
  ): Promise<MemberOutcome[] | undefined> {
    const { session, sink, arrangement } = this;
    const reading = {
      encoding: sink.literal ? session.options.encoding : ('auto' as const),
      control: session.control,
    };
    const keyFor = ({ member }: Task): string =>
      member ? keyOf(arrangement.listedAt?.(member.path) ?? member.path) : '';
    const differs = ({ matches, version }: MemberOutcome, at: number): boolean =>
      matches === false && (!written || version === written[at]?.version);
    return withItemsOf(path, sink.container, reading, async (items) => {
      const listed = byPath(items, path);
      const find = (task: Task): FoundMember | undefined => {
        const item = listed.get(keyFor(task));
        return item && !item.error && !item.damage?.length
          ? { kind: item.kind, location: item.location }
          : undefined;
      };
      const isNew = written !== undefined;
      const outcomes = await this.runAll(
        (tasks) => ({ step: 'compare', tasks, found: tasks.map(find), withStatus, isNew }),
        differs,
      );
      this.tasks.forEach((task, at) => isIn((written ?? outcomes)[at]) && listed.delete(keyFor(task)));
      const holdsMore = [...listed.values()].some(({ kind }) => kind !== 'folder');
      return holdsMore || outcomes.some(differs) ? undefined : outcomes;
    });
  }

  /** Runs the work for every chunk, and stops early when `isLast` is true of an outcome. */
  private async runAll(
    workFor: (tasks: Task[]) => MemberWork,
    isLast?: (outcome: MemberOutcome, at: number) => boolean,
  ): Promise<MemberOutcome[]> {
    const outcomes: MemberOutcome[] = [];
    let hasEnded = false;
    await this.run(
      chunksOf(this.tasks),
      (tasks) => (hasEnded ? undefined : workFor(tasks)),
      ({ first }, some) =>
        some.forEach((outcome, at) => {
          outcomes[first + at] = outcome;
          hasEnded ||= isLast?.(outcome, first + at) === true;
        }),
    );
    return outcomes;
  }

  private run(
    chunks: Chunk[],
    workFor: (tasks: Task[]) => MemberWork | undefined,
    onOutcomes: (chunk: Chunk, outcomes: MemberOutcome[]) => void,
  ): Promise<void> {
    const { pool, session } = this;
    // This thread has to hear signals, and cannot while it works on a long member.
    if (chunks.some(({ bytes }) => bytes > LONG_MEMBER)) pool.delegate(chunks.length);
    else if (chunks.length > 1) pool.start(chunks.length);
    const context = { ...session.context, batch: undefined };
    return pool.run<Chunk, 'members'>(
      chunks,
      ({ tasks }) => {
        session.control.checkpoint();
        const work = workFor(tasks);
        return work && { type: 'members', context, work };
      },
      onOutcomes,
    );
  }
}
