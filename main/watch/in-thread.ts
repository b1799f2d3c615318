import { once } from 'node:events';
import { join } from 'node:path';
import type { WatchSpec } from '../../shared/watch/rule';
import { plainStatus, type RulePreview } from '../../shared/watch/status';
import { Thread } from '../engine/threads/thread';
import type { Watcher, WatchEvent } from './folder-watcher';

/** What watch-thread.ts answers. One thread runs one rule, or previews one. */
export interface WatchCalls extends Required<Watcher> {
  watch(spec: WatchSpec, paused: boolean): void;
  preview(spec: WatchSpec): Promise<RulePreview>;
  abandonPreview(): void;
}

export type { Command, PreviewReply, Task } from '../released/watch';

function startThread(onEvent?: (event: WatchEvent) => void): Thread<WatchCalls, WatchEvent> {
  return new Thread(join(__dirname, 'watch-thread.cjs'), onEvent, { worksBetweenCalls: true });
}

/** Runs a rule in its own thread, so that a share that hangs blocks neither the window nor the other rules. */
export function watchInThread(
  spec: WatchSpec,
  paused: boolean,
  onEvent: (event: WatchEvent) => void,
): Watcher {
  const thread = startThread(onEvent);
  void thread.ended.then((crash) => {
    if (crash) onEvent({ type: 'status', status: plainStatus('stopped', crash.message) });
  });
  // These calls fail only when the thread has crashed, which the status has said by then.
  const unanswered = (): void => {};
  thread.call('watch', spec, paused).catch(unanswered);
  return {
    setPaused: (value) => void thread.call('setPaused', value).catch(unanswered),
    retry: () => void thread.call('retry').catch(unanswered),
    giveUpDisks: () => void thread.call('giveUpDisks').catch(unanswered),
    async stop() {
      await thread.call('stop').catch(unanswered);
      await thread.terminate();
    },
  };
}

/** Resolves to undefined when it is abandoned. */
export async function previewInThread(
  spec: WatchSpec,
  signal: AbortSignal,
): Promise<RulePreview | undefined> {
  const thread = startThread();
  const abandoned = once(signal, 'abort').then(() => {
    thread.call('abandonPreview').catch(() => {});
    return undefined;
  });
  try {
    return await Promise.race([thread.call('preview', spec), abandoned]);
  } finally {
    // Terminating a thread that is inside a native call aborts the whole process.
    void thread.close();
  }
}
