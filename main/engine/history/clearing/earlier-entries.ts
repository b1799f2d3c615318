// Looks up what the batches before one did with a path. They are read only as far back as a question needs.
import { outputsOf } from '../../commit/journal/entry';
import type { BatchRecord } from '../batches/batch';
import type { JournalEntry } from '../../commit/journal/journal-records';
import { currentPaths, loadBatch, type LoadedBatch } from '../batches/loaded-batch';
import { neighboursOf } from '../batches/trail';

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
      for (const path of (entry.needs ?? []).map(([source]) => current(source))) {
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
    return this.readers.get(path) ?? [];
  }
}
