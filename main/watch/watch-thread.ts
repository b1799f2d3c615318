// The script of a thread that runs one rule, or previews one.
import { serve } from '../engine/threads/thread';
import { FolderWatcher, type WatchEvent } from './folder-watcher';
import type { WatchCalls } from './in-thread';
import { previewRule } from './preview';

let watcher: FolderWatcher | undefined;
const previewing = new AbortController();

const emit: (event: WatchEvent) => void = serve<WatchCalls, WatchEvent>({
  watch(spec, paused) {
    watcher = new FolderWatcher(spec, emit);
    watcher.setPaused(paused);
  },
  setPaused: (paused) => watcher?.setPaused(paused),
  retry: () => watcher?.retry(),
  giveUpDisks: () => watcher?.giveUpDisks(),
  stop: async () => watcher?.stop(),
  preview: (spec) => previewRule(spec, previewing.signal),
  abandonPreview: () => previewing.abort(),
});
