import { unlessFull } from '../batches/full-disk';
import { Journal } from '../../commit/journal/journal';
import type { JournalRecord } from '../../commit/journal/journal-records';

/**
 * The journal of an undo or a recovery. On a full disk its records wait for the room that the work frees. They
 * may be lost, since the next undo can tell from the disk how far this one came.
 */
export class DeferringJournal extends Journal {
  private readonly waiting: JournalRecord[] = [];

  private catchUp(): void {
    while (this.waiting.length > 0 && unlessFull(() => super.append(this.waiting[0] as JournalRecord)))
      this.waiting.shift();
  }

  override append(record: JournalRecord): void {
    this.waiting.push(record);
    this.catchUp();
  }

  override sync(): void {
    this.catchUp();
    unlessFull(() => super.sync());
  }
}
