import { Readable } from 'node:stream';
import type { Control } from '../engine/control';

/** With this many events unread, the work pauses for a loop that is reading them. */
const MOST_UNREAD = 10_000;
/** A loop that takes no event for this long may be waiting for the job itself, or for one that waits its turn. */
const STALL_MS = 1000;

/** A job's events, from its thread to the loop that reads them. */
export class EventQueue<Event> {
  private readonly events: Readable;
  private stallTimer: NodeJS.Timeout | undefined;

  constructor(private readonly control: Control) {
    this.events = new Readable({
      objectMode: true,
      highWaterMark: MOST_UNREAD,
      read: () => control.resume(),
    });
  }

  add(events: readonly Event[]): void {
    for (const event of this.events.destroyed ? [] : events) {
      if (!this.events.push(event) && this.stallTimer) this.control.pause();
    }
  }

  end(): void {
    this.events.push(null);
  }

  async *read(): AsyncGenerator<Event> {
    for await (const event of this.events) {
      this.stallTimer = this.stallTimer?.refresh() ?? setTimeout(() => this.stopPausing(), STALL_MS).unref();
      yield event;
    }
  }

  private stopPausing(): void {
    this.stallTimer = undefined;
    this.control.resume();
  }
}
