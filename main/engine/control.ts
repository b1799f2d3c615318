import { setImmediate, setTimeout } from 'node:timers/promises';
import { TwoforkError } from '../../shared/model/errors';
import type { JobHandle } from '../../shared/model/job';

const State = { running: 0, paused: 1, cancelled: 2 } as const;
const BREATH_INTERVAL_MS = 20;
const PROGRESS_INTERVAL_MS = 150;

/** Pause and cancel, in memory that every thread of a job shares. */
export class Control {
  private readonly state: Int32Array;
  private lastBreath = Date.now();

  /** `mayBlock`: resuming comes from another thread, so this one can sleep through a pause. */
  constructor(
    readonly buffer = new SharedArrayBuffer(4),
    private readonly mayBlock = false,
  ) {
    this.state = new Int32Array(buffer);
  }

  get cancelled(): boolean {
    return Atomics.load(this.state, 0) === State.cancelled;
  }

  pause(): void {
    Atomics.compareExchange(this.state, 0, State.running, State.paused);
  }

  resume(): void {
    Atomics.compareExchange(this.state, 0, State.paused, State.running);
    Atomics.notify(this.state, 0);
  }

  cancel(): void {
    Atomics.store(this.state, 0, State.cancelled);
    Atomics.notify(this.state, 0);
  }

  /** For work that blocks its thread. Throws once the job is cancelled. */
  readonly checkpoint = (): void => {
    if (this.mayBlock && Atomics.load(this.state, 0) === State.paused)
      Atomics.wait(this.state, 0, State.paused);
    if (this.cancelled) throw new TwoforkError('cancelled', 'It was cancelled.');
  };

  /** To be called with each block of a long item: it reports progress, and stops on pause or cancel. */
  meter(totalBytes: number, onProgress: (fraction: number) => void): (bytes: number) => void {
    let done = 0;
    let reported = 0;
    return (bytes) => {
      this.checkpoint();
      done += bytes;
      const now = Date.now();
      reported ||= now;
      if (now - reported < PROGRESS_INTERVAL_MS) return;
      reported = now;
      onProgress(Math.min(1, done / totalBytes));
    };
  }

  get needsBreath(): boolean {
    return Date.now() - this.lastBreath > BREATH_INTERVAL_MS || Atomics.load(this.state, 0) === State.paused;
  }

  /** Lets signals and messages in now and then, and waits out a pause. */
  async breathe(): Promise<void> {
    if (Date.now() - this.lastBreath > BREATH_INTERVAL_MS) {
      await setImmediate();
      this.lastBreath = Date.now();
    }
    while (Atomics.load(this.state, 0) === State.paused) await setTimeout(BREATH_INTERVAL_MS);
  }
}

export function handleFor(control: Control, done: JobHandle['done']): JobHandle {
  return {
    pause: () => control.pause(),
    resume: () => control.resume(),
    cancel: () => control.cancel(),
    done,
  };
}
