/** Milliseconds. docs/watching.md states them. */
export const TIMING = {
  /** Size and times must hold still for this long. */
  settle: 600,
  /** Network shares cache sizes and times, so they get longer. */
  settleWhenPolling: 2000,
  /** While new files keep coming, settled ones wait this long at most to join the same batch. */
  gather: 5000,
  /** For a file that cannot show that it is whole, when converting or cleaning it would take it from its writer. */
  stall: 8000,
  /** A header with no data file waits until nothing has arrived for this long... */
  orphan: 10_000,
  /** ...but no longer than this. */
  orphanAtMost: 600_000,
  /** A file that is shorter than it declares is reported as damaged after this. */
  incomplete: 30_000,
  /** The first retry after a fault that may pass, such as a full disk. Later ones take twice as long each. */
  retry: 30_000,
  retryAtMost: 3_600_000,
  /** Once a source has been gone for this long, another file of its name is a new one. */
  depart: 1000,
  /** A source that is gone for this long is forgotten. */
  forget: 60_000,
  poll: 1000,
  rescan: 300_000,
  rescanWhenPolling: 5000,
};
export type Timing = Omit<typeof TIMING, 'depart'> & { depart?: number };

/** Each of the two periodic looks may use this share of one core. */
const CPU_SHARE = 0.0015;
/** And this share of the time, which is what counts on a slow share. */
const TIME_SHARE = 0.2;

/** Spaces out a periodic task, so that a large tree is looked at less often and stays cheap. */
export class Pacer {
  due = 0;
  private lastPause = 0;

  run<Result>(shortestPause: number, task: () => Result): Result {
    const ended = this.start(shortestPause);
    const result = task();
    ended();
    return result;
  }

  /** Returns the function to call when the task has ended. */
  start(shortestPause: number): () => void {
    const started = performance.now();
    const usage = process.cpuUsage();
    return () => {
      const { user, system } = process.cpuUsage(usage);
      const ended = performance.now();
      const elapsed = ended - started;
      // The usage is the whole process's, so other threads can make it exceed the time that passed.
      const cpu = Math.min((user + system) / 1000, elapsed);
      const pause = Math.max(cpu / CPU_SHARE, elapsed / TIME_SHARE);
      // One slow run, as with a cold cache or a garbage collection, says little about the next.
      this.due = ended + Math.max(shortestPause, Math.min(pause, this.lastPause));
      this.lastPause = pause;
    };
  }
}
