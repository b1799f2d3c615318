// Follows an output through what later steps did to it, in its own batch and in the batches after.
import { dirname } from 'node:path';
import { type ItemChanges, type JournalEntry, outputsOf, type StepOf } from '../../commit/journal/entry';
import { ancestry } from '../../paths';
import { batchIds, type BatchRecord, readBatch } from './batch';
import { overlap, regionsOf } from './claims';
import { currentPaths, loadBatch, type LoadedBatch } from './loaded-batch';

export interface LaterStep {
  step: StepOf<'keep' | 'move' | 'attributes'>;
  entry: JournalEntry;
  batch: LoadedBatch;
  /** Its position among the steps of all the batches, in time. */
  order: number;
}

/** The earlier or later batches that wrote in the same folders and still stand, the nearest in time first. */
function* neighboursOf({ id, request }: BatchRecord, side: 'earlier' | 'later'): Generator<BatchRecord> {
  const own = { reads: [], writes: regionsOf(request).writes };
  const ids = batchIds().filter((other) => (side === 'later' ? other > id : other < id));
  for (const other of side === 'later' ? ids.reverse() : ids) {
    const record = readBatch(other);
    if (record && record.state !== 'undone' && overlap(own, { ...regionsOf(record.request), reads: [] }))
      yield record;
  }
}

function laterBatches({ record }: LoadedBatch): LoadedBatch[] {
  const mayHaveReplaced = ({ state, request, keptBytes }: BatchRecord): boolean =>
    request.destination.mode === 'replace' || keptBytes > 0 || state === 'cleared';
  return [...neighboursOf(record, 'later')].filter(mayHaveReplaced).map(loadBatch);
}

const isDone = ({ state }: JournalEntry): boolean => state === 'done';

/** The later batches are read on first use, which is only when an output is not where or as it was left. */
export class Trail {
  private readonly own: JournalEntry[];
  private readonly byPath = new Map<string, LaterStep[]>();
  private readonly lastOrder = new Map<ItemChanges, number>();

  constructor(private readonly batch: LoadedBatch) {
    this.own = batch.entries.filter(isDone);
  }

  private index(): void {
    let order = 0;
    for (const batch of [this.batch, ...laterBatches(this.batch)]) {
      for (const entry of batch === this.batch ? this.own : batch.entries.filter(isDone)) {
        for (const step of entry.steps) {
          if (step.op !== 'keep' && step.op !== 'move' && step.op !== 'attributes') continue;
          const path = step.op === 'attributes' ? step.path : step.from;
          this.byPath.set(path, [...(this.byPath.get(path) ?? []), { step, entry, batch, order: ++order }]);
        }
        this.lastOrder.set(entry, order);
      }
    }
  }

  private next(path: string, after: number): LaterStep | undefined {
    return [...ancestry(path)]
      .flatMap((each) =>
        (this.byPath.get(each) ?? []).filter(({ step }) => each === path || step.op !== 'attributes'),
      )
      .filter(({ order }) => order > after)
      .sort((a, b) => a.order - b.order)[0];
  }

  /** Where the file that `entry` left at `path` is now, and the steps on the way. It ends among kept originals. */
  follow(entry: ItemChanges, path: string): { path: string; steps: LaterStep[] } {
    if (this.lastOrder.size === 0) this.index();
    const steps: LaterStep[] = [];
    let later = this.next(path, this.lastOrder.get(entry) ?? 0);
    while (later) {
      const { step, order } = later;
      steps.push(later);
      if (step.op !== 'attributes') path = step.to + path.slice(step.from.length);
      later = step.op === 'keep' ? undefined : this.next(path, order);
    }
    return { path, steps };
  }

  isOvertaken(entry: ItemChanges, path: string): boolean {
    return this.follow(entry, path).steps.some(({ batch }) => batch !== this.batch);
  }
}

// Looks up what the batches before one did with a path. They are read only as far back as a question needs.

export interface EarlierEntry {
  entry: JournalEntry;
  batch: LoadedBatch;
}

export class EarlierEntries {
  private readonly unread: Iterator<BatchRecord>;
  private readonly writers = new Map<string, EarlierEntry>();
  private readonly readers = new Map<string, EarlierEntry[]>();

  constructor(record: BatchRecord) {
    this.unread = neighboursOf(record, 'earlier');
  }

  /** Returns false when no batch is left. */
  private readNext(): boolean {
    const next = this.unread.next();
    if (next.done) return false;
    const batch = loadBatch(next.value);
    const current = currentPaths(batch);
    for (const entry of batch.entries.filter(({ state }) => state === 'done').reverse()) {
      for (const path of outputsOf(entry).map((output) => current(output.path)))
        if (!this.writers.has(path)) this.writers.set(path, { entry, batch });
      // History version 2 lists no source of a replaced item, so any in a folder may have read its shared sidecar.
      const unlisted =
        batch.record.version === 2 && outputsOf(entry).length > 0 ? [dirname(entry.source)] : [];
      for (const path of (entry.needs?.map(([source]) => source) ?? unlisted).map(current)) {
        if (!this.readers.has(path)) this.readers.set(path, []);
        this.readers.get(path)?.push({ entry, batch });
      }
    }
    return true;
  }

  /** The last item that had this path for an output. */
  writerOf(path: string): EarlierEntry | undefined {
    while (!this.writers.has(path) && this.readNext());
    return this.writers.get(path);
  }

  /** The items that were made from this file, and left it in its place. */
  readersOf(path: string): EarlierEntry[] {
    while (this.readNext());
    const inFolder = this.readers.get(dirname(path))?.filter(({ entry }) => !entry.needs);
    return [...(this.readers.get(path) ?? []), ...(inFolder ?? [])];
  }
}
