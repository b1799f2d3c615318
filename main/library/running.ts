import { TwoforkError } from '../../shared/model/errors';
import { Control } from '../engine/control';
import { threadScript } from '../engine/threads/script';
import { Thread } from '../engine/threads/thread';
import { EventQueue } from './event-queue';
import type { Events, LibraryCalls } from './library-thread';
import type { Job } from './types';

type Arguments<Name extends keyof LibraryCalls> =
  Parameters<LibraryCalls[Name]> extends [unknown, ...infer Rest] ? Rest : never;
type Result<Name extends keyof LibraryCalls> = Awaited<ReturnType<LibraryCalls[Name]>>;

function ignore(): void {}

/** The thread holds the queue only weakly, so a job that the caller no longer refers to piles up no events. */
async function callInThread<Name extends keyof LibraryCalls>(
  name: Name,
  args: Arguments<Name>,
  control: Control,
  queue: WeakRef<EventQueue<unknown>>,
  signal: AbortSignal | undefined,
): Promise<Result<Name>> {
  if (signal?.aborted)
    throw new TwoforkError('cancelled', 'It was cancelled before it began.', 'Start it again.');
  const cancel = (): void => control.cancel();
  const deliver = (events: Events): void => queue.deref()?.add(events);
  // The caller's own flags, such as --input-type, may not suit a thread.
  const thread = new Thread<LibraryCalls, Events>(threadScript('library-thread'), deliver, { execArgv: [] });
  signal?.addEventListener('abort', cancel);
  try {
    return await thread.call(
      name,
      ...([control.buffer, ...args] as unknown as Parameters<LibraryCalls[Name]>),
    );
  } finally {
    signal?.removeEventListener('abort', cancel);
    await thread.close();
  }
}

/** One call in a thread of its own. */
export class Running<Event, Name extends keyof LibraryCalls> implements Job<Event, Result<Name>> {
  readonly then: Promise<Result<Name>>['then'];
  readonly catch: Promise<Result<Name>>['catch'];
  readonly finally: Promise<Result<Name>>['finally'];
  private readonly control = new Control();
  private readonly queue = new EventQueue<Event>(this.control);
  private readonly done: Promise<Result<Name>>;
  private isIterated = false;

  constructor(name: Name, args: Arguments<Name>, signal: AbortSignal | undefined) {
    const done = (this.done = callInThread(name, args, this.control, new WeakRef(this.queue), signal));
    this.then = done.then.bind(done);
    this.catch = done.catch.bind(done);
    this.finally = done.finally.bind(done);
    // The loop, or whoever awaits the job, hears of a failure.
    done.catch(ignore);
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Event> {
    if (this.isIterated) throw new TypeError('The events of a job can be read only once.');
    this.isIterated = true;
    // This also makes the thread hold the queue strongly, and with it a loop that nothing else refers to.
    const ended = this.done.catch(ignore).then(() => this.queue.end());
    let isWhole = false;
    try {
      yield* this.queue.read();
      isWhole = true;
    } finally {
      if (!isWhole) this.control.cancel();
      await (isWhole ? this.done : ended);
    }
  }
}
