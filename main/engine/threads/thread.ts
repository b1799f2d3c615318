// The one protocol between threads: named calls one way, events the other, and errors as failures.
import { type MessagePort, parentPort, Worker, type WorkerOptions } from 'node:worker_threads';
import { type BirpcReturn, type ChannelOptions, createBirpc } from 'birpc';
import { type Failure, TwoforkError } from '../../../shared/model/errors';
import { asError, toFailure } from '../failure';

type Functions = Record<string, (...args: never[]) => unknown>;
type FunctionsOf<Calls> = Record<keyof Calls, (...args: never[]) => unknown>;

interface WorkerSide {
  call(name: string, args: unknown[]): Promise<unknown>;
  close(): void;
}

interface CallerSide {
  emit(event: unknown): void;
}

/** As up to Node 22. Later releases allow four times as much, and a long job comes to use it. */
const USUAL_MEMORY = { maxYoungGenerationSizeMb: 48 };

/** A call may take hours, and an error loses its class on the way, so it travels as plain data. */
function channel(port: Worker | MessagePort): ChannelOptions & { timeout: number } {
  return {
    post: (message) => port.postMessage(message),
    on: (receive) => void port.on('message', receive),
    serialize: (message) => (message.e ? { ...message, e: toFailure(message.e) } : message),
    deserialize: (message) => (message.e ? { ...message, e: asError(message.e as Failure) } : message),
    timeout: -1,
  };
}

/** The caller's side of a worker thread whose script calls `serve`. */
export class Thread<Calls extends FunctionsOf<Calls>, Event = never> {
  /** Resolves once the thread is gone, with the error that ended it if it crashed. */
  readonly ended: Promise<Error | undefined>;
  private readonly worker: Worker;
  private readonly rpc: BirpcReturn<WorkerSide, CallerSide>;
  private fault?: TwoforkError;
  private pending = 0;

  /** Between calls it does not keep the process alive, unless it `worksBetweenCalls`. */
  constructor(
    script: string,
    onEvent?: (event: Event) => void,
    private readonly options?: WorkerOptions & { worksBetweenCalls?: boolean },
  ) {
    this.worker = new Worker(script, { resourceLimits: USUAL_MEMORY, ...options });
    const emit = (event: unknown): void => onEvent?.(event as Event);
    this.rpc = createBirpc<WorkerSide, CallerSide>({ emit }, channel(this.worker));
    let crash: Error | undefined;
    this.worker.on('error', (error) => (crash = error));
    this.ended = new Promise((resolve) => {
      this.worker.on('exit', () => {
        const cause = crash ? `: ${crash.message}` : '';
        this.fault = new TwoforkError('system', `A worker thread ended early${cause}.`, 'Try again.');
        this.rpc.$rejectPendingCalls(({ reject }) => reject(this.fault as Error));
        resolve(crash);
      });
    });
  }

  /** Rejects with a `TwoforkError`, also when the thread ends first. */
  async call<Name extends keyof Calls & string>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    if (this.fault) throw this.fault;
    if (this.pending++ === 0) this.worker.ref();
    try {
      return (await this.rpc.$call('call', name, args)) as Awaited<ReturnType<Calls[Name]>>;
    } finally {
      if (--this.pending === 0 && !this.options?.worksBetweenCalls) this.worker.unref();
    }
  }

  /** The thread answers the calls that it has, and ends. */
  async close(): Promise<void> {
    this.pending++;
    this.worker.ref();
    await this.rpc.$callEvent('close');
    await this.ended;
  }

  /** Stops it wherever it is, so it must be idle: inside a native call, this aborts the whole process. */
  async terminate(): Promise<void> {
    await this.worker.terminate();
  }
}

interface Serving {
  /** No call starts before the one before it has ended. */
  inTurn?: boolean;
  onClose?(): void;
}

/** Answers the calls of the `Thread` that started this one. Returns the function that sends it an event. */
export function serve<Calls extends FunctionsOf<Calls>, Event = never>(
  calls: Calls,
  { inTurn, onClose }: Serving = {},
): (event: Event) => void {
  const port = parentPort;
  if (!port) throw new Error('This script runs only as a worker thread.');
  let allEnded: Promise<unknown> = Promise.resolve();
  const served: WorkerSide = {
    call(name, args) {
      const start = async (): Promise<unknown> => (calls as Functions)[name]?.(...(args as never[]));
      const answer = inTurn ? allEnded.then(start) : start();
      allEnded = Promise.allSettled([allEnded, answer]).then(() => {});
      return answer;
    },
    close() {
      // The last answer is sent a few promises after its call ends.
      void allEnded.then(() =>
        setImmediate(() => {
          onClose?.();
          port.close();
        }),
      );
    },
  };
  const rpc = createBirpc<CallerSide, WorkerSide>(served, channel(port));
  return (event) => void rpc.$callEvent('emit', event);
}
