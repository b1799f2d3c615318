import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Failure } from '../../shared/model/errors';
import type { WatchSpec } from '../../shared/watch/rule';
import { plainStatus, type RulePreview } from '../../shared/watch/status';
import { asError } from '../engine/failure';
import type { Watcher, WatchEvent } from './folder-watcher';

export type Task = { kind: 'watch'; spec: WatchSpec; paused: boolean } | { kind: 'preview'; spec: WatchSpec };
export type Command = 'pause' | 'resume' | 'retry' | 'stop';
export type PreviewReply = { preview: RulePreview } | { failure: Failure };

function startThread(workerData: Task): Worker {
  return new Worker(join(__dirname, 'watch-thread.cjs'), { workerData });
}

/** A share that hangs then holds up its own rule, and neither the window nor the other rules. */
export function watchInThread(
  spec: WatchSpec,
  paused: boolean,
  onEvent: (event: WatchEvent) => void,
): Watcher {
  const thread = startThread({ kind: 'watch', spec, paused });
  const exited = new Promise<void>((resolve) => thread.once('exit', () => resolve()));
  const send = (command: Command): void => thread.postMessage(command);
  thread.on('message', onEvent);
  thread.on('error', ({ message }) => {
    onEvent({
      type: 'status',
      status: plainStatus('stopped', message),
    });
  });
  return {
    setPaused: (value) => send(value ? 'pause' : 'resume'),
    retry: () => send('retry'),
    stop() {
      send('stop');
      return exited;
    },
  };
}

/** Resolves to undefined when it is abandoned. */
export function previewInThread(spec: WatchSpec, signal: AbortSignal): Promise<RulePreview | undefined> {
  const thread = startThread({ kind: 'preview', spec });
  signal.addEventListener('abort', () => void thread.terminate());
  return new Promise((resolve, reject) => {
    thread.once('message', (reply: PreviewReply) => {
      if ('preview' in reply) resolve(reply.preview);
      else reject(asError(reply.failure));
      void thread.terminate();
    });
    thread.once('error', reject);
    thread.once('exit', () => resolve(undefined));
  });
}
